//! Opens the column for a terminal, with the items that the one before it leads to.

use super::arena::Full;
use super::chart::Chart;
use super::record::{Link, Origin, Record};
use crate::bits::Word;
use crate::table::{Move, State};
use crate::tree::TreeSource;
use crate::tree::step::{HEADER_SLOTS, RECORD_SLOTS};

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
        let mut link = self.next(old.head());
        self.set_next(old.head(), Link::NONE);
        if old != self.forest.root && old.0 + 1 == self.arena.low {
            self.arena.low -= HEADER_SLOTS;
        }
        self.open_column(position)?;
        let (mut last_caller, mut place) = (old.head(), self.forest.column.head());
        while link != Link::NONE {
            let item = self.record(link);
            if link.0 < self.arena.low {
                self.set_next(last_caller, link);
                self.set_next(link, Link::NONE);
                last_caller = link;
            } else {
                self.vacate(link);
            }
            for step in item.moves(&table) {
                if let Move::Shift(target) = step {
                    place = self.seek(place, item.origin);
                    self.offer(place, item.moved_to(target))?;
                }
            }
            link = item.next;
        }
        self.fill_vacancies();
        self.prune_if_due(columns)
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
                if link.0 < self.arena.low {
                    self.set_next(link, column.head());
                } else {
                    self.vacate(link);
                }
                continue;
            }
            let is_new = origin.replace(record.origin) != Some(record.origin);
            columns += usize::from(is_new && !self.is_outside(record.origin));
            last = link;
        }
    }

    fn vacate(&mut self, link: Link) {
        self.set_next(link, self.vacant);
        self.vacant = link;
    }

    pub fn take_vacant(&mut self) -> Option<Link> {
        let link = (self.vacant != Link::NONE).then_some(self.vacant)?;
        self.vacant = self.next(link);
        Some(link)
    }

    /// Shrinks the high stack by its vacant places, moving items from its top into them.
    fn fill_vacancies(&mut self) {
        let (top, mut link) = (self.arena.high, self.vacant);
        while link != Link::NONE {
            self.arena.high += RECORD_SLOTS;
            link = self.next(link);
        }
        let given_up = top..self.arena.high;
        let mut last = self.forest.column.head();
        link = last;
        while let Some(item) = self.advance(&mut link) {
            while given_up.contains(&link.0)
                && let Some(vacant) = self.take_vacant()
            {
                if !given_up.contains(&vacant.0) {
                    self.arena.write(vacant.0, item.to_words());
                    self.set_next(last, vacant);
                    link = vacant;
                }
            }
            last = link;
        }
        self.vacant = Link::NONE;
    }
}
