//! The heart of CYK: for `R → Q M`, give `R` the stored starts of `Q` at each start of `M`.

use super::chart::{Chart, each_item, sizes};
use crate::bits::{self, Word};
use crate::cyk::storage::{List, Sizes, Source};
use crate::table::{CallId, Class, Machine, State};

/// Which items finish their machine.
#[derive(Clone, Copy)]
pub enum Finishing {
    /// Those for which it is of use before this class.
    Before(Class),
    /// Those that can now.
    Now,
    /// All of them, as they may some day. What this does not reach is garbage.
    Ever,
}

/// Takes `len` words off the front of `scratch`.
#[inline(always)]
pub fn take<'a>(scratch: &mut &'a mut [Word], len: usize) -> &'a mut [Word] {
    let taken;
    (taken, *scratch) = core::mem::take(scratch)
        .split_at_mut_checked(len)
        .unwrap_or_default();
    taken
}

pub struct Completion<'a> {
    finishing: Finishing,
    /// For each machine, the slots from which it finishes.
    finished: &'a mut [Word],
    /// The part of `finished` whose callers have been resumed.
    handled: &'a mut [Word],
    /// The slots that are being handled.
    fresh: &'a mut [Word],
    /// For each call, the starts of the item that resumes after it.
    resumed: &'a mut [Word],
}

impl<'a> Completion<'a> {
    #[inline(always)]
    pub fn new<S: Source>(source: &S, scratch: &mut &'a mut [Word], finishing: Finishing) -> Self {
        let sizes = sizes(source);
        Self {
            finishing,
            finished: take(scratch, sizes.machines * sizes.set),
            handled: take(scratch, sizes.machines * sizes.set),
            fresh: take(scratch, sizes.set),
            resumed: take(scratch, sizes.column),
        }
    }

    pub fn restart(&mut self, finishing: Finishing) {
        self.finishing = finishing;
        self.finished.fill(0);
        self.handled.fill(0);
        self.resumed.fill(0);
    }

    /// The machine that an item in `state` finishes, if any does and has callers.
    #[inline(always)]
    fn finishes<S: Source>(&self, source: &S, state: State) -> Option<Machine> {
        let table = source.table();
        let finishes = match self.finishing {
            Finishing::Before(class) => table.finishes_before(state, class),
            Finishing::Now => table.is_final(state),
            Finishing::Ever => true,
        };
        finishes
            .then(|| table.owner(state))
            .filter(|&machine| machine != Machine::ROOT)
    }

    /// Considers an item, and tells whether it finishes.
    #[inline(always)]
    pub fn add<S: Source>(&mut self, source: &S, state: State, starts: &[Word]) -> bool {
        let Some(machine) = self.finishes(source, state) else {
            return false;
        };
        let set = sizes(source).set;
        bits::union(bits::row_mut(self.finished, machine.0, set), starts, set);
        true
    }

    /// Resumes the callers of all that has finished, and theirs if they finish too.
    pub fn close<S: Source>(&mut self, source: &S, columns: &[Word]) {
        let Sizes { set, machines, .. } = sizes(source);
        let mut again = true;
        while core::mem::take(&mut again) {
            for machine in 1..machines {
                let finished = bits::row(self.finished, machine, set);
                let handled = bits::row_mut(self.handled, machine, set);
                if bits::take_new(self.fresh, finished, handled, set) {
                    again |= self.resume(source, Machine(machine), columns);
                }
            }
        }
    }

    /// Resumes the callers of `machine` in the `fresh` slots. Tells whether any finishes.
    #[inline(always)]
    fn resume<S: Source>(&mut self, source: &S, machine: Machine, columns: &[Word]) -> bool {
        let (table, Sizes { set, column, .. }) = (source.table(), sizes(source));
        let mut any_finishes = false;
        for call in table.callers(machine) {
            let resume = table.call(call).resume;
            let finishes = self.finishes(source, resume);
            if let (Finishing::Before(class), None) = (self.finishing, finishes)
                && table.is_miss(table.cell(resume, class))
            {
                continue;
            }
            let (Some(starts), Some(slots), Some(stored)) = (
                bits::row_mut(self.resumed, call.0, set).get_mut(..set),
                self.fresh.get(..set),
                columns.get(call.0 * set..),
            ) else {
                continue;
            };
            bits::gather(starts, stored, slots, column);
            if let Some(caller) = finishes {
                bits::union(bits::row_mut(self.finished, caller.0, set), starts, set);
                any_finishes = true;
            }
        }
        any_finishes
    }

    /// The items that [`close`](Self::close) resumed.
    #[inline(always)]
    pub fn resumed<S: Source>(&self, source: &S) -> impl Iterator<Item = (State, &[Word])> {
        each_caller(source, self.resumed)
    }

    /// Whether some machine finishes from `slot`.
    pub fn reaches<S: Source>(&self, source: &S, slot: usize) -> bool {
        let sizes = sizes(source);
        (1..sizes.machines)
            .any(|machine| bits::contains(bits::row(self.finished, machine, sizes.set), slot))
    }
}

/// The resume state and the starts of each call that is made in `column`.
#[inline(always)]
pub fn each_caller<'a, S: Source>(
    source: &S,
    column: &'a [Word],
) -> impl Iterator<Item = (State, &'a [Word])> {
    (0..source.table().calls.len()).filter_map(move |call| {
        let starts = bits::row(column, call, sizes(source).set);
        (!bits::is_empty(starts)).then(|| (source.table().call(CallId(call)).resume, starts))
    })
}

/// Shows `visit` the live and resumed states, and tells whether machine 0 can finish in one.
/// `lone` is the state of the chart's item if it has just one.
pub fn survey<S: Source>(
    chart: &Chart<S>,
    source: &S,
    lone: State,
    visit: &mut dyn FnMut(State),
) -> bool {
    let table = source.table();
    let mut is_sentence = false;
    let mut visit = |state| {
        is_sentence |= table.is_final(state) && table.owner(state) == Machine::ROOT;
        visit(state);
    };
    let mut scratch = source.scratch();
    let mut completion = Completion::new(source, &mut scratch.as_mut(), Finishing::Now);
    for (stored, starts) in each_item(chart.items.view(), sizes(source).set) {
        let state = if chart.is_crowded(source) {
            stored
        } else {
            lone
        };
        completion.add(source, state, starts);
        visit(state);
    }
    completion.close(source, chart.columns.view());
    completion
        .resumed(source)
        .for_each(|(state, _)| visit(state));
    is_sentence
}
