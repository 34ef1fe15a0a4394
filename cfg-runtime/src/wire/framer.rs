//! Cuts a stream into sentences, in a buffer that its caller owns.
//!
//! A *candidate* is the stream from one start on, for as long as the kernel takes it. The buffer holds
//! the candidate and, after a failed one, the bytes that are yet to be searched again.

use super::bytes::{after, copy, move_to_front};
use super::prefix::scan;
use super::resync::Matched;
use crate::byte_set::ByteSet;
use crate::cyk::Kernel;
use crate::cyk::storage::Config;
use crate::error::{Cause, Error};
use crate::table::State;

/// What a [`Framer`] works with. It must be the same on every call.
pub struct Setup<'a, S> {
    /// The rules.
    pub config: &'a S,
    /// The text of `#[resync]`, or none.
    pub resync: &'a [u8],
    /// Room for the longest frame.
    pub buffer: &'a mut [u8],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The next candidate starts at the first held byte, or else at the next to arrive.
    Starting,
    /// The candidate has taken all that is held, and wants more.
    Taking,
    /// It can take no more.
    Over,
    /// Its frame is at the start of the buffer, and with the caller.
    Delivered,
    /// The caller has refused that frame.
    Rejected,
    /// Bytes are dropped up to the end of the `resync` text.
    Resyncing,
}

/// The state of `Frames`, bar the buffer.
pub struct Framer<S: Config> {
    kernel: Kernel<S>,
    /// How many bytes the buffer holds.
    held: usize,
    /// The length of the candidate's longest sentence, if the buffer holds one.
    frame: usize,
    phase: Phase,
    matched: Matched,
    /// Bytes were dropped since the last frame, and an error has said so.
    is_dropping: bool,
    /// The candidate has taken bytes that did not fit after those that are held.
    has_gap: bool,
    /// It has a sentence too long for the buffer, which holds what came after that.
    is_oversized: bool,
    /// An error has said that it does not fit.
    is_reported: bool,
}

impl<S: Config> Framer<S> {
    /// Before any input.
    pub const NEW: Self = Self {
        kernel: Kernel::new(),
        held: 0,
        frame: 0,
        phase: Phase::Starting,
        matched: Matched::NOTHING,
        is_dropping: false,
        has_gap: false,
        is_oversized: false,
        is_reported: false,
    };

    /// The length of the next frame, which is at the start of the buffer. With `is_last`, nothing
    /// comes after `rest`.
    #[inline(always)]
    pub fn next(
        &mut self,
        mut setup: Setup<'_, S>,
        rest: &mut &[u8],
        is_last: bool,
    ) -> Option<Result<usize, Error>> {
        let setup = &mut setup;
        loop {
            match self.phase {
                Phase::Delivered if self.has_gap => {
                    self.abandon(setup, rest);
                    return Some(Err(too_long(setup)));
                }
                Phase::Delivered => {
                    self.discard(setup, self.frame);
                    self.phase = Phase::Starting;
                }
                Phase::Rejected => {
                    self.abandon(setup, rest);
                    return Some(Err(Error::new(Cause::Rejected, 0, ByteSet::EMPTY)));
                }
                Phase::Starting | Phase::Resyncing => {
                    if !self.start(setup, rest) {
                        if is_last {
                            (self.phase, self.is_dropping) = (Phase::Starting, false);
                        }
                        return None;
                    }
                }
                Phase::Taking if rest.is_empty() && !is_last => return None,
                Phase::Taking if rest.is_empty() => self.phase = Phase::Over,
                Phase::Taking => {
                    if self.take(setup, rest) {
                        return Some(Err(too_long(setup)));
                    }
                }
                Phase::Over if self.frame > 0 && self.kernel.fault() != Some(Cause::Capacity) => {
                    (self.phase, self.is_dropping) = (Phase::Delivered, false);
                    return Some(Ok(self.frame));
                }
                Phase::Over if self.is_oversized && !self.has_gap => self.phase = Phase::Starting,
                Phase::Over => {
                    let (is_news, has_gap) = (!self.is_dropping, self.has_gap);
                    self.abandon(setup, rest);
                    if is_news && has_gap {
                        return Some(Err(too_long(setup)));
                    } else if is_news {
                        let cause = self.kernel.fault().unwrap_or(Cause::End);
                        return Some(Err(self.kernel.error(setup.config, cause)));
                    }
                }
            }
        }
    }

    /// Refuses the frame that `next` has just given, if it has.
    #[inline]
    pub fn reject(&mut self) {
        if self.phase == Phase::Delivered {
            self.phase = Phase::Rejected;
        }
    }

    /// How many bytes have been taken from the first of the frame that `next` has just given.
    pub fn taken_since_frame_start(&self) -> usize {
        self.held.max(self.kernel.offset())
    }

    /// Starts a candidate and gives it what is held, unless no byte is left to start with.
    #[inline(always)]
    fn start(&mut self, setup: &mut Setup<'_, S>, rest: &mut &[u8]) -> bool {
        if !setup.resync.is_empty() {
            if self.phase == Phase::Resyncing && !self.resync(setup, rest) {
                return false;
            }
            self.phase = Phase::Starting;
        } else if self.is_dropping {
            self.discard(setup, noise(setup.config, self.bytes(setup)));
            if self.held == 0 {
                *rest = after(rest, noise(setup.config, rest));
            }
        }
        if self.held == 0 && rest.is_empty() {
            return false;
        }
        self.kernel.reset(setup.config);
        (self.frame, self.phase, self.matched) = (0, Phase::Taking, Matched::NOTHING);
        (self.has_gap, self.is_oversized, self.is_reported) = (false, false, false);
        if self.held > 0 {
            let held = self.bytes(setup);
            self.frame = self.scan(setup, held).1;
        }
        true
    }

    /// Gives the candidate what it takes of `rest`, and tells whether to report now that it does not fit.
    #[inline(always)]
    fn take(&mut self, setup: &mut Setup<'_, S>, rest: &mut &[u8]) -> bool {
        let (taken, sentence_end) = self.scan(setup, rest);
        let mut piece = rest.get(..taken).unwrap_or(&[]);
        *rest = after(rest, taken);
        if sentence_end > 0 {
            self.frame = self.held + sentence_end;
            if self.is_oversized || self.frame > setup.buffer.len() {
                // What follows may yet turn out to be the start of the next frame.
                piece = after(piece, sentence_end);
                (self.held, self.frame) = (0, 0);
                (self.is_oversized, self.has_gap) = (true, false);
            }
        }
        let room = setup.buffer.get_mut(self.held..).unwrap_or_default();
        self.has_gap |= piece.len() > room.len();
        self.held += copy(room, piece);

        // Among dropped bytes or after a shorter sentence, it may still come to nothing new.
        let is_first_fault = self.has_gap && self.frame == 0 && !self.is_dropping;
        let is_news = (self.is_oversized || is_first_fault) && !self.is_reported;
        if is_news {
            (self.is_reported, self.is_dropping) = (true, true);
        }
        is_news
    }

    /// How many of `bytes` the candidate takes, and where its last sentence in them ends.
    #[inline(always)]
    fn scan(&mut self, setup: &Setup<'_, S>, bytes: &[u8]) -> (usize, usize) {
        let scan = scan(&mut self.kernel, setup.config, bytes);
        if scan.is_over {
            self.phase = Phase::Over;
        }
        (self.matched).pass(setup.resync, bytes.get(..scan.taken).unwrap_or(&[]));
        (scan.taken, scan.sentence_end)
    }

    /// Gives up the candidate. What was not stored cannot be searched again.
    #[inline(always)]
    fn abandon(&mut self, setup: &mut Setup<'_, S>, rest: &mut &[u8]) {
        let resyncs = !setup.resync.is_empty();
        if self.has_gap {
            self.held = 0;
        } else if resyncs {
            self.matched = Matched::NOTHING;
        } else if self.held == 0 {
            *rest = after(rest, 1);
        } else {
            self.discard(setup, 1);
        }
        self.is_dropping = true;
        self.phase = if resyncs {
            Phase::Resyncing
        } else {
            Phase::Starting
        };
    }

    /// Drops bytes up to the end of the `resync` text, and tells whether that has come.
    #[inline(always)]
    fn resync(&mut self, setup: &mut Setup<'_, S>, rest: &mut &[u8]) -> bool {
        let dropped = self.matched.find(setup.resync, self.bytes(setup));
        self.discard(setup, dropped);
        *rest = after(rest, self.matched.find(setup.resync, rest));
        self.matched.is_all(setup.resync)
    }

    #[inline(always)]
    fn bytes<'a>(&self, setup: &'a Setup<'_, S>) -> &'a [u8] {
        setup.buffer.get(..self.held).unwrap_or(&[])
    }

    /// Drops the first `count` bytes that are held.
    #[inline(always)]
    fn discard(&mut self, setup: &mut Setup<'_, S>, count: usize) {
        if count < self.held {
            move_to_front(setup.buffer.get_mut(..self.held).unwrap_or_default(), count);
        }
        self.held = self.held.saturating_sub(count);
    }
}

impl<S: Config> Clone for Framer<S> {
    fn clone(&self) -> Self {
        Self {
            kernel: self.kernel.clone(),
            ..*self
        }
    }
}

/// How many of `bytes` come before one that a sentence can start with.
#[inline(always)]
fn noise<S: Config>(config: &S, bytes: &[u8]) -> usize {
    let table = config.table();
    let starts = |&byte: &u8| !table.is_miss(table.cell(State(table.start), table.class(byte)));
    bytes.iter().position(starts).unwrap_or(bytes.len())
}

fn too_long<S>(setup: &Setup<'_, S>) -> Error {
    Error::new(Cause::Capacity, setup.buffer.len(), ByteSet::EMPTY)
}
