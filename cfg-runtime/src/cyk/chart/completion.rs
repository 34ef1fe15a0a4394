//! The heart of CYK: for `R → Q M`, give `R` the stored starts of `Q` at each start of `M`.

use super::columns::Columns;
use super::workspace::Workspace;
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
        finishes
            .then(|| table.owner(state))
            .filter(|&machine| machine != Machine::ROOT)
    }

    /// Whether an item in `state` has nothing to give, whatever its starts.
    #[inline(always)]
    fn ignores<S: Config>(self, config: &S, state: State) -> bool {
        let table = config.table();
        matches!(self, Self::Step(class)
            if table.is_miss(table.cell(state, class)) && self.finished(config, state).is_none())
    }
}

/// Two sets for [`Workspace::complete`].
pub struct Temporaries<'a> {
    /// The columns whose callers are being resumed.
    fresh: &'a mut [Word],
    /// The union of one call's rows in them.
    pub sum: &'a mut [Word],
}

/// Divides `scratch` up.
#[inline(always)]
pub fn lay_out<'a, S: Config>(
    config: &'a S,
    scratch: &'a mut [Word],
    width: usize,
) -> Option<(Temporaries<'a>, Workspace<'a, S>)> {
    let (fresh, scratch) = scratch.split_at_mut_checked(width)?;
    let (sum, scratch) = scratch.split_at_mut_checked(width)?;
    let workspace = Workspace::new(config, scratch, width);
    Some((Temporaries { fresh, sum }, workspace))
}

impl<S: Config> Workspace<'_, S> {
    /// Does with a live or resumed item what the `goal` asks, and puts its machine on the agenda.
    pub fn consider(&mut self, goal: Goal, state: State, starts: &[Word]) {
        match goal {
            Goal::Step(class) => self.advance(state, class, starts, 0),
            Goal::Survey => self.add_item(state, &[], 0),
            Goal::Liveness => {}
        }
        if let Some(machine) = goal.finished(self.config, state) {
            self.add_finished(machine, starts);
        }
    }

    /// Makes every move of an item.
    #[inline(always)]
    pub fn advance(&mut self, state: State, class: Class, starts: &[Word], here: Word) {
        for step in self.config.table().moves(state, class) {
            match step {
                Move::Shift(target) => self.add_item(target, starts, here),
                Move::Call(call) => self.add_row(call, starts, here),
            }
        }
    }

    /// Resumes the callers of all that is on the agenda, and theirs if they finish too.
    pub fn complete(
        &mut self,
        goal: Goal,
        columns: &Columns<'_, S>,
        temporaries: &mut Temporaries,
    ) {
        /// Up to this many columns, it is quicker to resume each row than to try each call.
        const FEW: usize = 3;
        let (config, width) = (self.config, self.width());
        let table = config.table();
        let (Some(fresh), Some(sum)) = (
            temporaries.fresh.get_mut(..width),
            temporaries.sum.get_mut(..width),
        ) else {
            return;
        };
        while let Some(machine) = self.take_finished(fresh) {
            let calls = table.calls_of(machine);
            if bits::members(fresh).nth(FEW).is_none() {
                columns.each_row(fresh, calls, |call, starts| {
                    self.consider(goal, table.call(call).resume, starts);
                });
                continue;
            }
            for call in calls.map(CallId) {
                let resume = table.call(call).resume;
                if !goal.ignores(config, resume) {
                    sum.fill(0);
                    columns.gather(sum, fresh, call);
                    if !bits::is_empty(sum) {
                        self.consider(goal, resume, sum);
                    }
                }
            }
        }
    }
}
