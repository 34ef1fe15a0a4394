//! One byte through the chart: shift, finish machines, number the new column, and start others.

use super::columns::Columns;
use super::completion::Goal;
use super::entry::{self, call_of, state_of};
use super::layout::Layout;
use super::workspace::{Temporaries, Workspace, is_row};
use crate::bits::{self, WORD_BITS, Word};
use crate::cyk::storage::Config;
use crate::table::{Class, Machine, State};

/// Why a step must be given up, or tried again.
#[derive(Clone, Copy)]
pub enum Halt {
    /// No sentence has this byte here.
    Rejected,
    /// The workspace is too small.
    Overflow,
    /// The new column has no bit left for it.
    OutOfColumns,
    /// The new column was taken for a copy of the top one, and is none.
    NotACopy,
}

/// How a step is tried.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub class: Class,
    /// Whether to use the top column again if the new one would be a copy of it. Then a run of bytes
    /// at each of which the same rule may start takes one column.
    pub may_share: bool,
}

/// What the live items come to.
#[derive(Clone, Copy)]
pub struct Outcome {
    /// How many of the stored columns can still be needed.
    pub kept: usize,
    /// Whether there are rows, and they seem to be no copy of the top one of those.
    pub adds_column: bool,
}

impl<S: Config, L: Layout> Workspace<'_, S, L> {
    /// Advances `items` and the callers that they resume.
    #[inline(always)]
    pub fn step(
        &mut self,
        items: &[Word],
        Attempt { class, may_share }: Attempt,
        columns: &Columns<'_, S, L>,
        temporaries: &mut Temporaries,
    ) -> Result<Outcome, Halt> {
        for (head, starts) in entry::each(items, self.width()) {
            self.advance(state_of(head), class, starts);
        }
        if self.has_agenda() {
            self.complete(Goal::Step(class), columns, temporaries);
        }
        if self.overflowed {
            return Err(Halt::Overflow);
        }
        if !self.has_rows && self.items().is_empty() {
            return Err(Halt::Rejected);
        }
        let kept = match columns.is_empty() {
            true => 0,
            false => self.columns_referred_to(temporaries.starts),
        };
        let adds_column =
            self.has_rows && !(may_share && kept > 0 && self.has_rows_of(columns, kept - 1, true));
        Ok(Outcome { kept, adds_column })
    }

    /// Ends a step by starting each machine that is called, and those that they call first. No machine
    /// is final at its entry.
    #[inline(always)]
    pub fn predict(
        &mut self,
        class: Class,
        Outcome { kept, adds_column }: Outcome,
        columns: &Columns<'_, S, L>,
        temporaries: &mut Temporaries,
    ) -> Result<(), Halt> {
        if !self.has_rows {
            return Ok(());
        }
        let column = kept.wrapping_sub(usize::from(!adds_column));
        bits::clear(temporaries.starts, self.width());
        bits::insert(temporaries.starts, column);
        let mut started = None;
        let mut at = 0;
        while let Some(&head) = self.lower().get(at) {
            if is_row(head) {
                let entry = self.config.table().call(call_of(head)).entry;
                if started.replace(entry) != Some(entry) {
                    self.advance(entry, class, temporaries.starts);
                }
            }
            at += 1 + self.width();
        }
        if self.overflowed {
            Err(Halt::Overflow)
        } else if adds_column || self.is_copy_of(columns, column) {
            Ok(())
        } else {
            Err(Halt::NotACopy)
        }
    }

    /// The state of one of the next items.
    #[inline(always)]
    pub fn some_state(&self) -> State {
        state_of(self.items().first().copied().unwrap_or(0))
    }

    /// One more than the highest column that a new item or row refers to.
    #[inline(always)]
    fn columns_referred_to(&self, union: &mut [Word]) -> usize {
        let width = self.width();
        bits::clear(union, width);
        for (_, starts) in entry::each(self.items(), width) {
            bits::union(union, starts, width);
        }
        for (_, starts) in self.rows() {
            bits::union(union, starts, width);
        }
        match bits::highest(union.get(..width).unwrap_or(&[])) {
            None => 0,
            Some(0) => self.refers_to_column_zero().into(),
            Some(highest) => highest + 1,
        }
    }

    /// Whether bit 0 is in a set that is not machine 0's. All sets here have it.
    #[inline(always)]
    fn refers_to_column_zero(&self) -> bool {
        let table = self.config.table();
        for (head, _) in entry::each(self.items(), self.width()) {
            if table.owner(state_of(head)) != Machine::ROOT {
                return true;
            }
        }
        for (head, _) in self.rows() {
            if table.owner(self.resume_state(head)) != Machine::ROOT {
                return true;
            }
        }
        false
    }

    /// Whether `column` has each new row, perhaps `but_for_own_bit`, which prediction may yet add.
    #[inline(always)]
    fn has_rows_of(
        &self,
        columns: &Columns<'_, S, L>,
        column: usize,
        but_for_own_bit: bool,
    ) -> bool {
        let (own_word, own_bit) = (column / WORD_BITS, 1 << (column % WORD_BITS));
        let excused = if but_for_own_bit { own_bit } else { 0 };
        for (head, new) in self.rows() {
            let Some(old) = columns.row(column, call_of(head)) else {
                return false;
            };
            // No word above has a member, and the last is the likeliest to differ.
            let mut excused = excused;
            for index in (0..own_word + 1).rev() {
                let (Some(&new), Some(&old)) = (new.get(index), old.get(index)) else {
                    return false;
                };
                if old != new && old != new | excused {
                    return false;
                }
                excused = 0;
            }
        }
        true
    }

    fn is_copy_of(&self, columns: &Columns<'_, S, L>, column: usize) -> bool {
        self.has_rows_of(columns, column, false)
            && self.rows().count() == columns.rows_in_use(column)
    }
}
