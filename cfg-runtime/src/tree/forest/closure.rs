//! Works out all that follows in a column without input, as Earley's predictor and completer do.

use super::arena::Full;
use super::chart::Chart;
use super::record::{Children, Link, Origin, Record};
use crate::table::{Call, CallId, Move};
use crate::tree::TreeSource;

impl<S: TreeSource> Chart<'_, S> {
    /// Later starts go first, since their matches feed the earlier ones and not the other way round.
    /// Only the group that starts in this column can gain records out of turn.
    pub fn close(&mut self) -> Result<(), Full> {
        let column = self.forest.column;
        let (mut place, mut origin) = (column.head(), column);
        let mut shortcut = column.head();
        loop {
            let found =
                (self.pending(column.head(), column)).or_else(|| self.pending(place, origin));
            let Some(link) = found else {
                let mut link = place;
                loop {
                    match self.advance(&mut link) {
                        None => return Ok(()),
                        Some(record) if record.origin >= origin => place = link,
                        Some(record) => break origin = record.origin,
                    }
                }
                continue;
            };
            let record = self.record(link);
            self.set_tag(link, record.tag & !Record::PENDING | Record::BUILT_ON);
            let own_place = if record.origin == column {
                column.head()
            } else {
                self.seek(place, origin)
            };
            if record.has(Record::MATCH) {
                self.resume_callers(own_place, &mut shortcut, link)?;
            } else {
                self.call_and_finish(own_place, link)?;
            }
        }
    }

    /// A record to work out in the group of `origin`, which is soon after `place`. Items go before
    /// matches, which they may better.
    fn pending(&self, mut place: Link, origin: Origin) -> Option<Link> {
        let mut found = None;
        while let Some(record) = (self.advance(&mut place)).filter(|it| it.origin >= origin) {
            if record.has(Record::PENDING) && !record.has(Record::BEATEN) && record.origin == origin
            {
                if !record.has(Record::MATCH) {
                    return Some(place);
                }
                found = found.or(Some(place));
            }
        }
        found
    }

    fn call_and_finish(&mut self, place: Link, link: Link) -> Result<(), Full> {
        let tree = self.source.tree_table();
        let column = self.forest.column;
        let item = self.record(link);
        for step in item.moves(&tree.table) {
            let Move::Call(id) = step else { continue };
            let call = tree.table.call(id);
            self.offer(column.head(), Record::start(call.entry, column))?;
            let mut empty = column.head();
            while let Some(found) = (self.advance(&mut empty)).filter(|it| it.origin == column) {
                let is_callee = found.has(Record::MATCH) && found.machine() == call.callee;
                if is_callee && !found.has(Record::BEATEN | Record::PENDING) {
                    let resumed = self.resumed(self.record(link), link, call, empty)?;
                    self.offer(self.seek(place, item.origin), resumed)?;
                }
            }
        }
        if !tree.table.finishes_before(item.state(), self.class) {
            return Ok(());
        }
        let finished = self.finish(self.record(link))?;
        self.offer(self.seek(place, item.origin), finished)
    }

    /// The callers and the current column are in the same order, so one pass over both finds each
    /// group. Many matches in turn may return to one far group: `shortcut` remembers the way.
    fn resume_callers(
        &mut self,
        mut place: Link,
        shortcut: &mut Link,
        finished: Link,
    ) -> Result<(), Full> {
        let table = self.source.tree_table().table;
        let record = self.record(finished);
        if self.is_outside(record.origin) {
            let Some(level) = record.origin.0.checked_sub(1) else {
                return Ok(());
            };
            let call = table.call(CallId(self.arena.word(level) as usize));
            let caller = Record::start(call.resume, Origin(level));
            let resumed = self.resumed(caller, Link::NONE, call, finished)?;
            return self.offer(self.seek(place, caller.origin), resumed);
        }
        let mut link = record.origin.head();
        while let Some(caller) = self.advance(&mut link) {
            // It will look for the match in its own turn.
            if caller.has(Record::PENDING) {
                continue;
            }
            for call in caller.calls(&table, record.machine()) {
                if *shortcut != self.forest.column.head()
                    && (caller.origin.0 + 1..record.origin.0)
                        .contains(&self.record(*shortcut).origin.0)
                {
                    place = *shortcut;
                }
                place = self.seek(place, caller.origin);
                if caller.origin < record.origin {
                    *shortcut = place;
                }
                let resumed = self.resumed(self.record(link), link, table.call(call), finished)?;
                self.offer(place, resumed)?;
            }
        }
        Ok(())
    }

    /// The `caller` at `before`, moved over the match at `last`.
    fn resumed(
        &self,
        caller: Record,
        before: Link,
        call: Call,
        last: Link,
    ) -> Result<Record, Full> {
        let found = self.record(last);
        let is_shown = self.source.tree_table().rule(call.callee).is_some();
        let mut item = caller.moved_to(call.resume);
        item.tag |= found.tag & Record::AMBIGUOUS;
        item.cost = caller.cost.checked_add(found.cost).ok_or(Full)?;
        // No link leads to an empty list, so walking a list takes time in proportion to its nodes.
        item.children = match caller.children {
            same if !is_shown && found.children == Children::NONE => same,
            Children::NONE => Children {
                before: Link::NONE,
                last,
            },
            _ => Children { before, last },
        };
        Ok(item)
    }
}
