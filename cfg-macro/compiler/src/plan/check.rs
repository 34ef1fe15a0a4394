//! The pipeline for `check` and `Recognizer`, in which any rule may be compiled away.

mod register;

use crate::automaton::network::Network;
use crate::automaton::{Automaton, MachineId, empty_rules, lower};
use crate::budget::{Budget, TooLarge};
use crate::cnf::Cnf;
use crate::counting::signals::{self, Selection, Signals};
use crate::counting::{self, Obstacle};
use crate::grammar::rewrite::Refusal;
use crate::grammar::{Grammar, RuleId};
use crate::shrink::{self, Opening};
use crate::table::{Lookups, Table};

/// A grammar compiled for validation.
pub struct Check {
    /// What the kernel runs.
    pub table: Table,
    /// If that counts repetitions in its register, the table that has rules for them instead.
    pub written_out: Option<Table>,
    /// The cost of each rule that the start rule needs.
    pub costs: Vec<Cost>,
    /// The table before it was laid out.
    pub(crate) lookups: Lookups,
    /// The rule that each of its machines is, or was split off.
    pub(crate) machine_rules: Vec<Option<RuleId>>,
}

/// What a rule costs in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    /// The rule.
    pub rule: RuleId,
    /// The states in one copy of it, with all that was inlined into it and split off it.
    pub states: usize,
    /// Whether it takes capacity at run time, because it nests or was too large to inline.
    pub called: bool,
}

impl Check {
    /// Compiles `grammar`, whose start rule must derive something.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, Refusal> {
        let written_out = Self::fitted(grammar, budget);
        match register::if_smaller(grammar, budget, written_out.as_ref().ok()) {
            Some(counting) => Ok(Self {
                written_out: written_out.ok().map(|check| check.table),
                ..counting
            }),
            None => written_out.map_err(|obstacle| obstacle.explain(grammar)),
        }
    }

    /// For `#[fast]`: the same rules in rows that are whole, and indexed by byte if that is not too large.
    #[must_use]
    pub fn for_speed(mut self) -> Self {
        const MOST_BYTES: usize = 64 * 1024;
        self.table = self
            .lookups
            .encode_for_speed(MOST_BYTES)
            .unwrap_or(self.table);
        self
    }

    /// One attempt, with no retry at another budget.
    pub(crate) fn within(grammar: &Grammar, budget: Budget) -> Result<Self, Refusal> {
        Self::attempt(grammar, budget, &Selection::NONE, Opening::InCore)
            .map_err(|it| it.explain(grammar))
    }

    /// At the budget that suits a microcontroller best, with every constant count written out.
    fn fitted(grammar: &Grammar, budget: Budget) -> Result<Self, Obstacle> {
        /// The flash that it is worth spending to avoid a chart, which takes kilobytes of RAM.
        const CHART_WORTH: usize = 16 * 1024;
        let attempt = |budget| Self::attempt(grammar, budget, &Selection::NONE, Opening::InCore);
        let bytes = |check: &Result<Self, _>| check.as_ref().map_or(0, |it| it.table.bytes());
        // A smaller budget leaves more choices open, which says nothing about the grammar.
        let fitting = |smaller| match attempt(smaller) {
            Err(obstacle) if smaller != budget || matches!(obstacle, Obstacle::TooLarge) => {
                Err(TooLarge)
            }
            result => Ok(result),
        };
        let check = budget.fit(fitting, bytes)?;
        // Counts that were just over budget make choices where the grammar has none.
        let has_chart =
            |Self { table, .. }: &Self| !(table.forks.is_empty() || table.calls.is_empty());
        if budget == Budget::NORMAL
            && check.as_ref().map_or(true, has_chart)
            && bytes(&check) <= 2 * CHART_WORTH
            && let Ok(larger) = attempt(Budget::GENEROUS)
            && larger.table.forks.is_empty()
            && (check.is_err() || larger.table.bytes() <= bytes(&check) + CHART_WORTH)
        {
            return Ok(larger);
        }
        // So do rules that nest and open with the same byte.
        if check.as_ref().map_or(true, has_chart)
            && budget != Budget::ZERO
            && bytes(&check) <= CHART_WORTH
            && let Ok(later) = Self::attempt(grammar, budget, &Selection::NONE, Opening::InShell)
            && later.table.forks.is_empty()
            && (check.is_err() || later.table.bytes() <= bytes(&check))
        {
            return Ok(later);
        }
        check
    }

    /// Runs every stage once, counting the `selected` repetitions in the register.
    fn attempt(
        written: &Grammar,
        budget: Budget,
        selected: &Selection,
        opening: Opening,
    ) -> Result<Self, Obstacle> {
        let (marked, signals) = signals::insert(written, selected).unzip();
        let (grammar, signals) = (
            marked.as_ref().unwrap_or(written),
            signals.unwrap_or_default(),
        );
        let mut network = lower::lower(grammar, &[grammar.start], budget)?;
        let start = MachineId(grammar.start.0);
        let cores =
            shrink::shrink_with(&mut network, &[start], &signals.machines(), budget, opening);
        let mut costs = costs(written, &network, &cores);
        let mut lookups = normalise(network, start, &signals, budget)?;
        let table = lookups.encode(budget)?;
        let rule_of = |&source: &MachineId| {
            let shell = cores.iter().find(|core| core.0 == source);
            Some(costs.get(shell.map_or(source, |core| core.1).0)?.rule)
        };
        let mut machine_rules: Vec<_> = lookups.linked.sources.iter().map(rule_of).collect();
        machine_rules[0] = Some(grammar.start);
        for rule in machine_rules[1..].iter().flatten() {
            costs[rule.0].called = table.depth.is_none();
        }
        costs.retain(|cost| cost.states > 0);
        Ok(Self {
            table,
            written_out: None,
            costs,
            lookups,
            machine_rules,
        })
    }
}

/// For each rule of `grammar`, its states and those of the `cores` that were split off it.
fn costs(grammar: &Grammar, network: &Network, cores: &[(MachineId, MachineId)]) -> Vec<Cost> {
    let cost = |(rule, machine): (RuleId, &Automaton)| Cost {
        rule,
        states: if machine.is_never() {
            0
        } else {
            machine.states.len()
        },
        called: false,
    };
    let mut costs: Vec<Cost> = grammar.ids().zip(&network.machines).map(cost).collect();
    for &(core, shell) in cores {
        if let Some(cost) = costs.get_mut(shell.0) {
            cost.states += network[core].states.len();
        }
    }
    costs
}

/// Takes a shrunk network through Chomsky Normal Form to the table's lookups.
///
/// Machine 0 is a copy of `start`, which saves a column. But if `start` is called too, a chart would
/// hold each item twice, so there machine 0 only calls it.
fn normalise(
    mut network: Network,
    start: MachineId,
    signals: &Signals,
    budget: Budget,
) -> Result<Lookups, Obstacle> {
    let behind = |network: Network, top: MachineId| -> Result<Lookups, Obstacle> {
        let linked = empty_rules::remove(network, top, budget)?;
        let resolved = (!signals.is_empty()).then(|| counting::resolve(&linked, signals));
        let resolved = resolved.transpose()?;
        let linked = resolved.as_ref().map_or(&linked, |it| &it.linked);
        let mut lookups = Lookups::new(&Cnf::of_prefixes(linked))?;
        if let Some(resolved) = &resolved {
            resolved.check(lookups.actions.has_forks())?;
        }
        lookups.linked.sources.clone_from(&linked.sources);
        Ok(lookups)
    };
    let lookups = behind(network.clone(), start)?;
    if lookups.actions.has_forks() && lookups.linked.sources.contains(&start) {
        let caller = network.add(Automaton::calling(start));
        return behind(network, caller);
    }
    Ok(lookups)
}
