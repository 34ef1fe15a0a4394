//! The commonest step: every item shifts or dies, so no column is read or written.

use super::entry::{self, HALF, state_of, upper_half};
use crate::bits::{self, Word};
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
    let mut targets: usize = 0;
    let (mut any_dies, mut may_meet) = (false, false);
    for (head, _) in entry::each_mut(items, width) {
        let state = state_of(*head);
        let cell = table.cell(state, class);
        let target = match table.only_shift(state, cell) {
            Some(target) => {
                let bit = 1 << (target.0 % usize::BITS as usize);
                may_meet |= targets & bit != 0;
                targets |= bit;
                target.0
            }
            None if table.is_miss(cell) && !table.is_final(state) => {
                any_dies = true;
                DEAD
            }
            None => return None,
        };
        *head = state.0 as Word | (target as Word) << HALF;
    }
    let mut len = items.len();
    if any_dies || may_meet {
        len = merge(items, width, may_meet);
    } else {
        entry::each_mut(items, width).for_each(|(head, _)| *head >>= HALF);
    }
    Some((state_of(*items.first().filter(|_| len > 0)?), len))
}

/// Moves each item to the target in its head, without the dead and with those that meet united.
/// Tells how many words are left.
#[inline(always)]
fn merge(items: &mut [Word], width: usize, may_meet: bool) -> usize {
    let (mut from, mut len) = (0, 0);
    while let Some((done, [head, rest @ ..])) = items.split_at_mut_checked(from) {
        let target = upper_half(*head);
        if target != DEAD {
            let kept = done
                .get_mut(..if may_meet { len } else { 0 })
                .unwrap_or_default();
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
