//! Compares lists of children and writes out the chosen tree. Lists are linked backwards, so both
//! write to the high stack, and keep what they have yet to visit on the low one.

use super::arena::{Arena, Full};
use super::record::{Children, Link};
use crate::bits::Word;
use crate::tree::TreeSource;
use core::cmp::{Ordering, Reverse};

/// Which of two lists is preferred.
pub struct Preference {
    /// `Less` for the left one.
    pub order: Ordering,
    /// Whether one list begins the other, so that more children could change the order.
    pub is_prefix: bool,
}

/// At the first difference, prefers the child that starts first, or else the longer, or else that of
/// the rule declared first, or else the only one.
pub fn compare<S: TreeSource>(
    source: &S,
    arena: &mut Arena<'_>,
    left: Children,
    right: Children,
) -> Result<Preference, Full> {
    if left == right {
        return Ok(Preference {
            order: Ordering::Equal,
            is_prefix: true,
        });
    }
    // Rivals mostly part late. Skipping what they share keeps long lists from costing each time.
    let (mut shared, mut other) = (left.before, right.before);
    while shared != other {
        let later = if shared > other {
            &mut shared
        } else {
            &mut other
        };
        *later = arena.record(*later).children.before;
    }
    let end = arena.high;
    list_after(source, arena, shared, left)?;
    let middle = arena.high;
    list_after(source, arena, shared, right)?;
    let start = core::mem::replace(&mut arena.high, end);

    let key = |slot: usize| {
        let child = arena.record(Link(arena.read::<1>(slot)[0] as usize));
        let rule = source.tree_table().rule(child.machine());
        (child.origin, Reverse(child.empties), rule)
    };
    let mut pairs = (middle..end).zip(start..middle);
    let difference =
        pairs.find_map(|(left, right)| Some(key(left).cmp(&key(right))).filter(|it| it.is_ne()));
    Ok(Preference {
        order: difference.unwrap_or((middle - start).cmp(&(end - middle))),
        is_prefix: difference.is_none(),
    })
}

/// Writes the links to the shown matches of `list` that come after those of the item `shared`.
fn list_after<S: TreeSource>(
    source: &S,
    arena: &mut Arena<'_>,
    shared: Link,
    mut list: Children,
) -> Result<(), Full> {
    let floor = arena.low;
    let mut outer = Link::NONE;
    let mut is_outer = true;
    loop {
        if core::mem::take(&mut is_outer) {
            outer = list.before;
        } else if list.before != Link::NONE {
            arena.push_low([list.before.0 as Word])?;
        }
        if list.last != Link::NONE {
            let last = arena.record(list.last);
            if source.tree_table().rule(last.machine()).is_none() {
                list = last.children;
                continue;
            }
            arena.push_high([list.last.0 as Word])?;
        }
        let next = match arena.pop_low(floor) {
            Some([inner]) => Link(inner as usize),
            None if outer == shared => return Ok(()),
            None => {
                is_outer = true;
                outer
            }
        };
        list = arena.record(next).children;
    }
}
