//! The loops that take most bytes, for checking and for trees. Small changes here move the benchmarks.
//!
//! They are unrolled by hand, since firmware is optimised for size.

use super::{Cell, Code, State, Table};

/// Beside a smaller table, unrolled shifts would be much of the flash.
const LEAST_BYTES_TO_UNROLL: usize = 400;

/// Whether the processor runs out of order, so that waiting for a load costs more than a branch.
pub const IS_HOST: bool = cfg!(target_pointer_width = "64");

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
        self.shift_singly::<false, false>(state, input, at)
    }

    /// The same for a recognizer, in which such stretches are long. It takes the bytes off `rest`.
    /// With `TO_FINAL` it also returns `None` once a byte has led to a final state.
    #[inline(always)]
    pub(crate) fn shift_far<const TO_FINAL: bool>(
        &self,
        state: &mut State,
        rest: &mut &[u8],
    ) -> Option<Cell> {
        if self.shifts_by_fours() {
            let cell = self.shift_by_fours::<TO_FINAL>(state, rest)?;
            if !TO_FINAL || cell.0 >= self.finals {
                return Some(cell);
            }
            (*state, *rest) = (State(cell.0), rest.get(1..)?);
            return None;
        }
        let mut at = 0;
        let stop = self.shift_singly::<TO_FINAL, true>(state, rest, &mut at);
        *rest = rest.get(at..).unwrap_or(&[]);
        stop.map(|(_, cell)| cell)
    }

    #[inline(always)]
    pub(crate) fn shifts_by_fours(&self) -> bool {
        self.runs == 0 && self.bytes() >= LEAST_BYTES_TO_UNROLL
    }

    #[inline(always)]
    fn goes_on<const TO_FINAL: bool>(&self, cell: Cell) -> bool {
        cell.0 < self.states && (!TO_FINAL || cell.0 >= self.finals)
    }

    /// A tree's runs end at every node, and a recognizer's tend to be `LONG`.
    #[inline(always)]
    pub(crate) fn shift_singly<const TO_FINAL: bool, const LONG: bool>(
        &self,
        state: &mut State,
        input: &[u8],
        at: &mut usize,
    ) -> Option<(u8, Cell)> {
        loop {
            *state = self.in_bounds(*state);
            let (byte, cell) = loop {
                let &byte = input.get(*at)?;
                let cell = self.cell_for(*state, byte);
                if !self.goes_on::<TO_FINAL>(cell) {
                    break (byte, cell);
                }
                (*state, *at) = (State(cell.0), *at + 1);
            };
            if cell.0 >= self.first_call() {
                return Some((byte, cell));
            }
            *at += 1;
            if TO_FINAL && cell.0 < self.finals {
                *state = State(cell.0);
                return None;
            }
            let flag = 1 << (cell.0 - self.states);
            match LONG {
                true => self.skip_long_run(flag, input, at),
                false => self.skip_run(flag, input, at),
            }
            if TO_FINAL && self.is_final(*state) {
                return None;
            }
        }
    }

    /// Moves `at` past bytes that have `flag`, bar the last few of `input`. Unlike in a shift, no
    /// lookup waits for the one before.
    #[inline(always)]
    fn skip_run(&self, flag: usize, input: &[u8], at: &mut usize) {
        let ends_run = |byte: &u8| self.flagged_class(*byte) & flag == 0;
        while let Some([a, b, c, d]) = input.get(*at..at.wrapping_add(4)) {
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

    /// The same with one test for four bytes, and more work at the end.
    #[inline(always)]
    fn skip_long_run(&self, flag: usize, input: &[u8], at: &mut usize) {
        let Some(rest) = input.get(*at..) else { return };
        for &[a, b, c, d] in rest.as_chunks().0 {
            let a = self.flagged_class(a) & flag;
            let (b, c) = (self.flagged_class(b), self.flagged_class(c));
            if a & b & c & self.flagged_class(d) == 0 {
                if a != 0 {
                    *at += 1;
                    if a & b != 0 {
                        *at += 1 + usize::from(a & c != 0);
                    }
                }
                return;
            }
            *at += 4;
        }
    }

    /// For a table without runs. Gives the cell of the byte that it stops before.
    #[inline(always)]
    fn shift_by_fours<const TO_FINAL: bool>(
        &self,
        state: &mut State,
        rest: &mut &[u8],
    ) -> Option<Cell> {
        'shifts: loop {
            macro_rules! shift {
                ($byte:ident, $from_here:expr) => {
                    let cell = self.cell_for(*state, $byte);
                    if !self.goes_on::<TO_FINAL>(cell) {
                        *rest = $from_here;
                        return Some(cell);
                    }
                    if IS_HOST && cell.is_shift_to(*state) {
                        *rest = self.past_loop(*state, $from_here.get(1..)?);
                        continue 'shifts;
                    }
                    *state = State(cell.0);
                };
            }
            *state = self.in_bounds(*state);
            while let Some((&[a, b, c, d], tail)) = rest.split_first_chunk() {
                shift!(a, rest);
                shift!(b, rest.get(1..)?);
                shift!(c, rest.get(2..)?);
                shift!(d, rest.get(3..)?);
                *rest = tail;
            }
            loop {
                let (&byte, tail) = rest.split_first()?;
                shift!(byte, rest);
                *rest = tail;
            }
        }
    }

    /// `rest` without the bytes at its start that keep `state`. No lookup waits for the one before.
    #[inline(always)]
    fn past_loop<'r>(&self, state: State, mut rest: &'r [u8]) -> &'r [u8] {
        while let Some((&byte, tail)) = rest.split_first()
            && self.cell_for(state, byte).is_shift_to(state)
        {
            rest = tail;
        }
        rest
    }
}
