//! Finds where the next candidate starts, after a frame or a fault.

use super::{Framer, Phase, Setup};
use crate::cyk::storage::Config;
use crate::table::State;
use crate::wire::bytes::{after, move_to_front};
use crate::wire::resync::Matched;

impl<S: Config> Framer<S> {
    /// Starts a candidate and gives it what is held, unless no byte is left to start with.
    #[inline(always)]
    pub(super) fn start(&mut self, setup: &mut Setup<'_, S>, rest: &mut &[u8]) -> bool {
        if !setup.resync.is_empty() {
            if self.phase == Phase::Resyncing && !self.resync(setup, rest) {
                return false;
            }
            self.phase = Phase::Starting;
        } else if self.is_dropping {
            self.discard(setup, noise(&setup.config, self.bytes(setup)));
            if self.held == 0 {
                *rest = after(rest, noise(&setup.config, rest));
            }
        }
        if self.held == 0 && rest.is_empty() {
            return false;
        }
        self.kernel.reset(&setup.config);
        (self.frame, self.phase, self.matched) = (0, Phase::Taking, Matched::NOTHING);
        (self.has_gap, self.is_oversized, self.is_reported) = (false, false, false);
        if self.held > 0 {
            let held = self.bytes(setup);
            self.frame = self.scan(setup, held).1;
        }
        true
    }

    /// Gives up the candidate. What was not stored cannot be searched again.
    #[inline(always)]
    pub(super) fn abandon(&mut self, setup: &mut Setup<'_, S>, rest: &mut &[u8]) {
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
    pub(super) fn discard(&mut self, setup: &mut Setup<'_, S>, count: usize) {
        if count < self.held {
            move_to_front(setup.buffer.get_mut(..self.held).unwrap_or_default(), count);
        }
        self.held = self.held.saturating_sub(count);
    }
}

/// How many of `bytes` come before one that a sentence can start with.
#[inline(never)]
fn noise<S: Config>(config: &S, bytes: &[u8]) -> usize {
    let table = config.table();
    let starts = |&byte: &u8| !table.is_miss(table.cell(State(table.start), table.class(byte)));
    bytes.iter().position(starts).unwrap_or(bytes.len())
}
