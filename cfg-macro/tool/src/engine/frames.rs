//! `prefix` and `Frames`.

use super::heap::HeapConfig;
use super::{Checker, Limit};
use cfg_runtime::__private::{Flow, Framer, Setup, longest_prefix};
use cfg_runtime::Error;

impl Checker {
    /// The length of the longest sentence at the start of `input`.
    pub fn prefix(&self, input: &[u8], limit: impl Into<Limit>) -> Result<usize, Error> {
        longest_prefix(&self.config(limit), input)
    }

    /// Cuts a stream into sentences of up to `most_bytes`. `resync` is the text of that attribute, or empty.
    pub fn frames<'a>(
        &'a self,
        most_bytes: usize,
        resync: &'a [u8],
        limit: impl Into<Limit>,
    ) -> Frames<'a> {
        Frames {
            framer: Framer::NEW,
            storage: Storage {
                config: self.config(limit),
                resync,
                buffer: vec![0; most_bytes],
            },
            taken: 0,
        }
    }
}

/// As a grammar module's `Frames`.
pub struct Frames<'a> {
    framer: Framer<HeapConfig<'a>>,
    storage: Storage<'a>,
    taken: u64,
}

struct Storage<'a> {
    config: HeapConfig<'a>,
    resync: &'a [u8],
    buffer: Vec<u8>,
}

impl<'a> Storage<'a> {
    fn setup(&mut self) -> Setup<'_, HeapConfig<'a>> {
        Setup {
            config: self.config,
            resync: self.resync,
            buffer: &mut self.buffer,
        }
    }
}

/// A sentence of a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    /// How many bytes of the stream come before it.
    pub offset: u64,
    /// Its text.
    pub bytes: &'a [u8],
}

impl Frames<'_> {
    /// The next frame, or `None` once `rest` is used up.
    pub fn next(&mut self, rest: &mut &[u8]) -> Option<Result<Frame<'_>, Error>> {
        self.advance(rest, false)
    }

    /// The same at the end of the input.
    pub fn finish(&mut self) -> Option<Result<Frame<'_>, Error>> {
        self.advance(&mut &[][..], true)
    }

    /// Refuses the frame that was just given.
    pub fn reject(&mut self) {
        self.framer.reject();
    }

    fn advance(&mut self, rest: &mut &[u8], is_last: bool) -> Option<Result<Frame<'_>, Error>> {
        let offered = rest.len();
        let found = match self.framer.flow(self.storage.setup(), rest) {
            Flow::Frame(len) => Some(Ok(len)),
            Flow::UsedUp if !is_last => None,
            _ => self.framer.next(self.storage.setup(), rest, is_last),
        };
        self.taken += (offered - rest.len()) as u64;
        Some(found?.map(|len| Frame {
            offset: self.taken - self.framer.taken_since_frame_start() as u64,
            bytes: &self.storage.buffer[..len],
        }))
    }
}
