//! Lists of *entries*: items or rows, each a head word and then a set of `width` words.
//!
//! The lower half of a head is the item's state or the row's call. The upper half is the list's own.

use crate::bits::{self, Word};
use crate::cyk::storage::Config;
use crate::table::{CallId, Machine, State};

/// The bits in half a head.
pub const HALF: u32 = Word::BITS / 2;

#[inline(always)]
pub fn lower_half(head: Word) -> usize {
    usize::from(head as u16)
}

#[inline(always)]
pub fn upper_half(head: Word) -> usize {
    lower_half(head >> HALF)
}

#[inline(always)]
pub fn state_of(head: Word) -> State {
    State(lower_half(head))
}

#[inline(always)]
pub fn call_of(head: Word) -> CallId {
    CallId(lower_half(head))
}

/// The head and set of each of `entries`.
#[inline(always)]
pub fn each(mut entries: &[Word], width: usize) -> impl Iterator<Item = (Word, &[Word])> {
    core::iter::from_fn(move || {
        let entry;
        (entry, entries) = entries.split_at_checked(1 + width)?;
        entry.split_first().map(|(head, set)| (*head, set))
    })
}

/// The head and set of each of `entries`.
#[inline(always)]
pub fn each_mut(
    mut entries: &mut [Word],
    width: usize,
) -> impl Iterator<Item = (&mut Word, &mut [Word])> {
    core::iter::from_fn(move || {
        let entry;
        (entry, entries) = core::mem::take(&mut entries).split_at_mut_checked(1 + width)?;
        entry.split_first_mut()
    })
}

/// Renumbers the `starts` of an item in `state` for the deletion of `column`.
#[inline(always)]
pub fn renumber<S: Config>(config: &S, state: State, starts: &mut [Word], column: usize) {
    if column > 0 || config.table().owner(state) != Machine::ROOT {
        bits::delete(starts, column);
    }
}
