//! The CYK kernel: one column of the chart for each byte, left to right.
//!
//! While a single item is live, its column is just its state, and the columns that it refers to
//! form a stack. That case is in [`lone`] and [`frames`]. As soon as there is a choice, [`chart`] takes over.

mod chart;
mod counting;
mod frames;
mod lone;
pub(crate) mod number;
mod outlook;
pub mod span_rules;
pub mod storage;

pub mod private {
    pub use super::Kernel;
    pub use super::counting::Registers;
    pub use super::span_rules::SpanRules;
    pub use crate::table::{Alphabet, Code, Table};
}

use crate::byte_set::ByteSet;
use crate::cyk::storage::{Config, List};
use crate::error::{Cause, Error};
use crate::table::{Code, State};
use chart::Chart;
use counting::Registers;
use lone::{AT_FIELD, AT_SENTENCE, NOWHERE};

/// The state of one recognition. Every method must be given the same [`Config`].
pub struct Kernel<S: Config> {
    /// The state of the lone item, unless the chart is crowded, XOR the start. So a new kernel is
    /// all zeroes, and a static one takes no flash.
    state: S::Code,
    /// The calls that the lone item is inside, above the chart's columns.
    frames: S::Frames,
    chart: Chart<S>,
    offset: usize,
    /// A failed step changes nothing else, so the error can be rebuilt rather than stored.
    status: Status,
    registers: S::Registers,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Running = 0,
    /// The byte is in the registers, which are of no other use any more.
    Rejected,
    Full,
}

/// Why a byte could not be taken.
enum Stuck {
    NoMove,
    Full,
}

impl<S: Config> Kernel<S> {
    /// Before any input.
    pub const fn new() -> Self {
        Self {
            state: Code::ZERO,
            frames: List::NEW,
            chart: Chart::NEW,
            offset: 0,
            status: Status::Running,
            registers: Registers::ZERO,
        }
    }

    /// Starts over.
    pub fn reset(&mut self, _config: &S) {
        self.state = Code::ZERO;
        self.frames.keep(0);
        self.chart.clear();
        self.offset = 0;
        self.status = Status::Running;
    }

    /// Takes the next bytes up to a fault, and tells how many.
    #[inline]
    pub fn take(&mut self, config: &S, input: &[u8]) -> usize {
        self.resume::<NOWHERE>(config, input).0
    }

    /// The same, but stops just before a counted field, even an empty one, and gives its length too.
    /// Another field may start at the same offset, so only a call that gives none can be the last.
    #[inline]
    pub fn take_until_field(&mut self, config: &S, input: &[u8]) -> (usize, Option<u32>) {
        self.resume::<AT_FIELD>(config, input)
    }

    /// The same, but stops after a byte at which the input may be a sentence. A run of bytes that all
    /// end a sentence may be taken whole.
    #[inline]
    pub fn take_until_complete(&mut self, config: &S, input: &[u8]) -> usize {
        self.resume::<AT_SENTENCE>(config, input).0
    }

    #[inline(always)]
    fn resume<const STOP: u8>(&mut self, config: &S, input: &[u8]) -> (usize, Option<u32>) {
        if self.has_failed() {
            return (0, None);
        }
        let (taken, field) = self.run::<STOP>(config, input);
        self.offset = self.offset.saturating_add(taken);
        (taken, field)
    }

    /// Takes the next bytes.
    #[inline]
    pub fn feed(&mut self, config: &S, input: &[u8]) -> Result<(), Error> {
        self.take(config, input);
        match self.fault() {
            None => Ok(()),
            Some(cause) => Err(self.error(config, cause)),
        }
    }

    /// Takes the next byte. A plain shift is done in place, and all else in a call.
    #[inline(always)]
    pub fn push(&mut self, config: &S, byte: u8) -> Result<(), Error> {
        match self.shift(config, byte) || self.push_slowly(config, byte) {
            true => Ok(()),
            false => Err(self.last_error(config)),
        }
    }

    #[cold]
    #[inline(never)]
    fn last_error(&self, config: &S) -> Error {
        self.error(config, self.fault().unwrap_or(Cause::End))
    }

    /// Whether the input so far is a sentence.
    #[inline]
    pub fn finish(&self, config: &S) -> Result<(), Error> {
        match self.fault_at_end(config) {
            None => Ok(()),
            Some(cause) => Err(self.error(config, cause)),
        }
    }

    /// Why the input so far is no sentence.
    #[inline(always)]
    pub(crate) fn fault_at_end(&self, config: &S) -> Option<Cause> {
        match self.fault() {
            None if self.is_complete(config) => None,
            fault => Some(fault.unwrap_or(Cause::End)),
        }
    }

    /// Takes the whole input and gives the verdict.
    #[inline]
    pub fn check(&mut self, config: &S, input: &[u8]) -> Result<(), Error> {
        self.offset = self.run::<NOWHERE>(config, input).0;
        self.finish(config)
    }

    /// The bytes that may come next.
    pub fn expected(&self, config: &S) -> ByteSet {
        match self.status {
            Status::Running => self.next_bytes(config),
            _ => ByteSet::EMPTY,
        }
    }

    /// How many bytes were taken.
    #[inline]
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// Whether a byte was rejected or memory ran out.
    #[inline]
    pub const fn has_failed(&self) -> bool {
        !matches!(self.status, Status::Running)
    }

    #[inline(always)]
    pub(crate) fn fault(&self) -> Option<Cause> {
        match self.status {
            Status::Running => None,
            Status::Rejected => Some(Cause::Byte(*self.registers.as_ref().first().unwrap_or(&0))),
            Status::Full => Some(Cause::Capacity),
        }
    }

    #[inline(always)]
    fn fail(&mut self, why: Stuck, byte: u8) {
        self.status = match why {
            Stuck::NoMove => Status::Rejected,
            Stuck::Full => Status::Full,
        };
        if let Some(first) = self.registers.as_mut().first_mut() {
            *first = byte;
        }
    }

    #[cold]
    pub(crate) fn error(&self, config: &S, cause: Cause) -> Error {
        Error::new(cause, self.offset, self.next_bytes(config))
    }

    #[inline(always)]
    fn state(&self, config: &S) -> State {
        State(self.state.widen() ^ config.table().start)
    }

    #[inline(always)]
    fn set_state(&mut self, config: &S, state: State) {
        self.state = Code::narrow(state.0 ^ config.table().start);
    }
}

impl<S: Config> Default for Kernel<S> {
    /// Unlike [`new`](Self::new), this does not clear the room in its lists.
    #[inline(always)]
    fn default() -> Self {
        Self {
            state: Code::ZERO,
            frames: List::empty(),
            chart: Chart::empty(),
            offset: 0,
            status: Status::Running,
            registers: Registers::ZERO,
        }
    }
}

impl<S: Config> Clone for Kernel<S> {
    fn clone(&self) -> Self {
        Self {
            frames: self.frames.clone(),
            chart: self.chart.clone(),
            ..*self
        }
    }
}
