//! Tells when a doubt is over, and writes out the reading that is left.

use super::arena::Full;
use super::chart::Chart;
use super::record::{Children, Link, Origin, Record};
use super::{Output, Progress};
use crate::bits::Word;
use crate::table::{CallId, Machine, Move};
use crate::tree::TreeSource;

/// Who waits for the machine of an item.
enum Callers {
    /// It was open when the doubt began.
    Outside,
    One(Link, CallId),
    Several,
}

impl<S: TreeSource> Chart<'_, S> {
    /// What the terminal leads to, once the position is closed.
    pub fn settle(&mut self) -> Result<Progress, Full> {
        let tree = self.source.tree_table();
        if self.class.0 == tree.end_class {
            return self.accept();
        }
        let mut only = None;
        let mut link = self.forest.column.head();
        while let Some(item) = self.advance(&mut link) {
            if item.has(Record::MATCH | Record::BEATEN) {
                continue;
            }
            for step in item.moves(&tree.table) {
                if let Move::Shift(state) = step
                    && only.replace((link, state)).is_some()
                {
                    return Ok(Progress::Doubtful);
                }
            }
        }
        let Some((link, state)) = only else {
            return Ok(Progress::Rejected);
        };
        if !self.has_one_chain(link) {
            return Ok(Progress::Doubtful);
        }

        let mut item = self.record(link);
        let mut is_ambiguous = false;
        self.unlink_high(self.forest.column);
        self.start_output();
        loop {
            is_ambiguous |= item.has(Record::AMBIGUOUS);
            self.write_list(item.children)?;
            let Callers::One(caller, call) = self.callers(&item) else {
                break;
            };
            if let Some(rule) = tree.rule(tree.table.call(call).callee) {
                self.write(Output::Open(rule, self.position(item.origin)))?;
            }
            self.write(Output::Call(call))?;
            item = self.record(caller);
        }
        let is_root = item.origin == self.forest.root;
        Ok(Progress::Settled {
            state,
            kept: if is_root { 0 } else { item.origin.0 },
            is_ambiguous,
        })
    }

    fn accept(&mut self) -> Result<Progress, Full> {
        let mut link = self.forest.column.head();
        let mut records = core::iter::from_fn(|| self.advance(&mut link));
        let Some(root) = records.find(|it| {
            it.has(Record::MATCH) && it.machine() == Machine::ROOT && it.origin == self.forest.root
        }) else {
            return Ok(Progress::Rejected);
        };
        self.start_output();
        if let Some(rule) = self.source.tree_table().rule(Machine::ROOT) {
            self.write(Output::Close(rule, self.forest.position))?;
        }
        self.write_list(root.children)?;
        let is_ambiguous = root.has(Record::AMBIGUOUS);
        Ok(Progress::Accepted { is_ambiguous })
    }

    /// Whether one chain of callers leads to the item at `link`. If not, marks the items on the way,
    /// so that each is asked about once.
    fn has_one_chain(&mut self, mut link: Link) -> bool {
        loop {
            let item = self.record(link);
            if item.has(Record::SHARED) {
                return false;
            }
            // If the answer is yes, the chart is dropped and the marks with it.
            self.set_tag(link, item.tag | Record::SHARED);
            match self.callers(&item) {
                Callers::Outside => return true,
                Callers::One(caller, _) => link = caller,
                Callers::Several => return false,
            }
        }
    }

    fn callers(&self, item: &Record) -> Callers {
        if self.is_outside(item.origin) {
            return Callers::Outside;
        }
        let table = self.source.tree_table().table;
        let machine = table.owner(item.state());
        let is_root = machine == Machine::ROOT && item.origin == self.forest.root;
        let mut found = is_root.then_some(Callers::Outside);
        let mut link = item.origin.head();
        while let Some(caller) = self.advance(&mut link) {
            for call in caller.calls(&table, machine) {
                if found.replace(Callers::One(link, call)).is_some() {
                    return Callers::Several;
                }
            }
        }
        found.unwrap_or(Callers::Several)
    }

    /// Takes the high stack out of the chain of `column`, which the outputs would break.
    fn unlink_high(&mut self, column: Origin) {
        let (mut link, mut last) = (column.head(), column.head());
        while self.advance(&mut link).is_some() {
            if link.0 < self.arena.low {
                self.set_next(last, link);
                last = link;
            }
        }
        self.set_next(last, Link::NONE);
    }

    /// Frees the high stack for the outputs, which are written last first.
    fn start_output(&mut self) {
        self.arena.high = self.arena.len();
        self.forest.output_end = self.arena.len();
        self.forest.position = self.position(self.forest.column);
    }

    fn write(&mut self, output: Output) -> Result<(), Full> {
        self.forest.prepend(&mut self.arena, output)
    }

    /// Writes the nodes of `list` and all below them. The low stack holds the items whose lists are
    /// yet to be written, and the matches that are yet to be opened.
    fn write_list(&mut self, mut list: Children) -> Result<(), Full> {
        let tree = self.source.tree_table();
        let floor = self.arena.low;
        loop {
            if list.before != Link::NONE {
                self.arena.push_low([list.before.0 as Word])?;
            }
            if list.last != Link::NONE {
                let last = self.record(list.last);
                if let Some(rule) = tree.rule(last.machine()) {
                    let end = self.end(list.last);
                    self.write(Output::Close(rule, self.position(end)))?;
                    if !self.is_outside(last.origin) {
                        self.arena.push_low([list.last.0 as Word])?;
                    }
                }
                list = last.children;
                continue;
            }
            let Some([link]) = self.arena.pop_low(floor) else {
                return Ok(());
            };
            let record = self.record(Link(link as usize));
            list = record.children;
            if record.has(Record::MATCH) {
                let rule = tree.rule(record.machine()).unwrap_or(0);
                self.write(Output::Open(rule, self.position(record.origin)))?;
                list = Children::NONE;
            }
        }
    }
}
