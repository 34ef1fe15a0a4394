//! Sentences out of an endless stream with noise.

use super::framer::{Flow, Framer, Setup};
use crate::error::Error;
use crate::grammar::Compiled;
use crate::grammar::Grammar;
use core::fmt;

/// Cuts an endless stream into sentences of up to `N` bytes, and drops what lies between them.
///
/// Each grammar's module has an alias for its own: `command::Frames::<N>`. A frame is the longest
/// sentence from its first byte, and is never empty. After a fault the search starts again one byte
/// past the failed start, or after the next text of the grammar's `#[resync]`. How the stream is cut
/// into chunks changes nothing.
///
/// ```
/// cfg_runtime::cfg_grammar! { grammar reading { frame -> "<" ['0'..='9']+ ">"; } }
///
/// let mut frames = reading::Frames::<16>::new();
/// let (mut found, mut faults) = (Vec::new(), 0);
/// for chunk in ["<1>??<2", "<34", "5>"] {
///     let mut rest = chunk.as_bytes();
///     while let Some(result) = frames.next(&mut rest) {
///         match result {
///             Ok(frame) => found.push(frame.to_vec()),
///             Err(_) => faults += 1,
///         }
///     }
/// }
/// assert_eq!(found, [&b"<1>"[..], b"<345>"]);
/// assert_eq!(faults, 1);
/// ```
pub struct Frames<G: Grammar, const N: usize> {
    framer: Framer<G::PrefixTables>,
    buffer: [u8; N],
}

impl<G: Grammar, const N: usize> Frames<G, N> {
    /// Before any input.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            framer: Framer::NEW,
            buffer: [0; N],
        }
    }

    /// The next frame, or `None` once `rest` is used up. A frame comes as soon as no byte can extend it.
    ///
    /// Each stretch of dropped bytes gives one error: that of `check` on the stream from the first of
    /// them, so its offset counts from there. A frame over `N` bytes gives
    /// [`Capacity`](crate::ErrorKind::Capacity), and nothing inside it is taken for a frame.
    #[inline]
    pub fn next(&mut self, rest: &mut &[u8]) -> Option<Result<&[u8], Error>> {
        let len = match self.flow(rest) {
            Flow::Frame(len) => len,
            Flow::UsedUp => return None,
            Flow::Stopped => match self.advance(rest, false)? {
                Ok(len) => len,
                Err(error) => return Some(Err(error)),
            },
        };
        Some(Ok(self.frame(len)))
    }

    /// As [`next`](Self::next), at the end of the input or when the line goes idle. Call it until it
    /// gives `None`. Any later byte starts a new stream.
    #[inline]
    pub fn finish(&mut self) -> Option<Result<&[u8], Error>> {
        let found = self.advance(&mut &[][..], true)?;
        Some(found.map(|len| self.frame(len)))
    }

    /// Refuses the frame that was just given, say for its checksum, and searches again from its second
    /// byte. The error for what that drops is [`Invalid`](crate::ErrorKind::Invalid), and comes next.
    /// Unless the last call gave a frame, this does nothing.
    pub fn reject(&mut self) {
        self.framer.reject();
    }

    /// Forgets all input.
    pub fn reset(&mut self) {
        self.framer = Framer::NEW;
    }

    #[inline(never)]
    pub(super) fn advance(
        &mut self,
        rest: &mut &[u8],
        is_last: bool,
    ) -> Option<Result<usize, Error>> {
        self.framer
            .next(Self::setup(&mut self.buffer), rest, is_last)
    }

    #[inline]
    fn flow(&mut self, rest: &mut &[u8]) -> Flow {
        self.framer.flow(Self::setup(&mut self.buffer), rest)
    }

    #[inline(always)]
    fn setup(buffer: &mut [u8]) -> Setup<'_, G::PrefixTables> {
        Setup {
            config: G::PrefixTables::SOURCE,
            resync: G::RESYNC,
            buffer,
        }
    }

    #[inline(always)]
    pub(super) fn frame(&self, len: usize) -> &[u8] {
        self.buffer.get(..len).unwrap_or(&[])
    }
}

impl<G: Grammar, const N: usize> Default for Frames<G, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<G: Grammar, const N: usize> Clone for Frames<G, N> {
    fn clone(&self) -> Self {
        Self {
            framer: self.framer.clone(),
            buffer: self.buffer,
        }
    }
}

impl<G: Grammar, const N: usize> fmt::Debug for Frames<G, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frames").finish_non_exhaustive()
    }
}
