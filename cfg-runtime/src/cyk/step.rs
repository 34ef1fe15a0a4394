//! One byte through the chart: finish machines, start others, shift, and find the new column a slot.

use super::Stuck;
use super::chart::{Chart, each_item, each_item_mut, sizes, state_of};
use super::completion::{Completion, Finishing, each_caller, take};
use crate::bits::{self, WORD_BITS, Word};
use crate::cyk::storage::{List, Source};
use crate::table::{CallId, Class, Machine, Move, State};

/// Marks an item that starts at this byte, until the new column has a slot.
const STARTS_HERE: Word = 1 << 16;

/// Takes a byte of `class` and returns a live state. Changes nothing unless it succeeds.
#[inline(never)]
pub fn step<S: Source>(chart: &mut Chart<S>, source: &S, class: Class) -> Result<State, Stuck> {
    let sizes = sizes(source);
    let mut scratch = source.scratch();
    let scratch = &mut scratch.as_mut();
    let mut completion = Completion::new(source, scratch, Finishing::Before(class));
    let mut next = Next {
        class,
        items: take(scratch, sizes.items),
        len: 0,
        column: take(scratch, sizes.column),
        made: take(scratch, sizes.call_flags),
        made_at_entry: take(scratch, sizes.call_flags),
    };

    let mut any_finishes = false;
    for (state, starts) in each_item(chart.items.view(), sizes.set) {
        any_finishes |= completion.add(source, state, starts);
        next.advance(source, state, Some(starts));
    }
    if any_finishes {
        completion.close(source, chart.columns.view());
        for (state, starts) in completion.resumed(source) {
            next.advance(source, state, Some(starts));
        }
    }
    let opens = !bits::is_empty(next.made);
    if opens {
        next.start_callees(source);
    }
    next.items = take(&mut next.items, next.len);
    let first = state_of(*next.items.first().ok_or(Stuck::NoMove)?);

    let mut slots = next.slots_referred_to(source, chart.slots(source));
    if opens && !next.shares_slot(source, chart, slots) {
        if slots == source.capacity() {
            slots = next.compact(source, chart, &mut completion)?;
        }
        next.settle(source, slots);
        chart.columns.keep(slots * sizes.column);
        chart.columns.append(next.column);
        slots += 1;
    }
    chart.columns.keep(slots * sizes.column);
    chart.items.keep(0);
    chart.items.append(next.items);
    Ok(first)
}

/// What the chart gains from one byte.
struct Next<'a> {
    class: Class,
    items: &'a mut [Word],
    /// The words of `items` in use.
    len: usize,
    column: &'a mut [Word],
    /// The calls made at this byte.
    made: &'a mut [Word],
    /// Those made by a machine that itself starts at this byte.
    made_at_entry: &'a mut [Word],
}

impl Next<'_> {
    /// Makes every move of an item. It has no `starts` yet if it starts at this byte.
    fn advance<S: Source>(&mut self, source: &S, state: State, starts: Option<&[Word]>) {
        let (table, set) = (source.table(), sizes(source).set);
        for step in table.moves(state, self.class) {
            match (step, starts) {
                (Move::Shift(target), _) => {
                    let mut end = 0;
                    let mut items = each_item_mut(self.items, set);
                    let Some((head, known)) = items.find(|(head, _)| {
                        end += 1 + set;
                        end > self.len || state_of(**head) == target
                    }) else {
                        continue;
                    };
                    self.len = self.len.max(end);
                    *head |= target.0 as Word;
                    match starts {
                        Some(starts) => bits::union(known, starts, set),
                        None => *head |= STARTS_HERE,
                    }
                }
                (Move::Call(call), Some(starts)) => {
                    bits::insert(self.made, call.0);
                    bits::union(bits::row_mut(self.column, call.0, set), starts, set);
                }
                (Move::Call(call), None) => {
                    if bits::insert(self.made_at_entry, call.0) {
                        bits::insert(self.made, call.0);
                    }
                }
            }
        }
    }

    /// Starts each machine that is called, and those that they call first.
    fn start_callees<S: Source>(&mut self, source: &S) {
        let table = source.table();
        let mut index = 0;
        // `made` is the list of work: each call enters it at most twice.
        while let Some(word) = self.made.get_mut(index) {
            let Some(bit) = bits::ones(*word).next() else {
                index += 1;
                continue;
            };
            *word &= *word - 1;
            self.advance(
                source,
                table.call(CallId(index * WORD_BITS + bit)).entry,
                None,
            );
            index = 0;
        }
    }

    /// Columns refer only downwards, so every slot from this one up is free. `slots` are in use.
    #[inline(always)]
    fn slots_referred_to<S: Source>(&self, source: &S, slots: usize) -> usize {
        let (table, set) = (source.table(), sizes(source).set);
        for word in (0..slots.div_ceil(WORD_BITS)).rev() {
            let mut referred = 0;
            let mut refer = |state: State, starts: &[Word]| {
                if word > 0 || table.owner(state) != Machine::ROOT {
                    referred |= starts.get(word).copied().unwrap_or(0);
                }
            };
            each_item(self.items, set).for_each(|(state, starts)| refer(state, starts));
            for call in 0..table.calls.len() {
                refer(
                    table.call(CallId(call)).resume,
                    bits::row(self.column, call, set),
                );
            }
            if referred != 0 {
                return (word + 1) * WORD_BITS - referred.leading_zeros() as usize;
            }
        }
        0
    }

    /// Uses the top slot again if the new column would be a copy of its own. Then a run of bytes
    /// at each of which a rule may start takes one slot.
    #[inline(always)]
    fn shares_slot<S: Source>(&mut self, source: &S, chart: &Chart<S>, slots: usize) -> bool {
        let sizes = sizes(source);
        let Some(top) = slots.checked_sub(1) else {
            return false;
        };
        let old = bits::row(chart.columns.view(), top, sizes.column);
        let same = (0..source.table().calls.len()).all(|call| {
            let own_bit = Word::from(bits::contains(self.made_at_entry, call)) << (top % WORD_BITS);
            let new = bits::row(self.column, call, sizes.set).iter();
            let mut pairs = new.zip(bits::row(old, call, sizes.set)).enumerate();
            pairs.all(|(word, (new, old))| {
                *old == new | if word == top / WORD_BITS { own_bit } else { 0 }
            })
        });
        if same {
            self.settle(source, top);
        }
        same
    }

    /// Deletes the slots that no item can return to, and tells how many are left.
    #[cold]
    fn compact<S: Source>(
        &mut self,
        source: &S,
        chart: &mut Chart<S>,
        completion: &mut Completion<'_>,
    ) -> Result<usize, Stuck> {
        completion.restart(Finishing::Ever);
        let items = each_item(self.items, sizes(source).set);
        for (state, starts) in items.chain(each_caller(source, self.column)) {
            completion.add(source, state, starts);
        }
        completion.close(source, chart.columns.view());
        for slot in (0..source.capacity()).rev() {
            if !completion.reaches(source, slot) {
                chart.delete_slot(source, slot, self.column, self.items);
            }
        }
        Some(chart.slots(source))
            .filter(|&slots| slots < source.capacity())
            .ok_or(Stuck::Full)
    }

    /// Gives `slot` to all that starts at this byte.
    fn settle<S: Source>(&mut self, source: &S, slot: usize) {
        let set = sizes(source).set;
        for (head, starts) in each_item_mut(self.items, set) {
            if *head & STARTS_HERE != 0 {
                *head &= !STARTS_HERE;
                bits::insert(starts, slot);
            }
        }
        for (index, &word) in self.made_at_entry.iter().enumerate() {
            for bit in bits::ones(word) {
                bits::insert(
                    bits::row_mut(self.column, index * WORD_BITS + bit, set),
                    slot,
                );
            }
        }
    }
}
