//! A chart in which each entry keeps its best derivation.
//!
//! `slots/flat.rs` in the compiler counts the records that this makes, and must change with it.

use super::Forest;
use super::arena::{Arena, Full};
use super::record::{Link, Origin, Record};
use crate::bits::Word;
use crate::table::{Class, Move};
use crate::tree::TreeSource;
use core::cmp::Ordering;

/// A [`Forest`] during one terminal.
pub struct Chart<'a, S> {
    pub source: &'a S,
    pub arena: Arena<'a>,
    pub forest: &'a mut Forest,
    /// The terminal.
    pub class: Class,
    /// Machines that started here or later have taken no terminal.
    pub empty_from: Origin,
    /// The chain of places on the high stack whose items have been shifted.
    pub vacant: Link,
}

impl<S: TreeSource> Chart<'_, S> {
    #[inline(always)]
    pub fn record(&self, link: Link) -> Record {
        self.source.count_work();
        Record::from_words(self.arena.read(link.0))
    }

    #[inline(always)]
    pub fn next(&self, link: Link) -> Link {
        Link(self.arena.word(link.0) as usize)
    }

    /// Moves `link` one record on along its chain, and gives that record.
    #[inline(always)]
    pub fn advance(&self, link: &mut Link) -> Option<Record> {
        *link = self.next(*link);
        (*link != Link::NONE).then(|| self.record(*link))
    }

    #[inline(always)]
    pub fn set_next(&mut self, link: Link, next: Link) {
        self.arena.write(link.0, [next.0 as Word]);
    }

    #[inline(always)]
    pub fn set_tag(&mut self, link: Link, tag: Word) {
        self.arena.write(link.0 + 1, [tag]);
    }

    #[inline(always)]
    pub fn position(&self, column: Origin) -> Word {
        self.arena.word(column.0 - 1)
    }

    /// Whether `origin` is that of a machine that was open before the doubt.
    #[inline(always)]
    pub fn is_outside(&self, origin: Origin) -> bool {
        origin.0 <= self.forest.depth
    }

    /// The column in which the match at `link` ends.
    #[inline(always)]
    pub fn end(&self, link: Link) -> Origin {
        if link > self.forest.column.head() {
            self.forest.column
        } else {
            Origin(self.next(link).0)
        }
    }

    /// The place just before the group of `origin`, looking on from an earlier `place`.
    pub fn seek(&self, mut place: Link, origin: Origin) -> Link {
        let mut link = place;
        while (self.advance(&mut link)).is_some_and(|record| record.origin > origin) {
            place = link;
        }
        place
    }

    /// Adds `new` to the current column, unless it leads nowhere or a better one is there. `place` is
    /// just before its group.
    ///
    /// If one list is another with more empty nodes at the end, which is better depends on what
    /// follows, so both are kept.
    pub fn offer(&mut self, place: Link, mut new: Record) -> Result<(), Full> {
        let tree = self.source.tree_table();
        if !new.has(Record::MATCH) && tree.table.is_miss(tree.table.cell(new.state(), self.class)) {
            if !tree.table.is_final(new.state()) {
                return Ok(());
            }
            new = self.finish(new)?;
        }
        let mut new = new.pending_before(self.class);
        let is_node = new.has(Record::MATCH) && tree.rule(new.machine()).is_some();
        let (mut link, mut last) = (place, place);
        let (mut worse, mut is_known) = (None, false);
        while let Some(old) = (self.advance(&mut link)).filter(|old| old.origin == new.origin) {
            last = link;
            if !old.is_like(&new) {
                continue;
            }
            let preference = self.compare(&new, &old)?;
            if preference.may_change && !is_node {
                continue;
            }
            match preference.order {
                Ordering::Less => {
                    new.tag |= Record::AMBIGUOUS;
                    self.set_tag(link, old.tag | Record::BEATEN);
                    worse = Some(link);
                }
                _ if old.has(Record::BEATEN) => {}
                Ordering::Equal if !new.has(Record::AMBIGUOUS) => is_known = true,
                _ => {
                    if !old.has(Record::AMBIGUOUS) {
                        self.set_tag(link, old.tag | Record::AMBIGUOUS | Record::PENDING);
                    }
                    is_known = true;
                }
            }
        }
        match worse {
            _ if is_known => {}
            Some(link) => self.replace(place, link, new),
            None => self.insert(last, new)?,
        }
        Ok(())
    }

    /// The match that `item` makes by finishing here.
    pub fn finish(&self, item: Record) -> Result<Record, Full> {
        let tree = self.source.tree_table();
        let machine = tree.table.owner(item.state());
        let is_counted = tree.rule(machine).is_some()
            && tree.is_counted(machine, item.origin >= self.empty_from);
        let cost = item.cost.checked_add(is_counted.into()).ok_or(Full)?;
        Ok(Record {
            cost,
            ..item.finished(machine)
        })
    }

    fn insert(&mut self, after: Link, mut new: Record) -> Result<(), Full> {
        new.next = self.next(after);
        let table = self.source.tree_table().table;
        let is_call = |step| matches!(step, Move::Call(_));
        let link = if new.has(Record::MATCH) || new.moves(&table).any(is_call) {
            self.arena.push_low(new.to_words())?
        } else if let Some(link) = self.take_vacant() {
            self.arena.write(link.0, new.to_words());
            link.0
        } else {
            self.arena.push_high(new.to_words())?;
            self.arena.high
        };
        self.set_next(after, Link(link));
        Ok(())
    }

    /// Lists share their beginnings, so a better record betters all that were built on it, and those
    /// may now win where they have lost. So its group, which follows `place`, is worked out again.
    fn replace(&mut self, mut place: Link, link: Link, mut new: Record) {
        let old = self.record(link);
        new.next = old.next;
        new.tag |= old.tag & Record::BUILT_ON;
        self.arena.write(link.0, new.to_words());
        while old.has(Record::BUILT_ON)
            && let Some(record) = (self.advance(&mut place)).filter(|it| it.origin == new.origin)
        {
            self.set_tag(place, record.tag | Record::PENDING);
        }
    }
}
