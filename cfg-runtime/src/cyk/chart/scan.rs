//! The commonest step: every item shifts or dies, so no column is read or written.

use super::entry::{self, HALF, state_of, upper_half};
use crate::bits::{self, WORD_BITS, Word};
use crate::cyk::storage::Config;
use crate::table::{Class, State};

/// The target of an item that has no move. No state has this code.
const DEAD: usize = u16::MAX as usize;

/// Steps `items` in place, and gives a live state and how many words of `items` are left. Gives
/// `None`, and leaves the same items, if any has a choice, a call or an end, or if all die.
#[inline(always)]
pub fn scan<S: Config>(
    config: &S,
    items: &mut [Word],
    width: usize,
    class: Class,
) -> Option<(State, usize)> {
    let table = config.table();
    // A Bloom filter of the targets, since items seldom meet.
    let mut targets: Word = 0;
    let mut may_shrink = false;
    for (head, _) in entry::each_mut(items, width) {
        let state = state_of(*head);
        let cell = table.cell(state, class);
        let target = match table.only_shift(state, cell) {
            Some(target) => target.0,
            None if table.is_miss(cell) && !table.is_final(state) => {
                may_shrink = true;
                DEAD
            }
            None => return None,
        };
        let bit = 1 << (target % WORD_BITS);
        may_shrink |= targets & bit != 0;
        targets |= bit;
        *head = state.0 as Word | (target as Word) << HALF;
    }
    let mut len = items.len();
    if may_shrink {
        len = merge(items, width);
    } else {
        entry::each_mut(items, width).for_each(|(head, _)| *head >>= HALF);
    }
    Some((state_of(*items.first().filter(|_| len > 0)?), len))
}

/// Moves each item to the target in its head, without the dead and with those that meet united.
/// Tells how many words are left.
#[inline(always)]
fn merge(items: &mut [Word], width: usize) -> usize {
    let (mut from, mut len) = (0, 0);
    while let Some((done, [head, rest @ ..])) = items.split_at_mut_checked(from) {
        let target = upper_half(*head);
        if target != DEAD {
            let kept = done.get_mut(..len).unwrap_or_default();
            let same = entry::each_mut(kept, width).find(|it| *it.0 == target as Word);
            match same {
                Some((_, starts)) => bits::union(starts, rest, width),
                None => {
                    *head = target as Word;
                    if from != len {
                        bits::move_words(items, from, len, 1 + width);
                    }
                    len += 1 + width;
                }
            }
        }
        from += 1 + width;
    }
    len
}
