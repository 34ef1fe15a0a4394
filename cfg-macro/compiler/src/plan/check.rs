//! The pipeline for `check` and `Recognizer`, in which any rule may be compiled away.

use crate::automaton::calls::Calls;
use crate::automaton::network::{Linked, Network};
use crate::automaton::{Automaton, MachineId};
use crate::automaton::{empty_rules, lower};
use crate::budget::{Budget, TooLarge};
use crate::grammar::{Grammar, RuleId};
use crate::table::Table;
use crate::table::actions::Actions;
use crate::{cnf, shrink};

/// A grammar compiled for validation.
pub struct Check {
    /// What the kernel runs.
    pub table: Table,
    /// What each of the grammar's rules came to, unless the start rule does not need it.
    pub costs: Vec<Cost>,
    linked: Linked,
}

/// What a rule came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    /// The rule.
    pub rule: RuleId,
    /// The states in one copy of it, with all that was inlined into it and split off it.
    pub states: usize,
    /// Whether it takes a slot at run time, because it nests or was too large to inline.
    pub called: bool,
}

impl Check {
    /// Compiles `grammar`, whose start rule must derive something.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, TooLarge> {
        /// What it is worth in flash to be rid of a chart, which takes kilobytes of RAM.
        const CHART_WORTH: usize = 16 * 1024;
        let check = budget.fit(
            |budget| Self::within(grammar, budget),
            |check| check.table.bytes(),
        )?;
        // Counts that were just over budget make choices where the grammar has none.
        let Table { forks, calls, .. } = &check.table;
        let bytes = check.table.bytes();
        if budget == Budget::NORMAL
            && !(forks.is_empty() || calls.is_empty())
            && bytes <= 2 * CHART_WORTH
            && let Ok(larger) = Self::within(grammar, Budget::GENEROUS)
            && larger.table.forks.is_empty()
            && larger.table.bytes() <= bytes + CHART_WORTH
        {
            return Ok(larger);
        }
        Ok(check)
    }

    /// One attempt, with no retry at another budget.
    pub(crate) fn within(grammar: &Grammar, budget: Budget) -> Result<Self, TooLarge> {
        let mut network = lower::lower(grammar, &[grammar.start], budget)?;
        let start = MachineId(grammar.start.0);
        let cores = shrink::shrink(&mut network, &[start], &[], budget);
        let mut costs: Vec<Cost> = (grammar.ids().zip(&network.machines))
            .map(|(rule, machine)| Cost {
                rule,
                states: if machine.is_never() {
                    0
                } else {
                    machine.states.len()
                },
                called: false,
            })
            .collect();
        for &(core, shell) in &cores {
            if let Some(cost) = costs.get_mut(shell.0) {
                cost.states += network[core].states.len();
            }
        }
        let (linked, mut actions) = link(network, start, budget)?;
        for &source in &linked.sources[1..] {
            let shell = cores
                .iter()
                .find(|core| core.0 == source)
                .map_or(source, |core| core.1);
            if let Some(cost) = costs.get_mut(shell.0) {
                cost.called = true;
            }
        }
        costs.retain(|cost| cost.states > 0);

        let calls = Calls::new(&linked);
        let is_bounded = !actions.has_forks() && !calls.is_recursive.contains(&true);
        if is_bounded {
            costs.iter_mut().for_each(|cost| cost.called = false);
        } else {
            actions.limit_to_one_call_per_byte(&linked);
        }
        Ok(Self {
            table: Table {
                depth: is_bounded.then_some(calls.depth as usize - 1),
                ..Table::new(&linked, &actions, budget)?
            },
            costs,
            linked,
        })
    }

    /// The grammar that the table encodes, in strict Chomsky Normal Form.
    pub fn cnf(&self) -> Grammar {
        cnf::write_out(&self.linked)
    }
}

/// Machine 0 is a copy of `start`, which saves a slot. But if `start` is called too, a chart would
/// hold each item twice, so there machine 0 only calls it.
fn link(
    mut network: Network,
    start: MachineId,
    budget: Budget,
) -> Result<(Linked, Actions), TooLarge> {
    let behind = |network: Network, top: MachineId| {
        let linked = empty_rules::remove(network, top, budget)?;
        Actions::new(&linked).map(|actions| (linked, actions))
    };
    let (linked, actions) = behind(network.clone(), start)?;
    if actions.has_forks() && linked.sources.contains(&start) {
        let caller = network.add(Automaton::calling(start));
        return behind(network, caller);
    }
    Ok((linked, actions))
}
