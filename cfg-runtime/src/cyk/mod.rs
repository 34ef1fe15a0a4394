//! The CYK kernel: one column of the chart for each byte, left to right.
//!
//! While a single item is live, its column is just its state, and the columns that it refers to
//! form a stack. That case is here. As soon as there is a choice, [`chart`] takes over.

mod chart;
mod completion;
pub mod span_rules;
mod step;
pub mod storage;

pub mod private {
    pub use super::Kernel;
    pub use super::span_rules::SpanRules;
    pub use crate::table::{Code, Layout, Table};
}

use crate::byte_set::ByteSet;
use crate::cyk::storage::{List, Source};
use crate::error::{Cause, Error};
use crate::table::{CallId, Cell, Class, Code, State};
use chart::Chart;

/// The state of one recognition. Every method must be given the same [`Source`].
pub struct Kernel<S: Source> {
    /// The state of the lone item, unless the chart is crowded.
    state: S::Code,
    /// The calls that the lone item is inside, above the chart's columns.
    frames: S::Frames,
    chart: Chart<S>,
    offset: usize,
    /// A failed step changes nothing else, so the error can be rebuilt rather than stored.
    fault: Option<Cause>,
}

impl<S: Source> Kernel<S> {
    /// Before any input. `start` is the table's.
    pub const fn new(start: S::Code) -> Self {
        Self {
            state: start,
            frames: List::NEW,
            chart: Chart::NEW,
            offset: 0,
            fault: None,
        }
    }

    /// Starts over.
    pub fn reset(&mut self, source: &S) {
        self.state = Code::narrow(source.table().start);
        self.frames.keep(0);
        self.chart.clear();
        self.offset = 0;
        self.fault = None;
    }

    /// Takes the next bytes.
    #[inline]
    pub fn feed(&mut self, source: &S, input: &[u8]) -> Result<(), Error> {
        if self.fault.is_none() {
            let taken = self.run(source, input);
            self.offset = self.offset.saturating_add(taken);
        }
        match self.fault {
            None => Ok(()),
            Some(cause) => Err(self.error(source, cause)),
        }
    }

    /// Whether the input so far is a sentence.
    #[inline]
    pub fn finish(&self, source: &S) -> Result<(), Error> {
        match self.fault {
            None if self.is_sentence(source) => Ok(()),
            fault => Err(self.error(source, fault.unwrap_or(Cause::End))),
        }
    }

    /// Takes the last bytes and gives the verdict.
    #[inline]
    pub fn check(&mut self, source: &S, input: &[u8]) -> Result<(), Error> {
        self.offset = self.run(source, input);
        self.finish(source)
    }

    /// The bytes that may come next.
    pub fn expected(&self, source: &S) -> ByteSet {
        match self.fault {
            None => self.next_bytes(source),
            Some(_) => ByteSet::EMPTY,
        }
    }

    /// The error for memory that ran out here, whoever's it was.
    pub(crate) fn capacity_error(&self, source: &S) -> Error {
        self.error(source, Cause::Capacity)
    }

    /// Takes bytes up to a fault, and tells how many.
    fn run(&mut self, source: &S, input: &[u8]) -> usize {
        let table = source.table();
        let mut state = State(self.state.widen());
        let mut at = 0;
        loop {
            let (byte, mut stepped) = if self.chart.is_crowded(source) {
                let Some(&byte) = input.get(at) else { break };
                (byte, Err(Stuck::NoMove))
            } else {
                let Some((byte, cell)) = table.shift_along(&mut state, input, &mut at) else {
                    break;
                };
                (
                    byte,
                    self.step_alone(source, state, table.class(byte), cell),
                )
            };
            if stepped.is_err() && table.has_forks() {
                self.chart.adopt(source, state, self.frames.view());
                self.frames.keep(0);
                stepped = step::step(&mut self.chart, source, table.class(byte));
            }
            self.fault = Some(match stepped {
                Ok(next) => {
                    (state, at) = (next, at + 1);
                    continue;
                }
                Err(Stuck::NoMove) => Cause::Byte(byte),
                Err(Stuck::Full) => Cause::Capacity,
            });
            break;
        }
        self.state = Code::narrow(state.0);
        at
    }

    /// Takes a byte whose `cell` is no plain shift, finishing machines until one has a single move.
    /// Changes nothing unless it succeeds.
    #[inline(always)]
    fn step_alone(
        &mut self,
        source: &S,
        mut state: State,
        class: Class,
        mut cell: Cell,
    ) -> Result<State, Stuck> {
        let table = source.table();
        let mut frames = self.frames.view();
        loop {
            if let Some(call) = table.only_call(cell) {
                let slots = frames.len() + self.chart.slots(source);
                if table.depth.is_none() && slots >= source.capacity() {
                    return Err(Stuck::Full);
                }
                self.frames.keep(frames.len());
                return Ok(self.enter(source, call, class));
            }
            let [below @ .., call] = frames else {
                return Err(Stuck::NoMove);
            };
            if !(table.is_miss(cell) && table.is_final(state)) {
                return Err(Stuck::NoMove);
            }
            (state, frames) = (table.call(CallId(call.widen())).resume, below);
            cell = table.cell(state, class);
            if let Some(next) = table.only_shift(state, cell) {
                self.frames.keep(frames.len());
                return Ok(next);
            }
        }
    }

    /// Makes `call` and takes a byte of `class`. Unless the table has a `depth`, the compiler makes a
    /// fork of any call that does not go on with a shift.
    #[inline(always)]
    fn enter(&mut self, source: &S, mut call: CallId, class: Class) -> State {
        let table = source.table();
        loop {
            self.frames.append(&[Code::narrow(call.0)]);
            let entry = table.call(call).entry;
            let cell = table.cell(entry, class);
            match table.only_call(cell) {
                Some(inner) if table.depth.is_some() => call = inner,
                _ => return table.only_shift(entry, cell).unwrap_or(entry),
            }
        }
    }

    /// Shows `visit` every state that is live once all machines that can finish have, and tells
    /// whether machine 0 can.
    #[inline(always)]
    fn survey(&self, source: &S, mut visit: impl FnMut(State)) -> bool {
        let table = source.table();
        let mut state = State(self.state.widen());
        if !self.chart.is_crowded(source) {
            let mut frames = self.frames.view().iter();
            loop {
                visit(state);
                if !table.is_final(state) {
                    return false;
                }
                let Some(call) = frames.next_back() else {
                    break;
                };
                state = table.call(CallId(call.widen())).resume;
            }
            if self.chart.slots(source) == 0 {
                return true;
            }
        }
        completion::survey(&self.chart, source, state, &mut visit)
    }

    #[inline]
    fn is_sentence(&self, source: &S) -> bool {
        self.survey(source, |_| {})
    }

    #[cold]
    fn next_bytes(&self, source: &S) -> ByteSet {
        let table = source.table();
        let mut bytes = ByteSet::EMPTY;
        self.survey(source, |state| {
            let state = table.in_bounds(state);
            bytes.add_where(|byte| !table.is_miss(table.cell(state, table.class(byte))));
        });
        bytes
    }

    #[inline(always)]
    fn error(&self, source: &S, cause: Cause) -> Error {
        Error {
            cause,
            offset: self.offset,
            expected: self.next_bytes(source),
        }
    }
}

/// Why a byte could not be taken.
enum Stuck {
    NoMove,
    Full,
}

impl<S: Source> Clone for Kernel<S> {
    fn clone(&self) -> Self {
        Self {
            frames: self.frames.clone(),
            chart: self.chart.clone(),
            ..*self
        }
    }
}
