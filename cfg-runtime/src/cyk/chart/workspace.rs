//! What a step builds before it changes the chart, in two lists that grow towards each other.
//!
//! The lower list has the rows of the new column and the *agenda*: for each machine that finishes,
//! the columns from which it does, and then those of them whose callers have been resumed. The
//! upper list has the next items.

use super::entry::{self, HALF, call_of};
use super::layout::Layout;
use crate::bits::{self, Word};
use crate::cyk::storage::Config;
use crate::table::{CallId, Machine, State};
use core::ops::Range;

/// Marks the first of a machine's two entries in the agenda.
const FINISHED: Word = 1 << HALF;
/// The head of the second.
const RESUMED: Word = 2 << HALF;
/// The range that any other contains.
const NOTHING: Range<usize> = Range {
    start: usize::MAX,
    end: 0,
};

pub struct Workspace<'a, S, L> {
    pub config: &'a S,
    layout: L,
    words: &'a mut [Word],
    /// The end of the lower list.
    low: usize,
    /// The start of the upper list.
    high: usize,
    /// Where the entries of the agenda start that may have columns still to resume.
    pending: Range<usize>,
    /// Whether the lower list has a row.
    pub has_rows: bool,
    /// Whether an entry was dropped for lack of room. Then nothing here is of use.
    pub overflowed: bool,
}

/// Two sets beside a workspace.
pub struct Temporaries<'a> {
    /// The columns whose callers are being resumed.
    pub fresh: &'a mut [Word],
    /// The starts of an item that is not stored anywhere.
    pub starts: &'a mut [Word],
}

/// Whether the entry of the lower list with this `head` is a row.
#[inline(always)]
pub fn is_row(head: Word) -> bool {
    head < FINISHED
}

impl<'a, S: Config, L: Layout> Workspace<'a, S, L> {
    /// Takes the temporaries off the front of `scratch`, and has the rest.
    #[inline(always)]
    pub fn new(
        config: &'a S,
        layout: L,
        scratch: &'a mut [Word],
    ) -> Option<(Self, Temporaries<'a>)> {
        let (fresh, scratch) = scratch.split_at_mut_checked(layout.width(config))?;
        let (starts, words) = scratch.split_at_mut_checked(layout.width(config))?;
        let workspace = Self {
            config,
            layout,
            low: 0,
            high: words.len(),
            words,
            pending: NOTHING,
            has_rows: false,
            overflowed: false,
        };
        Some((workspace, Temporaries { fresh, starts }))
    }

    /// The words in a set.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.layout.width(self.config)
    }

    #[inline(always)]
    pub fn lower(&self) -> &[Word] {
        self.words.get(..self.low).unwrap_or(&[])
    }

    #[inline(always)]
    pub fn lower_mut(&mut self) -> &mut [Word] {
        self.words.get_mut(..self.low).unwrap_or(&mut [])
    }

    #[inline(always)]
    pub fn items(&self) -> &[Word] {
        self.words.get(self.high..).unwrap_or(&[])
    }

    #[inline(always)]
    pub fn items_mut(&mut self) -> &mut [Word] {
        self.words.get_mut(self.high..).unwrap_or(&mut [])
    }

    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = (Word, &[Word])> {
        let mut entries = entry::each(self.lower(), self.width());
        core::iter::from_fn(
            #[inline(always)]
            move || loop {
                let entry = entries.next()?;
                if is_row(entry.0) {
                    return Some(entry);
                }
            },
        )
    }

    /// The state in which the item that makes the call of the row with this `head` goes on.
    #[inline(always)]
    pub fn resume_state(&self, head: Word) -> State {
        self.config.table().call(call_of(head)).resume
    }

    /// Adds `starts` to the next item in `state`.
    #[inline(always)]
    pub fn add_item(&mut self, state: State, starts: &[Word]) {
        let (head, width) = (state.0 as Word, self.width());
        let Some((below, items)) = self.words.split_at_mut_checked(self.high) else {
            return;
        };
        if unite(items, width, head, starts).is_some() {
            return;
        }
        let high = self.high.wrapping_sub(1 + width);
        match below.get_mut(high..) {
            Some(room) if high >= self.low => {
                write(room, width, head, starts);
                self.high = high;
            }
            _ => self.overflowed = true,
        }
    }

    /// Adds `starts` to the row of `call`.
    #[inline(always)]
    pub fn add_row(&mut self, call: CallId, starts: &[Word]) {
        self.has_rows = true;
        self.add_to_lower::<1>(call.0 as Word, starts);
    }

    /// Notes that `machine` finishes from the columns in `starts`.
    #[inline(always)]
    pub fn add_finished(&mut self, machine: Machine, starts: &[Word]) {
        if let Some(at) = self.add_to_lower::<2>(FINISHED | machine.0 as Word, starts) {
            self.pending = self.pending.start.min(at)..self.pending.end.max(at + 1);
        }
    }

    /// Adds `starts` to the entry with this `head`, the first of so many `ENTRIES`, and tells where
    /// that is.
    #[inline(always)]
    fn add_to_lower<const ENTRIES: usize>(&mut self, head: Word, starts: &[Word]) -> Option<usize> {
        let (width, at) = (self.width(), self.low);
        let (lower, above) = self.words.split_at_mut_checked(at)?;
        if let Some(known) = unite(lower, width, head, starts) {
            return Some(known);
        }
        let size = ENTRIES * (1 + width);
        let Some(room) = above.get_mut(..size).filter(|_| at + size <= self.high) else {
            self.overflowed = true;
            return None;
        };
        write(room, width, head, starts);
        if let Some([second_head, resumed @ ..]) = room.get_mut(1 + width..) {
            *second_head = RESUMED;
            bits::clear(resumed, width);
        }
        self.low += size;
        Some(at)
    }

    /// Whether the agenda may have work.
    #[inline(always)]
    pub fn has_agenda(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Takes work off the agenda: a machine, with its columns put in `fresh`.
    #[inline(always)]
    pub fn take_finished(&mut self, fresh: &mut [Word]) -> Option<Machine> {
        let width = self.width();
        while self.has_agenda() {
            let mut entries = entry::each_mut(self.words.get_mut(self.pending.start..)?, width);
            let (head, finished) = entries.next()?;
            self.pending.start += 1 + width;
            if self.pending.is_empty() {
                self.pending = NOTHING;
            }
            if *head & FINISHED != 0 && bits::take_new(fresh, finished, entries.next()?.1, width) {
                return Some(Machine(entry::lower_half(*head)));
            }
        }
        None
    }

    /// Whether the agenda has a machine that finishes from `column`.
    pub fn has_finished(&self, column: usize) -> bool {
        entry::each(self.lower(), self.width())
            .any(|(head, starts)| head & FINISHED != 0 && bits::contains(starts, column))
    }

    pub fn clear_agenda(&mut self) {
        let width = self.width();
        for (head, starts) in entry::each_mut(self.lower_mut(), width) {
            if !is_row(*head) {
                bits::clear(starts, width);
            }
        }
    }
}

#[inline(always)]
fn write(entry: &mut [Word], width: usize, head: Word, starts: &[Word]) {
    if let [place, set @ ..] = entry {
        *place = head;
        bits::assign(set, starts, width);
    }
}

/// Adds `starts` to the one of `entries` that has this `head`, if any, and tells where it is.
#[inline(always)]
fn unite(entries: &mut [Word], width: usize, head: Word, starts: &[Word]) -> Option<usize> {
    let mut at = 0;
    for (known_head, known) in entry::each_mut(entries, width) {
        if *known_head == head {
            bits::union(known, starts, width);
            return Some(at);
        }
        at += 1 + width;
    }
    None
}
