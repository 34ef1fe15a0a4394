//! The part of the CYK chart that can still matter.
//!
//! An *item* is a state and the set of places where its machine may have started. Those places are
//! *slots*: each has a *column*, which holds for every call the starts of the item that made it.
//!
//! Machine 0 starts only once and needs no slot. Its sets have bit 0, so that they are not empty.

use crate::bits::{self, Word};
use crate::cyk::storage::{List, Sizes, Source};
use crate::table::{CallId, Code, Machine, State};

pub struct Chart<S: Source> {
    /// Each is its state and then its set. The state of a lone item is the kernel's instead.
    pub items: S::Items,
    pub columns: S::Columns,
}

#[inline(always)]
pub fn sizes<S: Source>(source: &S) -> Sizes {
    Sizes::new(&source.table(), source.capacity())
}

/// The state and set of each of `items`.
#[inline(always)]
pub fn each_item(mut items: &[Word], set: usize) -> impl Iterator<Item = (State, &[Word])> {
    core::iter::from_fn(move || {
        let (head, rest) = items.split_first()?;
        let starts;
        (starts, items) = rest.split_at_checked(set)?;
        Some((state_of(*head), starts))
    })
}

/// The first word and the set of each of `items`.
#[inline(always)]
pub fn each_item_mut(
    mut items: &mut [Word],
    set: usize,
) -> impl Iterator<Item = (&mut Word, &mut [Word])> {
    core::iter::from_fn(move || {
        let (head, rest) = core::mem::take(&mut items).split_first_mut()?;
        let starts;
        (starts, items) = rest.split_at_mut_checked(set)?;
        Some((head, starts))
    })
}

/// The state in an item's first word, whose upper half is free for flags.
#[inline(always)]
pub fn state_of(head: Word) -> State {
    State(usize::from(head as u16))
}

impl<S: Source> Chart<S> {
    pub const NEW: Self = Self {
        items: List::NEW,
        columns: List::NEW,
    };

    pub fn clear(&mut self) {
        self.items.keep(0);
        self.columns.keep(0);
    }

    /// Whether more than one item is live.
    #[inline(always)]
    pub fn is_crowded(&self, source: &S) -> bool {
        self.items.view().len() > 1 + sizes(source).set
    }

    /// How many slots are in use.
    #[inline(always)]
    pub fn slots(&self, source: &S) -> usize {
        let words = self.columns.view().len();
        words.checked_div(sizes(source).column).unwrap_or(0)
    }

    /// Writes the lone item, if there is one, and the `frames` that it is inside into the chart.
    pub fn adopt(&mut self, source: &S, state: State, frames: &[S::Code]) {
        if self.is_crowded(source) {
            return;
        }
        let Sizes { set, column, .. } = sizes(source);
        if self.items.view().is_empty() {
            (0..1 + set).for_each(|word| self.items.append(&[Word::from(word == 1)]));
        }
        let first_free = self.slots(source);
        let Some((head, starts)) = self.items.view_mut().split_first_mut() else {
            return;
        };
        *head = state.0 as Word;
        for (slot, call) in (first_free..usize::MAX).zip(frames) {
            (0..column).for_each(|_| self.columns.append(&[0]));
            let column = bits::row_mut(self.columns.view_mut(), slot, column);
            bits::union(bits::row_mut(column, call.widen(), set), starts, set);
            starts.fill(0);
            bits::insert(starts, slot);
        }
    }

    /// Deletes `slot` and renumbers those above it, here and in the `column` and `items` to come.
    pub fn delete_slot(
        &mut self,
        source: &S,
        slot: usize,
        column: &mut [Word],
        items: &mut [Word],
    ) {
        let (table, sizes) = (source.table(), sizes(source));
        let renumber = |state: State, starts: &mut [Word]| {
            if table.owner(state) != Machine::ROOT {
                bits::delete(starts, slot);
            }
        };
        let renumber_column = |column: &mut [Word]| {
            for call in 0..table.calls.len() {
                let resume = table.call(CallId(call)).resume;
                renumber(resume, bits::row_mut(column, call, sizes.set));
            }
        };
        let last = self.slots(source).saturating_sub(1);
        for index in slot..last {
            let rest = self.columns.view_mut().get_mut(index * sizes.column..);
            if let Some((lower, upper)) = rest.and_then(|it| it.split_at_mut_checked(sizes.column))
            {
                lower
                    .iter_mut()
                    .zip(upper)
                    .for_each(|(to, from)| *to = *from);
                renumber_column(lower);
            }
        }
        self.columns.keep(last * sizes.column);
        renumber_column(column);
        for (head, starts) in each_item_mut(items, sizes.set) {
            renumber(state_of(*head), starts);
        }
    }
}

impl<S: Source> Clone for Chart<S> {
    fn clone(&self) -> Self {
        Self {
            items: self.items.clone(),
            columns: self.columns.clone(),
        }
    }
}
