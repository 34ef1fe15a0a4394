//! The tree of an input that offers choices: a chart in which each entry keeps its best derivation.
//!
//! `slots/flat.rs` in the compiler counts the records that this makes, and must change with it.

use super::Forest;
use super::arena::{Arena, Full};
use super::choice::compare;
use super::record::{Children, HEADER_WORDS, Link, Origin, Record, links};
use crate::bits::Word;
use crate::table::{Call, CallId, Class, Move, State};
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
    empty_from: Origin,
    /// Where the records of the current position end on the high stack.
    high_end: usize,
}

impl<'a, S: TreeSource> Chart<'a, S> {
    pub fn new(source: &'a S, arena: Arena<'a>, forest: &'a mut Forest, class: Class) -> Self {
        Self {
            source,
            high_end: arena.len(),
            arena,
            forest,
            class,
            empty_from: Origin(0),
        }
    }

    /// Opens the first column with an item in `state`, inside `empty` machines that have taken nothing.
    pub fn start(&mut self, state: State, empty: usize, position: Word) -> Result<(), Full> {
        let depth = self.forest.depth;
        self.forest.column = self.arena.push_column(self.class, position)?;
        self.empty_from = Origin((depth + 1).saturating_sub(empty));
        let mut origin = Origin(depth);
        // A root that calls itself first shares its items with that call.
        if (depth, empty) == (0, 1) && state.0 == self.source.tree_table().table.start {
            origin = self.forest.column;
            self.forest.root = origin;
        }
        self.offer(Record::start(state, origin))
    }

    /// The records of the current position, as they are now.
    #[inline(always)]
    pub fn current(&self) -> impl Iterator<Item = Link> + use<S> {
        links(self.forest.column.0, self.arena.low).chain(links(self.arena.high, self.high_end))
    }

    #[inline(always)]
    pub fn kept(&self, column: Origin) -> impl Iterator<Item = Link> + use<S> {
        links(column.0, self.arena.end(column))
    }

    /// Works out all that follows without input. Later starts go first, since their matches feed the
    /// earlier ones and not the other way round.
    pub fn close(&mut self) -> Result<(), Full> {
        loop {
            let records = self.current().map(|link| self.arena.record(link));
            let pending = records.filter(|record| record.has(Record::PENDING));
            let Some(origin) = pending.map(|record| record.origin).max() else {
                return Ok(());
            };
            for link in self.current() {
                let record = self.arena.record(link);
                if record.has(Record::PENDING) && record.origin == origin {
                    self.arena.write(link.0, [record.head & !Record::PENDING]);
                    if record.has(Record::BEATEN) {
                        continue;
                    }
                    if record.has(Record::MATCH) {
                        self.resume_callers(link)?;
                    } else {
                        self.call_and_finish(link)?;
                    }
                }
            }
        }
    }

    fn call_and_finish(&mut self, link: Link) -> Result<(), Full> {
        let tree = self.source.tree_table();
        let state = self.arena.record(link).state();
        for step in tree.table.moves(state, self.class) {
            let Move::Call(id) = step else { continue };
            let call = tree.table.call(id);
            self.offer(Record::start(call.entry, self.forest.column))?;
            for other in self.kept(self.forest.column) {
                let found = self.arena.record(other);
                let is_callee = found.has(Record::MATCH) && found.machine() == call.callee;
                if is_callee && found.origin == self.forest.column && !found.has(Record::BEATEN) {
                    self.resume(self.arena.record(link), link, call, other)?;
                }
            }
        }
        if !tree.table.finishes_before(state, self.class) {
            return Ok(());
        }
        let machine = tree.table.owner(state);
        let mut record = self.arena.record(link);
        record.head = machine.0 as Word | Record::MATCH | record.head & Record::AMBIGUOUS;
        if tree.rule(machine).is_some() {
            let counted = tree.is_counted(machine, record.origin >= self.empty_from);
            record.cost = record.cost.checked_add(counted.into()).ok_or(Full)?;
            record.empties = self.forest.column.0 as Word;
        }
        self.offer(record)
    }

    fn resume_callers(&mut self, finished: Link) -> Result<(), Full> {
        let tree = self.source.tree_table();
        let record = self.arena.record(finished);
        if record.origin.0 <= self.forest.depth {
            let Some(level) = record.origin.0.checked_sub(1) else {
                return Ok(());
            };
            let call = tree.table.call(CallId(self.arena.word(level) as usize));
            let caller = Record::start(call.resume, Origin(level));
            return self.resume(caller, Link::NONE, call, finished);
        }
        let class = self.arena.class(record.origin);
        for link in self.kept(record.origin) {
            let caller = self.arena.record(link);
            if caller.has(Record::MATCH | Record::BEATEN) {
                continue;
            }
            for step in tree.table.moves(caller.state(), class) {
                if let Move::Call(id) = step
                    && tree.table.call(id).callee == record.machine()
                {
                    self.resume(caller, link, tree.table.call(id), finished)?;
                }
            }
        }
        Ok(())
    }

    /// Moves the item at `before` over the match at `last`.
    fn resume(&mut self, caller: Record, before: Link, call: Call, last: Link) -> Result<(), Full> {
        let found = self.arena.record(last);
        let is_shown = self.source.tree_table().rule(call.callee).is_some();
        let is_empty = found.origin == self.forest.column;
        let new_empties = if is_shown {
            is_empty.into()
        } else {
            found.empties
        };
        let old_empties = if is_empty { caller.empties } else { 0 };
        // No link leads to an empty list, so walking a list takes time in proportion to its nodes.
        let children = match caller.children {
            same if !is_shown && found.children == Children::NONE => same,
            Children::NONE => Children {
                before: Link::NONE,
                last,
            },
            _ => Children { before, last },
        };
        self.offer(Record {
            head: call.resume.0 as Word
                | (caller.head | found.head) & Record::AMBIGUOUS
                | caller.head & Record::SHARED,
            origin: caller.origin,
            empties: old_empties.checked_add(new_empties).ok_or(Full)?,
            cost: caller.cost.checked_add(found.cost).ok_or(Full)?,
            children,
        })
    }

    /// Moves every item over one byte, to `position`.
    pub fn shift(&mut self, position: Word) -> Result<(), Full> {
        let tree = self.source.tree_table();
        let (old_records, old) = (self.current(), self.forest.column);
        let old_class = self.arena.class(old);
        if old != self.forest.root && old.0 == self.arena.low {
            self.arena.low -= HEADER_WORDS;
        }
        self.forest.column = self.arena.push_column(self.class, position)?;
        self.empty_from = self.forest.column;
        self.high_end = self.arena.high;
        for link in old_records {
            let record = self.arena.record(link);
            if record.has(Record::MATCH | Record::BEATEN) {
                continue;
            }
            for step in tree.table.moves(record.state(), old_class) {
                if let Move::Shift(target) = step {
                    let head =
                        target.0 as Word | record.head & (Record::AMBIGUOUS | Record::SHARED);
                    self.offer(Record {
                        head,
                        empties: 0,
                        ..record
                    })?;
                }
            }
        }
        let start = self.arena.len() - (self.high_end - self.arena.high);
        self.arena.move_high(self.high_end, start);
        self.high_end = self.arena.len();
        Ok(())
    }

    /// Adds `new` to the current position, unless it leads nowhere or a better one is there.
    fn offer(&mut self, mut new: Record) -> Result<(), Full> {
        let table = self.source.tree_table().table;
        let mut is_kept = new.has(Record::MATCH);
        if !is_kept {
            let state = new.state();
            if table.is_miss(table.cell(state, self.class)) && !table.is_final(state) {
                return Ok(());
            }
            is_kept = table
                .moves(state, self.class)
                .any(|it| matches!(it, Move::Call(_)));
        }
        let mut place = None;
        for link in self.current() {
            let old = self.arena.record(link);
            let is_alike = old.empties == new.empties;
            if old.symbol() != new.symbol()
                || old.origin != new.origin
                || old.has(Record::BEATEN) && !is_alike
            {
                continue;
            }
            let order = match new.cost.cmp(&old.cost) {
                Ordering::Equal => {
                    match compare(self.source, &mut self.arena, new.children, old.children)? {
                        lists if lists.is_prefix && !is_alike => continue,
                        lists => lists.order,
                    }
                }
                cheaper => cheaper,
            };
            if order.is_gt() || order.is_eq() && !old.has(Record::BEATEN) {
                if order.is_gt() || new.has(Record::AMBIGUOUS) {
                    self.mark_ambiguous(link);
                }
                return Ok(());
            }
            new.head |= Record::AMBIGUOUS;
            if is_alike {
                place = Some(link);
            } else {
                self.arena.write(link.0, [old.head | Record::BEATEN]);
            }
        }
        new.head |= Record::PENDING;
        match place {
            Some(link) => {
                self.arena.write(link.0, new.words());
                self.reconsider(new.origin);
                Ok(())
            }
            None if is_kept => self.arena.push_low(new.words()).map(drop),
            None => self.arena.push_high(new.words()),
        }
    }

    /// Lists share their beginnings, so a better record betters all that were built on it, and those
    /// may now win where they have lost.
    fn reconsider(&mut self, origin: Origin) {
        for link in self.current() {
            let record = self.arena.record(link);
            if record.origin == origin {
                self.arena.write(link.0, [record.head | Record::PENDING]);
            }
        }
    }

    fn mark_ambiguous(&mut self, link: Link) {
        let record = self.arena.record(link);
        if !record.has(Record::AMBIGUOUS) {
            self.arena
                .write(link.0, [record.head | Record::AMBIGUOUS | Record::PENDING]);
        }
    }
}
