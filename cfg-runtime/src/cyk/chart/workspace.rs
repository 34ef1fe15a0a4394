//! What a step builds before it changes the chart, in two lists that grow towards each other.
//!
//! The lower list has the rows of the new column and the *agenda*: for each machine that finishes,
//! the columns from which it does, and then those of them whose callers have been resumed. The
//! upper list has the next items.

use super::entry::{self, HALF, call_of};
use super::{grid, is_pooled};
use crate::bits::{self, Word};
use crate::cyk::storage::Config;
use crate::table::{CallId, Machine, State};

/// Marks an entry whose set is to have the new column too, once that has a number.
pub const STARTS_HERE: Word = 1 << HALF;
/// Marks the first of a machine's two entries in the agenda.
const FINISHED: Word = 2 << HALF;
/// The head of the second.
const RESUMED: Word = 4 << HALF;

pub struct Workspace<'a, S> {
    pub config: &'a S,
    words: &'a mut [Word],
    /// The end of the lower list.
    low: usize,
    /// The start of the upper list.
    high: usize,
    pooled_width: usize,
    /// Whether an entry was dropped for lack of room. Then nothing here is of use.
    pub overflowed: bool,
}

/// Whether the entry of the lower list with this `head` is a row.
#[inline(always)]
pub fn is_row(head: Word) -> bool {
    head < FINISHED
}

impl<'a, S: Config> Workspace<'a, S> {
    #[inline(always)]
    pub fn new(config: &'a S, words: &'a mut [Word], width: usize) -> Self {
        Self {
            config,
            low: 0,
            high: words.len(),
            words,
            pooled_width: width,
            overflowed: false,
        }
    }

    /// The words in a set. In a grid this is a constant, so loops over sets are unrolled.
    #[inline(always)]
    pub fn width(&self) -> usize {
        match is_pooled(self.config) {
            true => self.pooled_width,
            false => grid::width(self.config),
        }
    }

    /// The words in each list.
    #[inline(always)]
    pub fn lens(&self) -> (usize, usize) {
        (self.low, self.words.len() - self.high)
    }

    #[inline(always)]
    pub fn lower(&self) -> &[Word] {
        self.words.get(..self.low).unwrap_or_default()
    }

    #[inline(always)]
    pub fn lower_mut(&mut self) -> &mut [Word] {
        self.words.get_mut(..self.low).unwrap_or_default()
    }

    #[inline(always)]
    pub fn items(&self) -> &[Word] {
        self.words.get(self.high..).unwrap_or_default()
    }

    #[inline(always)]
    pub fn items_mut(&mut self) -> &mut [Word] {
        self.words.get_mut(self.high..).unwrap_or_default()
    }

    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = (Word, &[Word])> {
        entry::each(self.lower(), self.width()).filter(|row| is_row(row.0))
    }

    /// The state in which the item that makes the call of the row with this `head` goes on.
    #[inline(always)]
    pub fn resume_state(&self, head: Word) -> State {
        self.config.table().call(call_of(head)).resume
    }

    /// Adds `starts`, and `here`, which is 0 or [`STARTS_HERE`], to the next item in `state`.
    #[inline(always)]
    pub fn add_item(&mut self, state: State, starts: &[Word], here: Word) {
        let (key, width) = (state.0 as Word, self.width());
        if !unite(self.items_mut(), width, key, starts, here) && self.has_room(1 + width) {
            self.high -= 1 + width;
            self.write(self.high, key | here, starts);
        }
    }

    /// The same for the row of `call`.
    #[inline(always)]
    pub fn add_row(&mut self, call: CallId, starts: &[Word], here: Word) {
        let (key, width) = (call.0 as Word, self.width());
        if !unite(self.lower_mut(), width, key, starts, here) && self.has_room(1 + width) {
            self.write(self.low, key | here, starts);
            self.low += 1 + width;
        }
    }

    /// Notes that `machine` finishes from the columns in `starts`.
    #[inline(always)]
    pub fn add_finished(&mut self, machine: Machine, starts: &[Word]) {
        let (key, width) = (FINISHED | machine.0 as Word, self.width());
        if !unite(self.lower_mut(), width, key, starts, 0) && self.has_room(2 * (1 + width)) {
            self.write(self.low, key, starts);
            self.write(self.low + 1 + width, RESUMED, &[]);
            self.low += 2 * (1 + width);
        }
    }

    /// Takes work off the agenda: a machine, with its columns put in `fresh`.
    #[inline(always)]
    pub fn take_finished(&mut self, fresh: &mut [Word]) -> Option<Machine> {
        let width = self.width();
        let mut entries = entry::each_mut(self.lower_mut(), width);
        loop {
            let (head, finished) = entries.find(|it| *it.0 & FINISHED != 0)?;
            if bits::take_new(fresh, finished, entries.next()?.1, width) {
                return Some(Machine(entry::lower_half(*head)));
            }
        }
    }

    /// Whether the agenda has a machine that finishes from `column`.
    pub fn has_finished(&self, column: usize) -> bool {
        entry::each(self.lower(), self.width())
            .any(|(head, starts)| head & FINISHED != 0 && bits::contains(starts, column))
    }

    pub fn clear_agenda(&mut self) {
        let width = self.width();
        let agenda = entry::each_mut(self.lower_mut(), width).filter(|it| !is_row(*it.0));
        agenda.for_each(|(_, starts)| starts.fill(0));
    }

    #[inline(always)]
    fn has_room(&mut self, words: usize) -> bool {
        self.overflowed |= self.high - self.low < words;
        !self.overflowed
    }

    /// An empty slice of `starts` stands for the empty set.
    #[inline(always)]
    fn write(&mut self, at: usize, head: Word, starts: &[Word]) {
        let width = self.width();
        if let Some([place, set @ ..]) = self.words.get_mut(at..) {
            *place = head;
            bits::assign(set, starts, width);
        }
    }
}

/// Adds to the one of `entries` that has this `key`, and tells whether there is one.
#[inline(always)]
fn unite(entries: &mut [Word], width: usize, key: Word, starts: &[Word], here: Word) -> bool {
    let mut entries = entry::each_mut(entries, width);
    let Some((head, known)) = entries.find(|it| *it.0 & !STARTS_HERE == key) else {
        return false;
    };
    *head |= here;
    bits::union(known, starts, width);
    true
}
