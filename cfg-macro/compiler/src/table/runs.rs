//! Picks the sets of bytes that the kernel skips in one go, because some state loops on them.

use super::actions::{Action, Actions, Class, Move};
use crate::grammar::byte_set::ByteSet;
use std::cmp::Reverse;

pub struct Runs {
    /// The bytes that have each flag.
    pub sets: Vec<ByteSet>,
    /// For each state, the flag of the bytes that it loops on, if they have one.
    pub of_state: Vec<Option<usize>>,
}

impl Runs {
    /// Up to `most` sets. The largest come first, since they tend to make the longest runs.
    pub fn new(actions: &Actions, most: usize) -> Self {
        let looping = |(state, row): (usize, &Vec<(_, Action)>)| {
            let mut bytes = ByteSet::EMPTY;
            for (Class(class), action) in row {
                if matches!(action, Action::Only(Move::Shift(target)) if target.0 == state) {
                    bytes |= actions.classes[*class];
                }
            }
            bytes
        };
        let loops: Vec<ByteSet> = actions.rows.iter().enumerate().map(looping).collect();
        let mut sets: Vec<ByteSet> = loops.iter().copied().filter(|it| !it.is_empty()).collect();
        sets.sort_by_cached_key(|&set| (Reverse(set.iter().count()), set));
        sets.dedup();
        sets.truncate(most);
        let flag = |bytes: &ByteSet| sets.iter().position(|set| set == bytes);
        Self {
            of_state: loops.iter().map(flag).collect(),
            sets,
        }
    }
}
