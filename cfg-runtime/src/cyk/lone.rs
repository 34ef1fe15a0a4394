//! The kernel's loop, which takes most bytes as the shifts of a lone item.

use super::counting::Counted;
use super::storage::Config;
use super::{Kernel, Status, Stuck};

/// Where the loop stops, besides at a fault and at the end of the input.
pub const NOWHERE: u8 = 0;
pub const AT_FIELD: u8 = 1;
pub const AT_SENTENCE: u8 = 2;

/// How many bytes were taken, and the length of the field that comes next, if the loop stopped for one.
pub type Taken = (usize, Option<u32>);

impl<S: Config> Kernel<S> {
    #[inline(always)]
    pub(super) fn run<const STOP: u8>(&mut self, config: &S, input: &[u8]) -> Taken {
        let table = config.table();
        if !table.calls.is_empty() {
            self.run_apart::<STOP>(config, input)
        } else if table.has_forks() || !table.instructions.is_empty() || table.shifts_by_fours() {
            self.run_here::<STOP>(config, input)
        } else {
            (self.run_shifts::<STOP>(config, input), None)
        }
    }

    /// What the loop comes to for a table that has only shifts. The optimiser does not find this.
    fn run_shifts<const STOP: u8>(&mut self, config: &S, input: &[u8]) -> usize {
        let (table, mut state, mut at) = (config.table(), self.state(config), 0);
        let stop = match STOP {
            AT_SENTENCE => table.shift_singly::<true, true>(&mut state, input, &mut at),
            _ => table.shift_singly::<false, true>(&mut state, input, &mut at),
        };
        // Reading the byte again frees a register in the loop.
        if let (Some(_), Some(&byte)) = (stop, input.get(at)) {
            self.fail(Stuck::NoMove, byte);
        }
        self.set_state(config, state);
        at
    }

    /// Inlined in its caller, a loop that makes calls would run out of registers.
    #[inline(never)]
    fn run_apart<const STOP: u8>(&mut self, config: &S, input: &[u8]) -> Taken {
        self.run_here::<STOP>(config, input)
    }

    fn run_here<const STOP: u8>(&mut self, config: &S, input: &[u8]) -> Taken {
        let table = config.table();
        let mut state = self.state(config);
        let (mut rest, mut field) = (input, None);
        loop {
            let is_crowded = self.chart.is_crowded(config);
            let may_end = table.is_final(state) || is_crowded;
            if STOP == AT_SENTENCE && rest.len() < input.len() && may_end {
                break;
            }
            let mut cell = None;
            if !is_crowded {
                cell = match STOP {
                    AT_SENTENCE => table.shift_far::<true>(&mut state, &mut rest),
                    _ => table.shift_far::<false>(&mut state, &mut rest),
                };
                match self.count(config, &mut state, input, &mut rest) {
                    Counted::Nothing if cell.is_none() => break,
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
            } else if self.counts_in_a_crowd(config) {
                self.status = Status::Full;
                break;
            }
            let Some((&byte, tail)) = rest.split_first() else {
                break;
            };
            if let Some(cell) = cell
                && let Some(next) = self.cross_one_call(config, state, byte, cell)
            {
                (state, rest) = (next, tail);
                continue;
            }
            let Some(next) = self.step(config, state, byte) else {
                break;
            };
            (state, rest) = (next, tail);
        }
        self.set_state(config, state);
        (input.len() - rest.len(), field)
    }

    /// Takes `byte` if it is a plain shift, and tells whether it was.
    #[inline(always)]
    pub(super) fn shift(&mut self, config: &S, byte: u8) -> bool {
        let table = config.table();
        if self.has_failed() || self.chart.is_crowded(config) {
            return false;
        }
        let Some(state) = table.if_in_bounds(self.state(config)) else {
            return false;
        };
        let cell = table.cell_for(state, byte);
        if !table.is_run(cell) {
            match table.only_shift(state, cell) {
                Some(next) if table.instruction(next).is_none() => self.set_state(config, next),
                _ => return false,
            }
        }
        if let Some(offset) = self.offset.checked_add(1) {
            self.offset = offset;
        }
        true
    }

    /// Takes a `byte` that [`shift`](Self::shift) did not, and tells whether it could.
    #[cold]
    #[inline(never)]
    pub(super) fn push_slowly(&mut self, config: &S, byte: u8) -> bool {
        if !config.table().instructions.is_empty() {
            self.take(config, &[byte]);
        } else if !self.has_failed() {
            let state = self.state(config);
            if let Some(next) = self.step_here(config, state, byte) {
                self.set_state(config, next);
                self.offset = self.offset.saturating_add(1);
            }
        }
        !self.has_failed()
    }
}
