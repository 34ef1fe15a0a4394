//! The tree of an input that offers choices: a chart in which each entry keeps its best derivation.
//!
//! `slots/flat.rs` in the compiler counts the records that this makes, and must change with it.

use super::arena::Arena;
use super::choice::{compare, write_tree};
use super::record::{Children, Column, HEADER_WORDS, Link, Record, links};
use super::{Full, Stop, TreeSource};
use crate::bits::Word;
use crate::table::{Call, Class, Machine, Move, State};
use core::cmp::Ordering;

/// Leaves the nodes on the high stack, and tells whether there was another tree.
#[inline(never)]
pub fn search<S: TreeSource>(
    source: &S,
    input: &[u8],
    arena: &mut Arena<'_>,
    position: &mut usize,
) -> Result<bool, Stop> {
    *position = 0;
    let first = Column(arena.push_low([0; HEADER_WORDS])?);
    let mut forest = Forest {
        source,
        input,
        column: first,
        class: source.tree_table().class_at(input, 0),
        high_end: arena.len(),
        arena,
    };
    forest.offer(Record::start(State(source.tree_table().table.start), first))?;
    forest.close()?;
    while *position < input.len() {
        forest.shift(*position + 1)?;
        *position += 1;
        if forest.current().next().is_none() {
            return Err(Stop::Rejected);
        }
        forest.close()?;
    }
    let root = forest.current().find(|&link| {
        let record = forest.arena.record(link);
        record.has(Record::MATCH) && record.machine() == Machine::ROOT && record.origin == first
    });
    let root = root.ok_or(Stop::Rejected)?;
    arena.high = arena.len();
    write_tree(source, arena, root)?;
    Ok(arena.record(root).has(Record::AMBIGUOUS))
}

struct Forest<'a, 'slots, S> {
    source: &'a S,
    input: &'a [u8],
    arena: &'a mut Arena<'slots>,
    /// The column of the current position.
    column: Column,
    /// What comes next there.
    class: Class,
    /// Where its records on the high stack end.
    high_end: usize,
}

impl<S: TreeSource> Forest<'_, '_, S> {
    /// The records of the current position, as they are now.
    #[inline(always)]
    fn current(&self) -> impl Iterator<Item = Link> + use<S> {
        self.kept(self.column)
            .chain(links(self.arena.high, self.high_end))
    }

    #[inline(always)]
    fn kept(&self, column: Column) -> impl Iterator<Item = Link> + use<S> {
        let [_, end] = self.arena.read(column.0);
        let end = if column == self.column {
            self.arena.low
        } else {
            end as usize
        };
        links(column.0 + HEADER_WORDS, end)
    }

    /// Works out all that follows without input. Later starts go first, since their matches feed the
    /// earlier ones and not the other way round.
    fn close(&mut self) -> Result<(), Full> {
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
            self.offer(Record::start(call.entry, self.column))?;
            for other in self.kept(self.column) {
                let found = self.arena.record(other);
                let is_callee = found.has(Record::MATCH) && found.machine() == call.callee;
                if is_callee && found.origin == self.column && !found.has(Record::BEATEN) {
                    self.resume(link, call, other)?;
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
            let counted = tree.is_counted(machine, record.origin == self.column);
            record.cost = record.cost.checked_add(counted.into()).ok_or(Full)?;
            record.empties = self.arena.position(self.column);
        }
        self.offer(record)
    }

    fn resume_callers(&mut self, finished: Link) -> Result<(), Full> {
        let tree = self.source.tree_table();
        let record = self.arena.record(finished);
        let class = tree.class_at(self.input, self.arena.position(record.origin) as usize);
        for link in self.kept(record.origin) {
            let caller = self.arena.record(link);
            if caller.has(Record::MATCH | Record::BEATEN) {
                continue;
            }
            for step in tree.table.moves(caller.state(), class) {
                if let Move::Call(id) = step
                    && tree.table.call(id).callee == record.machine()
                {
                    self.resume(link, tree.table.call(id), finished)?;
                }
            }
        }
        Ok(())
    }

    /// Moves the item at `before` over the match at `last`.
    fn resume(&mut self, before: Link, call: Call, last: Link) -> Result<(), Full> {
        let (caller, found) = (self.arena.record(before), self.arena.record(last));
        let is_shown = self.source.tree_table().rule(call.callee).is_some();
        let is_empty = found.origin == self.column;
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
            head: call.resume.0 as Word | (caller.head | found.head) & Record::AMBIGUOUS,
            origin: caller.origin,
            empties: old_empties.checked_add(new_empties).ok_or(Full)?,
            cost: caller.cost.checked_add(found.cost).ok_or(Full)?,
            children,
        })
    }

    /// Moves every item over one byte, to `position`.
    fn shift(&mut self, position: usize) -> Result<(), Full> {
        let tree = self.source.tree_table();
        let (old_records, old_class) = (self.current(), self.class);
        if self.column.0 != 0 && self.kept(self.column).next().is_none() {
            self.arena.low = self.column.0;
        } else {
            self.arena
                .write(self.column.0 + 1, [self.arena.low as Word]);
        }
        self.column = Column(self.arena.push_low([position as Word, 0])?);
        self.class = tree.class_at(self.input, position);
        self.high_end = self.arena.high;
        for link in old_records {
            let record = self.arena.record(link);
            if record.has(Record::MATCH | Record::BEATEN) {
                continue;
            }
            for step in tree.table.moves(record.state(), old_class) {
                if let Move::Shift(target) = step {
                    let head = target.0 as Word | record.head & Record::AMBIGUOUS;
                    self.offer(Record {
                        head,
                        empties: 0,
                        ..record
                    })?;
                }
            }
        }
        self.arena.drop_high_from(self.high_end);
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
                    match compare(self.source, self.arena, new.children, old.children)? {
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
    fn reconsider(&mut self, origin: Column) {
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
