//! One byte through the chart: shift, finish machines, start others, and number the new column.

use super::columns::Columns;
use super::completion::{Goal, Temporaries};
use super::entry::{self, call_of, state_of};
use super::workspace::{STARTS_HERE, Workspace, is_row};
use crate::bits::{self, WORD_BITS, Word};
use crate::cyk::storage::Config;
use crate::table::{Class, Machine, State};

/// Why a step gave no new items.
#[derive(Clone, Copy)]
pub enum Halt {
    /// No sentence has this byte here.
    NoMove,
    /// The workspace is too small.
    NoRoom,
    /// The new column has no bit left for it.
    NoColumn,
}

/// What a step comes to, beside the rows and items in its workspace.
pub struct Outcome {
    /// A live state.
    pub state: State,
    /// How many of the stored columns can still be needed.
    pub kept: usize,
    /// Whether the rows must be stored as a further column, and [`Workspace::settle`] called.
    pub adds_column: bool,
}

impl<S: Config> Workspace<'_, S> {
    /// Works out what comes of `items` on a byte of `class`.
    #[inline(always)]
    pub fn step(
        &mut self,
        items: &[Word],
        class: Class,
        columns: &Columns<'_, S>,
        temporaries: &mut Temporaries,
    ) -> Result<Outcome, Halt> {
        let goal = Goal::Step(class);
        for (head, starts) in entry::each(items, self.width()) {
            self.consider(goal, state_of(head), starts);
        }
        let mut adds_column = false;
        if !self.lower().is_empty() {
            self.complete(goal, columns, temporaries);
            adds_column = self.predict(class);
        }
        if self.overflowed {
            return Err(Halt::NoRoom);
        }
        let state = state_of(*self.items().first().ok_or(Halt::NoMove)?);
        let kept = self.columns_referred_to(temporaries.sum);
        // A run of bytes at each of which the same rule may start takes one column.
        if adds_column && kept > 0 && self.would_repeat(columns, kept - 1) {
            self.settle(kept - 1);
            adds_column = false;
        }
        Ok(Outcome {
            state,
            kept,
            adds_column,
        })
    }

    /// Starts each machine that is called, and those that they call first. Tells whether any is.
    #[inline(always)]
    fn predict(&mut self, class: Class) -> bool {
        let mut started = None;
        let mut at = 0;
        while let Some(&head) = self.lower().get(at) {
            if is_row(head) {
                let entry = self.config.table().call(call_of(head)).entry;
                if started.replace(entry) != Some(entry) {
                    self.advance(entry, class, &[], STARTS_HERE);
                }
            }
            at += 1 + self.width();
        }
        started.is_some()
    }

    /// One more than the highest column that a new item or row refers to.
    #[inline(always)]
    fn columns_referred_to(&self, union: &mut [Word]) -> usize {
        let width = self.width();
        let items = || entry::each(self.items(), width);
        bits::assign(union, &[], width);
        items().for_each(|item| bits::union(union, item.1, width));
        self.rows().for_each(|row| bits::union(union, row.1, width));
        match union.get(..width).and_then(bits::highest) {
            None => 0,
            Some(0) => {
                let refers = |state, starts| {
                    bits::contains(starts, 0) && self.config.table().owner(state) != Machine::ROOT
                };
                let any = items().any(|(head, starts)| refers(state_of(head), starts))
                    || (self.rows()).any(|(head, starts)| refers(self.resume_state(head), starts));
                any.into()
            }
            Some(highest) => highest + 1,
        }
    }

    /// Whether the new column, if it had the number of `column`, would be a copy of it.
    #[inline(always)]
    fn would_repeat(&self, columns: &Columns<'_, S>, column: usize) -> bool {
        let is_stored = |(head, new): (Word, &[Word])| {
            let own_bit = Word::from(head & STARTS_HERE != 0) << (column % WORD_BITS);
            columns.row(column, call_of(head)).is_some_and(|old| {
                let mut words = new.iter().zip(old).enumerate();
                words.all(|(index, (&new, &old))| match index == column / WORD_BITS {
                    true => old == new | own_bit,
                    false => old == new,
                })
            })
        };
        self.rows().all(is_stored) && self.rows().count() == columns.rows_in_use(column)
    }

    /// Gives the number of `column` to all that starts at this byte.
    pub fn settle(&mut self, column: usize) {
        let width = self.width();
        let settle = |entries: &mut [Word]| {
            for (head, starts) in entry::each_mut(entries, width) {
                if *head & STARTS_HERE != 0 {
                    *head &= !STARTS_HERE;
                    bits::insert(starts, column);
                }
            }
        };
        settle(self.items_mut());
        settle(self.lower_mut());
    }
}
