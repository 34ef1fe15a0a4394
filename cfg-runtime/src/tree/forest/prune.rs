//! Keeps the chart narrow where nothing nests.
//!
//! Two readings that are in the same state under the same stack of calls have the same future, so
//! which is better is known already. Without nesting there are only so many stacks. For each state and
//! stack, this keeps the best reading, and also the worst, which is what shows an ambiguity later.
//!
//! It finds them by pretending that the items in one state finish here, and then each of their callers,
//! depth first over the calls. The pretended matches are in *layers* on the low stack, one for each
//! call of the stack so far, and each links to its item and to the match below it.

use super::arena::Full;
use super::chart::Chart;
use super::record::{Children, Link, Record};
use crate::bits::Word;
use crate::table::{CallId, Machine};
use crate::tree::TreeSource;
use crate::tree::step::FEW_COLUMNS;
use core::cmp::Ordering;

/// About how many records the chart may read for each pair of columns in use.
const FUEL_PER_PAIR: Word = 16;

/// There can be very many stacks, so pruning may take only as much work as the chart has lately.
#[derive(Clone, Copy)]
pub struct Allowance {
    earned: Word,
    /// Twice what the last attempt had, if that was too little.
    needed: Word,
}

impl Allowance {
    pub const NONE: Self = Self {
        earned: 0,
        needed: 0,
    };
}

/// What is done on one walk over the stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// Marks every live item.
    Doom,
    /// Unmarks the items of each reading that stands in this order to all its rivals.
    Spare(Ordering),
    /// Beats those that are still marked.
    Sweep,
}

impl<S: TreeSource> Chart<'_, S> {
    /// Prunes the items that have just been shifted, if those before them started in many `columns`.
    #[inline(always)]
    pub fn prune_if_due(&mut self, columns: usize) -> Result<(), Full> {
        // One of them can be their own.
        if self.source.tree_table().nests || columns <= FEW_COLUMNS + 1 {
            return Ok(());
        }
        let Allowance { earned, needed } = &mut self.forest.allowance;
        let pairs = (columns as Word).saturating_mul(columns as Word);
        *earned = earned.saturating_add(pairs.saturating_mul(FUEL_PER_PAIR));
        if *earned < *needed {
            return Ok(());
        }
        let fuel = core::mem::take(earned);
        *needed = fuel.saturating_mul(2);
        if self.walk(Pass::Doom, fuel.into())? {
            self.forest.allowance.needed = 0;
            for pass in [
                Pass::Spare(Ordering::Less),
                Pass::Spare(Ordering::Greater),
                Pass::Sweep,
            ] {
                self.walk(pass, u64::MAX)?;
            }
        }
        Ok(())
    }

    /// Visits every stack of every state, and tells whether the `fuel` lasted.
    fn walk(&mut self, pass: Pass, mut fuel: u64) -> Result<bool, Full> {
        let table = self.source.tree_table().table;
        let (floor, head) = (self.arena.low, self.forest.column.head());
        let mut first = head;
        while let Some(sample) = self.advance(&mut first) {
            let mut link = head;
            while (self.advance(&mut link)).is_some_and(|item| !item.is_like(&sample)) {}
            if link != first {
                continue;
            }
            let machine = if sample.has(Record::MATCH) {
                sample.machine()
            } else {
                table.owner(sample.state())
            };
            let mut layer = self.push_layer(Link::NONE, machine)?;
            let (mut link, mut place) = (head, layer);
            while let Some(item) = self.advance(&mut link) {
                if item.is_like(&sample) && !item.has(Record::BEATEN) {
                    place = self.pretend(pass, place, machine, link, Link::NONE)?;
                }
            }
            while layer != Link::NONE && fuel > 0 {
                layer = self.next_layer(pass, layer, &mut fuel)?;
            }
            self.arena.low = floor;
        }
        Ok(fuel > 0)
    }

    /// A layer is the link to its first match, the layer below, its machine, and the first call
    /// that is yet to be visited.
    fn push_layer(&mut self, below: Link, machine: Machine) -> Result<Link, Full> {
        let layer = [Link::NONE.0, below.0, machine.0, 0].map(|word| word as Word);
        self.arena.push_low(layer).map(Link)
    }

    /// Adds a layer for the next call of the machine of `layer`, or else leaves that for the one below.
    fn next_layer(&mut self, pass: Pass, layer: Link, fuel: &mut u64) -> Result<Link, Full> {
        let table = self.source.tree_table().table;
        let [first, below, machine, unvisited] = self.arena.read(layer.0);
        let machine = Machine(machine as usize);
        let mut calls = (unvisited as usize..table.calls.len()).map(CallId);
        let mut inner = layer;
        let Some(call) = calls.find(|&call| table.call(call).callee == machine) else {
            while let Some(found) = self.advance(&mut inner) {
                let is_outermost = machine == Machine::ROOT || self.is_outside(found.origin);
                if is_outermost && matches!(pass, Pass::Spare(_)) {
                    self.spare(inner);
                }
            }
            self.arena.low = layer.0;
            return Ok(Link(below as usize));
        };
        let visited = [first, below, machine.0 as Word, call.0 as Word + 1];
        self.arena.write(layer.0, visited);
        let owner = table.owner(table.call(call).resume);
        let above = self.push_layer(layer, owner)?;
        while let Some(found) = (self.advance(&mut inner)).filter(|it| !self.is_outside(it.origin))
        {
            let (mut link, mut place) = (found.origin.head(), above);
            while let Some(caller) = self.advance(&mut link) {
                *fuel = fuel.saturating_sub(1);
                if caller.calls(&table, machine).any(|it| it == call) {
                    place = self.pretend(pass, place, owner, link, inner)?;
                }
            }
        }
        if self.advance(&mut { above }).is_some() {
            return Ok(above);
        }
        self.arena.low = above.0;
        Ok(layer)
    }

    /// Adds to a layer, after `place`, the match of `machine` that the item at `before` makes with the
    /// one at `last`. Gives the place just before it.
    fn pretend(
        &mut self,
        pass: Pass,
        place: Link,
        machine: Machine,
        before: Link,
        last: Link,
    ) -> Result<Link, Full> {
        let item = self.record(before);
        match pass {
            Pass::Doom => self.set_tag(before, item.tag | Record::DOOMED),
            Pass::Sweep if item.has(Record::DOOMED) => {
                self.set_tag(before, item.tag | Record::BEATEN)
            }
            _ => {}
        }
        let mut new = item.finished(machine);
        new.children = Children { before, last };
        if last != Link::NONE {
            let inner = self.record(last);
            new.tag |= inner.tag & Record::AMBIGUOUS;
            new.cost = new.cost.checked_add(inner.cost).ok_or(Full)?;
        }
        let place = self.seek(place, new.origin);
        let mut link = place;
        let Some(old) = (self.advance(&mut link)).filter(|old| old.origin == new.origin) else {
            new.next = link;
            let link = self.arena.push_low(new.to_words())?;
            self.set_next(place, Link(link));
            return Ok(place);
        };
        if let Pass::Spare(wanted) = pass {
            let order = self.compare(&new, &old)?.order;
            if order == wanted || order.is_eq() && new.has(Record::AMBIGUOUS) {
                new.next = old.next;
                self.arena.write(link.0, new.to_words());
            }
        }
        Ok(place)
    }

    /// Unmarks the items of the pretended match at `link`.
    fn spare(&mut self, mut link: Link) {
        while link != Link::NONE {
            let Children { before, last } = self.record(link).children;
            self.set_tag(before, self.record(before).tag & !Record::DOOMED);
            link = last;
        }
    }
}
