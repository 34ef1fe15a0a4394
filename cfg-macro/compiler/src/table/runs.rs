//! Picks the sets of bytes that the kernel skips in one go, because some state loops on them.

use super::rows::{Entry, Row};
use crate::automaton::StateId;
use crate::grammar::byte_set::ByteSet;
use std::cmp::Reverse;

/// Turns the loops of `rows` on up to `most` sets of bytes into runs, and gives those sets. The
/// largest come first, since they tend to make the longest runs.
pub fn mark(rows: &mut [Row], classes: &[ByteSet], most: usize) -> Vec<ByteSet> {
    let bytes_of = |class: usize| classes.get(class).copied().unwrap_or(ByteSet::EMPTY);
    let looping = |(state, row): (usize, &Row)| {
        let mut bytes = ByteSet::EMPTY;
        for &(class, entry) in row {
            if entry == Entry::State(StateId(state)) {
                bytes |= bytes_of(class.0);
            }
        }
        bytes
    };
    let loops: Vec<ByteSet> = rows.iter().enumerate().map(looping).collect();
    let mut sets: Vec<ByteSet> = loops.iter().copied().filter(|it| !it.is_empty()).collect();
    sets.sort_by_cached_key(|&set| (Reverse(set.len()), set));
    sets.dedup();
    sets.truncate(most);
    for (state, row) in rows.iter_mut().enumerate() {
        let Some(run) = sets.iter().position(|set| *set == loops[state]) else {
            continue;
        };
        for (class, entry) in row {
            if *entry == Entry::State(StateId(state)) && !bytes_of(class.0).is_empty() {
                *entry = Entry::Run(run);
            }
        }
    }
    sets
}
