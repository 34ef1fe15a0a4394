//! The kernel's loop, and the steps of a lone item, whose columns are a stack of calls.

use super::counting::Counted;
use super::storage::{List, Source};
use super::{Kernel, Status, Stuck};
use crate::table::{CallId, Cell, Class, Code, State};

/// Where the loop stops, besides at a fault and at the end of the input.
pub const NOWHERE: u8 = 0;
pub const AT_FIELD: u8 = 1;
pub const AT_SENTENCE: u8 = 2;

impl<S: Source> Kernel<S> {
    /// Takes bytes and tells how many, with the length of the field that it stopped at.
    pub(super) fn run<const STOP: u8>(&mut self, source: &S, input: &[u8]) -> (usize, Option<u32>) {
        let table = source.table();
        let mut state = self.state(source);
        let (mut at, mut field) = (0, None);
        loop {
            let may_end = table.is_final(state) || self.chart.is_crowded(source);
            if STOP == AT_SENTENCE && at > 0 && may_end {
                break;
            }
            let (byte, mut stepped) = if self.chart.is_crowded(source) {
                if self.counts_in_a_crowd(source) {
                    self.status = Status::Full;
                    break;
                }
                let Some(&byte) = input.get(at) else { break };
                (byte, Err(Stuck::NoMove))
            } else {
                let next = match STOP {
                    AT_SENTENCE => table.shift_to_final(&mut state, input, &mut at),
                    _ => table.shift_along(&mut state, input, &mut at),
                };
                match self.count(source, &mut state, input, &mut at) {
                    Counted::Nothing => {}
                    Counted::Field(len) if STOP == AT_FIELD => {
                        field = Some(len);
                        break;
                    }
                    Counted::Field(_) | Counted::Step => continue,
                    Counted::TooMany => {
                        self.status = Status::Full;
                        break;
                    }
                }
                let Some((byte, cell)) = next else { break };
                let class = table.class(byte);
                (byte, self.step_alone(source, state, class, cell))
            };
            if stepped.is_err() && table.has_forks() {
                let adopted = self.chart.adopt(source, state, self.frames.view());
                stepped = adopted.and_then(|()| {
                    self.frames.keep(0);
                    self.chart.step(source, table.class(byte))
                });
            }
            match stepped {
                Ok(next) => (state, at) = (next, at + 1),
                Err(why) => {
                    self.fail(why, byte);
                    break;
                }
            }
        }
        self.set_state(source, state);
        (at, field)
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
                if table.depth.is_none() && frames.len() >= self.chart.room_for_frames(source) {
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
}
