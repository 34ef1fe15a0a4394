//! Takes calls out of a network wherever the budget allows, since a shift is the cheapest move.
//!
//! Every pass keeps each machine's language over bytes and opaque machines.

mod linear;
mod peel;
mod recursion;

use crate::automaton::network::Network;
use crate::automaton::{Automaton, MachineId, Nfa, StateId};
use crate::budget::{Budget, Fuel};
use crate::graph;

/// How many budgets' worth of states one machine may reach by inlining.
const MOST_BUDGETS_IN_A_MACHINE: usize = 8;

/// Inlining is undone past this: a run of optional parts gives each the moves of all the rest.
const MOST_MOVES_PER_STATE: usize = 8;

/// Shrinks what `roots` need of `network`, in which the calls of `opaque` machines must stay. Returns
/// each machine that was added, with the one that it was split off.
pub fn shrink(
    network: &mut Network,
    roots: &[MachineId],
    opaque: &[MachineId],
    budget: Budget,
) -> Vec<(MachineId, MachineId)> {
    shrink_with(network, roots, opaque, budget, Opening::InCore)
}

/// Where the byte that opens a nesting rule goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    /// The call takes it, which needs the fewest states.
    InCore,
    /// The caller does, and need not yet know what it opens: `(` may start a list or a `(* comment *)`.
    InShell,
}

/// The same, with a choice of `opening`.
pub fn shrink_with(
    network: &mut Network,
    roots: &[MachineId],
    opaque: &[MachineId],
    budget: Budget,
    opening: Opening,
) -> Vec<(MachineId, MachineId)> {
    let mut shrinker = Shrinker {
        uses: vec![0; network.machines.len()],
        treatments: vec![Treatment::Called; network.machines.len()],
        network,
        roots,
        budget,
        opening,
        fuel: budget.fuel(),
        cores: Vec::new(),
    };
    for machine in &shrinker.network.machines {
        for (callee, _) in machine.call_sites() {
            shrinker.uses[callee.0] += 1;
        }
    }
    let mut is_opaque = vec![false; shrinker.uses.len()];
    opaque
        .iter()
        .for_each(|machine| is_opaque[machine.0] = true);
    let mut calls = shrinker.network.call_graph();
    for callees in &mut calls {
        callees.retain(|&callee| !is_opaque[callee]);
    }
    for component in graph::components(&calls) {
        let members: Vec<MachineId> = component.iter().copied().map(MachineId).collect();
        if graph::is_cyclic(&calls, &component) {
            shrinker.shrink_recursion(members);
        } else {
            shrinker.inline_callees(members[0]);
            if !is_opaque[members[0].0] {
                shrinker.decide_treatment(members[0]);
            }
        }
    }
    shrinker.cores
}

/// What the callers of a machine do with it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Treatment {
    Inlined,
    /// It nests or is opaque.
    Called,
    /// Its copies would be over budget.
    OverBudget,
}

struct Shrinker<'a> {
    network: &'a mut Network,
    roots: &'a [MachineId],
    /// How many copies inlining each machine would make.
    uses: Vec<usize>,
    treatments: Vec<Treatment>,
    budget: Budget,
    opening: Opening,
    fuel: Fuel,
    cores: Vec<(MachineId, MachineId)>,
}

impl Shrinker<'_> {
    /// Decides whether callers inline `machine`, which does not lead back to them.
    fn decide_treatment(&mut self, machine: MachineId) {
        let automaton = &self.network[machine];
        let copies = self.uses[machine.0].saturating_sub(1);
        // Copying the calls of a machine that is over budget only widens the chart, and doubling rules would do it
        // without end.
        let is_over_budget =
            |callee: &MachineId| self.treatments[callee.0] == Treatment::OverBudget;
        let affordable = copies == 0
            || copies * automaton.states.len() <= self.budget.0
                && !automaton.callees().iter().any(is_over_budget);
        self.treatments[machine.0] = if affordable {
            Treatment::Inlined
        } else {
            Treatment::OverBudget
        };
    }

    /// Inlines into `machine` the callees that are to be inlined, smallest first.
    fn inline_callees(&mut self, machine: MachineId) {
        let sites = self.network[machine].call_sites();
        let mut candidates: Vec<(usize, MachineId)> = (sites.chunk_by(|a, b| a.0 == b.0))
            .filter(|sites| self.treatments[sites[0].0.0] == Treatment::Inlined)
            .map(|sites| {
                (
                    sites.len() * self.network[sites[0].0].states.len(),
                    sites[0].0,
                )
            })
            .collect();
        candidates.sort_unstable();
        let mut states = 0;
        let mut chosen = Vec::new();
        for (cost, callee) in candidates {
            states += cost;
            if states <= MOST_BUDGETS_IN_A_MACHINE * self.budget.0 {
                chosen.push(callee);
            }
        }
        chosen.sort_unstable();
        self.inline(machine, &chosen);
    }

    /// Replaces the calls of `callees`, which are sorted, by their bodies.
    fn inline(&mut self, machine: MachineId, callees: &[MachineId]) {
        if self.fuel.is_spent() {
            return;
        }
        let automaton = &self.network[machine];
        let mut nfa = Nfa::of(automaton);
        let mut sites = automaton.call_sites();
        sites.retain(|site| callees.binary_search(&site.0).is_ok());
        let copies: Vec<_> = (sites.iter())
            .map(|&(callee, resume)| nfa.embed(&self.network[callee], resume))
            .collect();
        for from in 0..automaton.states.len() {
            for call in std::mem::take(&mut nfa.states[from].calls) {
                match sites.binary_search(&call) {
                    Ok(site) => nfa.skip(StateId(from), copies[site]),
                    Err(_) => nfa.states[from].calls.push(call),
                }
            }
        }
        if let Some(simplified) = self.simplify(&nfa) {
            self.network[machine] = simplified;
        }
    }

    /// The minimal deterministic form if it is affordable. Otherwise a nondeterministic one, unless
    /// that has too many moves.
    fn simplify(&mut self, nfa: &Nfa) -> Option<Automaton> {
        let limit = nfa.states.len() + self.budget.0;
        let automaton = match nfa.determinised(limit, &mut self.fuel) {
            Some(deterministic) => deterministic,
            None => {
                let most_weight = MOST_MOVES_PER_STATE * limit;
                self.fuel.burn(limit);
                nfa.without_skips(most_weight).ok()?
            }
        };
        self.fuel.burn(automaton.weight());
        Some(automaton.minimised())
    }
}
