//! The full CYK table: no lookahead and no prediction, so every substring is considered.

use crate::bits::{self, WORD_BITS, Word};
use core::ops::Range;

/// Machines as lists of moves. A cell is a state and a position, and holds the positions at which the
/// state's machine can finish from there.
#[derive(Clone, Copy)]
pub struct SpanRules<'a> {
    /// The state, its target, and the first and last byte.
    pub shifts: &'a [[u16; 4]],
    /// The state, the callee's entry, and the state after the call.
    pub calls: &'a [[u16; 3]],
    /// The states in which a machine may finish.
    pub finals: &'a [u16],
    /// The entry of each shown rule.
    pub entries: &'a [u16],
    /// How many states have a cell for every position. The rest, which only shifts lead to, have two.
    pub kept: usize,
    /// How many states there are.
    pub states: usize,
}

impl SpanRules<'_> {
    /// The size of the table for up to `capacity` bytes.
    pub const fn words(&self, capacity: usize) -> usize {
        let cells = self.kept.saturating_mul(capacity + 1);
        let cells = cells.saturating_add(2 * (self.states - self.kept));
        cells.saturating_mul(set_words(capacity))
    }

    /// The index of a cell in the table for `len` bytes.
    #[inline]
    fn cell(&self, len: usize, state: usize, position: usize) -> usize {
        match state.checked_sub(self.kept) {
            None => state * (len + 1) + position,
            Some(passing) => self.kept * (len + 1) + 2 * passing + position % 2,
        }
    }

    /// Fills `table`, which has at least the [`words`](Self::words) for `input`.
    pub fn fill(&self, table: &mut [Word], input: &[u8]) {
        let width = set_words(input.len());
        let cell = |state: u16, position| self.cell(input.len(), state.into(), position);
        for position in (0..input.len() + 1).rev() {
            for state in 0..self.states {
                bits::row_mut(table, self.cell(input.len(), state, position), width).fill(0);
            }
            for &state in self.finals {
                bits::insert(bits::row_mut(table, cell(state, position), width), position);
            }
            if let Some(&byte) = input.get(position) {
                for &[state, target, first, last] in self.shifts {
                    if (first..=last).contains(&byte.into()) {
                        merge(
                            table,
                            width,
                            cell(state, position),
                            cell(target, position + 1),
                        );
                    }
                }
            }
            let mut changed = true;
            while core::mem::take(&mut changed) {
                for &[state, entry, resume] in self.calls {
                    for split in position..input.len() + 1 {
                        if bits::contains(bits::row(table, cell(entry, position), width), split) {
                            changed |=
                                merge(table, width, cell(state, position), cell(resume, split));
                        }
                    }
                }
            }
        }
    }

    /// Whether the shown rule at this place derives `span`, in a `table` filled for `len` bytes.
    pub fn derives(&self, table: &[Word], len: usize, rule: usize, span: Range<usize>) -> bool {
        let is_inside = span.start <= span.end && span.end <= len;
        self.entries.get(rule).is_some_and(|&entry| {
            is_inside && {
                let cell = self.cell(len, entry.into(), span.start);
                bits::contains(bits::row(table, cell, set_words(len)), span.end)
            }
        })
    }
}

const fn set_words(len: usize) -> usize {
    len / WORD_BITS + 1
}

/// Adds cell `from` to cell `to`, and tells whether that changed it.
fn merge(table: &mut [Word], width: usize, to: usize, from: usize) -> bool {
    let mut changed = false;
    for word in 0..width {
        let added = table.get(from * width + word).copied().unwrap_or(0);
        if let Some(known) = table.get_mut(to * width + word) {
            changed |= added & !*known != 0;
            *known |= added;
        }
    }
    changed
}
