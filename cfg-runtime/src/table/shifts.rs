//! The loop that takes most bytes, for checking and for trees. Small changes here move the benchmarks.

use super::{Cell, Code, State, Table};

impl<C: Code> Table<'_, C> {
    /// Takes the bytes of `input` from `at` on for as long as each is a plain shift. Returns the
    /// first that is not, with its cell.
    #[inline(always)]
    pub(crate) fn shift_along(
        &self,
        state: &mut State,
        input: &[u8],
        at: &mut usize,
    ) -> Option<(u8, Cell)> {
        loop {
            *state = self.in_bounds(*state);
            let (byte, cell) = loop {
                let &byte = input.get(*at)?;
                let cell = self.cell(*state, self.class(byte));
                if cell.0 >= self.states {
                    break (byte, cell);
                }
                (*state, *at) = (State(cell.0), *at + 1);
            };
            if cell.0 >= self.first_call() {
                return Some((byte, cell));
            }
            *at += 1;
            self.skip_run(1 << (cell.0 - self.states), input, at);
        }
    }

    /// The same, but returns `None` too once it has taken a byte to a final state.
    #[inline(always)]
    pub(crate) fn shift_to_final(
        &self,
        state: &mut State,
        input: &[u8],
        at: &mut usize,
    ) -> Option<(u8, Cell)> {
        loop {
            *state = self.in_bounds(*state);
            let (byte, cell) = loop {
                let &byte = input.get(*at)?;
                let cell = self.cell(*state, self.class(byte));
                if !(self.finals..self.states).contains(&cell.0) {
                    break (byte, cell);
                }
                (*state, *at) = (State(cell.0), *at + 1);
            };
            if cell.0 >= self.first_call() {
                return Some((byte, cell));
            }
            *at += 1;
            match cell.0.checked_sub(self.states) {
                Some(run) => self.skip_run(1 << run, input, at),
                None => *state = State(cell.0),
            }
            if self.is_final(*state) {
                return None;
            }
        }
    }

    /// Moves `at` past bytes that have `flag`, bar the last few of `input`. Unlike in a shift, no
    /// lookup waits for the one before.
    #[inline(always)]
    fn skip_run(&self, flag: usize, input: &[u8], at: &mut usize) {
        let ends_run = |byte: &u8| self.flagged_class(*byte) & flag == 0;
        let Some(rest) = input.get(*at..) else { return };
        // Unrolled by hand, since firmware is optimised for size.
        for [a, b, c, d] in rest.as_chunks().0 {
            if ends_run(a) {
                return;
            } else if ends_run(b) {
                return *at += 1;
            } else if ends_run(c) {
                return *at += 2;
            } else if ends_run(d) {
                return *at += 3;
            }
            *at += 4;
        }
    }
}
