//! The documented choice between two derivations. Lists are linked backwards, so they are written
//! out to the high stack to be compared, with what is yet to be visited on the low one.

use super::arena::Full;
use super::chart::Chart;
use super::record::{Children, Link, Record};
use crate::bits::Word;
use crate::tree::TreeSource;
use core::cmp::{Ordering, Reverse};
use core::ops::Range;

/// Which of two derivations is preferred.
pub struct Preference {
    /// `Less` for the left one.
    pub order: Ordering,
    /// Whether more children could change that, since the lists differ only by empty nodes here.
    pub may_change: bool,
}

impl<S: TreeSource> Chart<'_, S> {
    /// Prefers fewer counted nodes, and then the better list. Several machines can stand for one rule,
    /// so under equal lists the children's own may differ, and those decide in pre-order.
    pub fn compare(&mut self, left: &Record, right: &Record) -> Result<Preference, Full> {
        let mut preference = Preference {
            order: left.cost.cmp(&right.cost),
            may_change: false,
        };
        let floor = self.arena.low;
        if preference.order.is_eq() {
            preference = self.compare_lists(left.children, right.children)?;
        }
        while preference.order.is_eq()
            && let Some(pair) = self.arena.pop_low::<2>(floor)
        {
            let [left, right] = pair.map(|link| self.record(Link(link as usize)).children);
            preference.order = self.compare_lists(left, right)?.order;
        }
        self.arena.low = floor;
        Ok(preference)
    }

    /// At the first difference, prefers the child that starts first, or else the longer, or else that
    /// of the rule declared first, or else the only one. If there is none, leaves on the low stack the
    /// pairs of children that are different matches.
    fn compare_lists(&mut self, left: Children, right: Children) -> Result<Preference, Full> {
        let mut preference = Preference {
            order: Ordering::Equal,
            may_change: false,
        };
        if left == right {
            return Ok(preference);
        }
        // Rivals mostly part late. Skipping what they share keeps long lists from costing each time.
        let (mut shared, mut other) = (left.before, right.before);
        while shared != other {
            let later = if shared > other {
                &mut shared
            } else {
                &mut other
            };
            *later = self.record(*later).children.before;
        }
        let high = self.arena.high;
        let (left, right) = (
            self.list_after(shared, left)?,
            self.list_after(shared, right)?,
        );
        let pairs = left.clone().zip(right.clone());
        let key = |slot: usize| {
            let link = Link(self.arena.word(slot) as usize);
            let child = self.record(link);
            let rule = self.source.tree_table().rule(child.machine());
            (child.origin, Reverse(self.end(link)), rule)
        };
        let mut orders = pairs
            .clone()
            .map(|(left, right)| key(left).cmp(&key(right)));
        if let Some(order) = orders.find(|order| order.is_ne()) {
            preference.order = order;
        } else if left.len() != right.len() {
            preference.order = right.len().cmp(&left.len());
            let extra = if left.len() > right.len() {
                left.start + right.len()
            } else {
                right.start + left.len()
            };
            preference.may_change = key(extra).0 == self.forest.column;
        } else {
            for (left, right) in pairs.rev() {
                let pair = [self.arena.word(left), self.arena.word(right)];
                if pair[0] != pair[1] {
                    self.arena.push_low(pair)?;
                }
            }
        }
        self.arena.high = high;
        Ok(preference)
    }

    /// Writes the links to the shown matches of `list` that come after those of the item `shared`.
    fn list_after(&mut self, shared: Link, mut list: Children) -> Result<Range<usize>, Full> {
        let (floor, end) = (self.arena.low, self.arena.high);
        let mut outer = core::mem::replace(&mut list.before, Link::NONE);
        loop {
            if list.before != Link::NONE {
                self.arena.push_low([list.before.0 as Word])?;
            }
            if list.last != Link::NONE {
                let last = self.record(list.last);
                if self.source.tree_table().rule(last.machine()).is_none() {
                    list = last.children;
                    continue;
                }
                self.arena.push_high([list.last.0 as Word])?;
            }
            if let Some([inner]) = self.arena.pop_low(floor) {
                list = self.record(Link(inner as usize)).children;
            } else if outer == shared {
                return Ok(self.arena.high..end);
            } else {
                list = self.record(outer).children;
                outer = core::mem::replace(&mut list.before, Link::NONE);
            }
        }
    }
}
