//! Opens the column for a terminal, with the items that the one before it leads to.

use super::arena::Full;
use super::chart::Chart;
use super::record::{Link, Origin, Record};
use crate::bits::Word;
use crate::table::{Move, State};
use crate::tree::TreeSource;
use crate::tree::step::HEADER_SLOTS;

impl<S: TreeSource> Chart<'_, S> {
    /// Opens the first column with an item in `state`, inside `empty` machines that have taken nothing.
    pub fn start(&mut self, state: State, empty: usize, position: Word) -> Result<(), Full> {
        let depth = self.forest.depth;
        self.open_column(position)?;
        self.empty_from = Origin((depth + 1).saturating_sub(empty));
        let mut origin = Origin(depth);
        // A root that calls itself first shares its items with that call.
        if (depth, empty) == (0, 1) && state.0 == self.source.tree_table().table.start {
            origin = self.forest.column;
            self.forest.root = origin;
        }
        self.offer(self.forest.column.head(), Record::start(state, origin))
    }

    /// Moves every item over the last terminal, to `position`.
    pub fn shift(&mut self, position: Word) -> Result<(), Full> {
        let table = self.source.tree_table().table;
        let old = self.forest.column;
        let columns = self.end_matches(old);
        let first = Link(self.arena.word(old.0) as usize);
        let is_unused = old != self.forest.root && old.0 + 1 == self.arena.low;
        if is_unused {
            self.arena.low -= HEADER_SLOTS;
        }
        self.open_column(position)?;
        let old_high = self.arena.high;
        let (mut link, mut place) = (first, self.forest.column.head());
        while link != Link::NONE {
            let item = self.record(link);
            for step in item.moves(&table) {
                if let Move::Shift(target) = step {
                    place = self.seek(place, item.origin);
                    self.offer(place, item.moved_to(target))?;
                }
            }
            link = item.next;
        }
        if !is_unused {
            self.retire(old);
        }
        self.drop_high_from(old_high);
        self.prune_if_due(columns)
    }

    /// Leaves in the chain of `column` only what is on the low stack.
    pub fn retire(&mut self, column: Origin) {
        let (mut link, mut last) = (column.head(), column.head());
        while self.advance(&mut link).is_some() {
            if link.0 < self.arena.low {
                self.set_next(last, link);
                last = link;
            }
        }
        self.set_next(last, Link::NONE);
    }

    fn open_column(&mut self, position: Word) -> Result<(), Full> {
        let header: [Word; HEADER_SLOTS] = [position, Link::NONE.0 as Word];
        self.forest.column = Origin(self.arena.push_low(header)? + 1);
        self.empty_from = self.forest.column;
        Ok(())
    }

    /// Takes the matches and the beaten items out of the chain of `column`. Tells in how many columns
    /// the other items started.
    fn end_matches(&mut self, column: Origin) -> usize {
        let mut last = column.head();
        let (mut columns, mut origin) = (0, None);
        loop {
            let mut link = last;
            let Some(record) = self.advance(&mut link) else {
                return columns;
            };
            if record.has(Record::MATCH | Record::BEATEN) {
                self.set_next(last, record.next);
                self.set_next(link, column.head());
                continue;
            }
            let is_new = origin.replace(record.origin) != Some(record.origin);
            columns += usize::from(is_new && !self.is_outside(record.origin));
            last = link;
        }
    }

    /// Removes the bottom of the high stack, from `start` on.
    fn drop_high_from(&mut self, start: usize) {
        let (gap, high) = (self.arena.len() - start, self.arena.high);
        self.arena.move_high(start, high + gap);
        let mut link = self.forest.column.head();
        while link != Link::NONE {
            let mut next = Link(self.arena.word(link.0) as usize);
            if next.0 >= high {
                next.0 += gap;
                self.set_next(link, next);
            }
            link = next;
        }
    }
}
