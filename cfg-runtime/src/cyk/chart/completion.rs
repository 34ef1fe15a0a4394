//! The heart of CYK: for `R → Q M`, give `R` the stored starts of `Q` at each start of `M`.

use super::columns::Columns;
use super::layout::Layout;
use super::workspace::{Temporaries, Workspace};
use crate::bits::{self, Word};
use crate::cyk::storage::Config;
use crate::table::{CallId, Class, Machine, Move, State};

/// Why items are followed back to their callers.
#[derive(Clone, Copy)]
pub enum Goal {
    /// To take a byte of this class. An item finishes if that is of use before it.
    Step(Class),
    /// To list the live states. An item finishes if it can now.
    Survey,
    /// To find the columns that are still needed. Every item finishes, as it may some day.
    Liveness,
}

impl Goal {
    /// The machine that an item in `state` finishes, if it does and the machine has callers.
    #[inline(always)]
    pub fn finished<S: Config>(self, config: &S, state: State) -> Option<Machine> {
        let table = config.table();
        let finishes = match self {
            Self::Step(class) => table.finishes_before(state, class),
            Self::Survey => table.is_final(state),
            Self::Liveness => true,
        };
        match finishes {
            true => Some(table.owner(state)).filter(|&machine| machine != Machine::ROOT),
            false => None,
        }
    }

    /// Whether an item in `state` has nothing to give, whatever its starts.
    #[inline(always)]
    fn ignores<S: Config>(self, config: &S, state: State) -> bool {
        let table = config.table();
        matches!(self, Self::Step(class)
            if !table.has_move(table.cell(state, class)) && self.finished(config, state).is_none())
    }
}

impl<S: Config, L: Layout> Workspace<'_, S, L> {
    /// Does with a live or resumed item what the `goal` asks.
    #[inline(always)]
    pub fn consider(&mut self, goal: Goal, state: State, starts: &[Word]) {
        match goal {
            Goal::Step(class) => self.advance(state, class, starts),
            _ => self.note(goal, state, starts),
        }
    }

    /// Makes every move of an item, and puts its machine on the agenda if it finishes.
    #[inline(never)]
    pub fn advance(&mut self, state: State, class: Class, starts: &[Word]) {
        let table = self.config.table();
        let Some(starts) = starts.get(..self.width()) else {
            return;
        };
        let cell = table.cell(state, class);
        if let Some(target) = table.only_shift(state, cell) {
            return self.add_item(target, starts);
        }
        for step in table.moves_in(state, cell) {
            match step {
                Move::Shift(target) => self.add_item(target, starts),
                Move::Call(call) => self.add_row(call, starts),
            }
        }
        if table.is_final(state) && table.only_call(cell).is_none() {
            let machine = table.owner(state);
            if machine != Machine::ROOT {
                self.add_finished(machine, starts);
            }
        }
    }

    /// Lists an item for a survey, and puts its machine on the agenda if it finishes.
    #[inline(never)]
    fn note(&mut self, goal: Goal, state: State, starts: &[Word]) {
        if matches!(goal, Goal::Survey) {
            self.add_item(state, starts);
        }
        if let Some(machine) = goal.finished(self.config, state) {
            self.add_finished(machine, starts);
        }
    }

    /// Resumes the callers of all that is on the agenda, and theirs if they finish too.
    pub fn complete(
        &mut self,
        goal: Goal,
        columns: &Columns<'_, S, L>,
        temporaries: &mut Temporaries,
    ) {
        let (config, width) = (self.config, self.width());
        let table = config.table();
        let (Some(fresh), Some(starts)) = (
            temporaries.fresh.get_mut(..width),
            temporaries.starts.get_mut(..width),
        ) else {
            return;
        };
        while let Some(machine) = self.take_finished(fresh) {
            let calls = table.calls_of(machine);
            // One column has few rows in use, so that is quicker than to try each call.
            if let Some(column) = bits::only_member(fresh) {
                columns.each_row(
                    column,
                    calls,
                    #[inline(always)]
                    |call, starts| self.consider(goal, table.call(call).resume, starts),
                );
                continue;
            }
            for call in calls {
                let resume = table.call(CallId(call)).resume;
                if !goal.ignores(config, resume) {
                    bits::clear(starts, width);
                    columns.gather(starts, fresh, CallId(call));
                    if !bits::is_empty(starts) {
                        self.consider(goal, resume, starts);
                    }
                }
            }
        }
    }
}
