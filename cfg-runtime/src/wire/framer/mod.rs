//! Cuts a stream into sentences, in a buffer that its caller owns.
//!
//! A *candidate* is the stream from one start on, for as long as the kernel takes it. The buffer holds
//! the candidate and, after a failed one, the bytes that are yet to be searched again.

mod search;

use super::bytes::{after, copy};
use super::prefix::scan;
use super::resync::Matched;
use crate::byte_set::ByteSet;
use crate::cyk::Kernel;
use crate::cyk::storage::Config;
use crate::error::{Cause, Error};

/// What a [`Framer`] works with. It must be the same on every call.
pub struct Setup<'a, S> {
    /// The rules.
    pub config: S,
    /// The text of `#[resync]`, or none.
    pub resync: &'a [u8],
    /// Room for the longest frame.
    pub buffer: &'a mut [u8],
}

/// How far [`Framer::flow`] came.
pub enum Flow {
    /// A frame of this length is at the start of the buffer.
    Frame(usize),
    /// There is no frame yet, and no input left.
    UsedUp,
    /// What comes now is for [`Framer::next`].
    Stopped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The next candidate starts at the first held byte, or else at the next to arrive.
    Starting,
    /// The candidate has taken all that is held, and wants more.
    Taking,
    /// The same, but it has outgrown the buffer.
    Following,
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

    /// Does the work of [`next`](Self::next) on a clean wire, where frames fit and follow each other.
    #[inline(always)]
    pub fn flow(&mut self, setup: Setup<'_, S>, rest: &mut &[u8]) -> Flow {
        let mut held = self.held;
        if self.phase != Phase::Taking {
            if self.phase != Phase::Delivered
                || self.frame < held
                || self.has_gap
                || rest.is_empty()
            {
                return Flow::Stopped;
            }
            self.kernel.reset(&setup.config);
            (held, self.frame, self.phase, self.matched) = (0, 0, Phase::Taking, Matched::NOTHING);
        }
        let Some(room) = setup.buffer.get_mut(held..) else {
            return Flow::Stopped;
        };
        let offered = rest.get(..room.len()).unwrap_or(rest);
        let scan = scan(&mut self.kernel, &setup.config, offered);
        let (Some(piece), Some(unread)) = (offered.get(..scan.taken), rest.get(scan.taken..))
        else {
            return Flow::Stopped;
        };
        *rest = unread;
        self.held = held + copy(room, piece);
        self.matched.pass(setup.resync, piece);
        if scan.sentence_end > 0 {
            self.frame = held + scan.sentence_end;
        }
        if scan.is_over && self.has_frame() {
            Flow::Frame(self.deliver())
        } else if scan.is_over {
            self.phase = Phase::Over;
            Flow::Stopped
        } else if unread.is_empty() {
            Flow::UsedUp
        } else {
            Flow::Stopped
        }
    }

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
                Phase::Taking | Phase::Following if rest.is_empty() && !is_last => return None,
                Phase::Taking | Phase::Following if rest.is_empty() => self.phase = Phase::Over,
                Phase::Taking | Phase::Following => {
                    if self.take(setup, rest) {
                        return Some(Err(too_long(setup)));
                    }
                }
                Phase::Over if self.has_frame() => return Some(Ok(self.deliver())),
                Phase::Over if self.is_oversized && !self.has_gap => self.phase = Phase::Starting,
                Phase::Over => {
                    let (should_report, has_gap) = (!self.is_dropping, self.has_gap);
                    self.abandon(setup, rest);
                    if should_report && has_gap {
                        return Some(Err(too_long(setup)));
                    } else if should_report {
                        let cause = self.kernel.fault().unwrap_or(Cause::End);
                        return Some(Err(self.kernel.error(&setup.config, cause)));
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

    /// Past the kernel's capacity, the longest sentence is not known.
    #[inline(always)]
    fn has_frame(&self) -> bool {
        self.frame > 0 && self.kernel.fault() != Some(Cause::Capacity)
    }

    #[inline(always)]
    fn deliver(&mut self) -> usize {
        (self.phase, self.is_dropping) = (Phase::Delivered, false);
        self.frame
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
        if self.phase == Phase::Taking && (self.has_gap || self.is_oversized) {
            self.phase = Phase::Following;
        }

        // An overflow is no error yet if a shorter sentence fits, or if bytes are already being dropped.
        let is_first_fault = self.has_gap && self.frame == 0 && !self.is_dropping;
        let should_report = (self.is_oversized || is_first_fault) && !self.is_reported;
        if should_report {
            (self.is_reported, self.is_dropping) = (true, true);
        }
        should_report
    }

    /// How many of `bytes` the candidate takes, and where its last sentence in them ends.
    #[inline(always)]
    fn scan(&mut self, setup: &Setup<'_, S>, bytes: &[u8]) -> (usize, usize) {
        let scan = scan(&mut self.kernel, &setup.config, bytes);
        if scan.is_over {
            self.phase = Phase::Over;
        }
        (self.matched).pass(setup.resync, bytes.get(..scan.taken).unwrap_or(&[]));
        (scan.taken, scan.sentence_end)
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

fn too_long<S>(setup: &Setup<'_, S>) -> Error {
    Error::new(Cause::Capacity, setup.buffer.len(), ByteSet::EMPTY)
}
