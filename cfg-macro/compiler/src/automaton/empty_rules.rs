//! Removes empty rules, so that every call takes at least one byte.

use crate::automaton::network::{Linked, Network};
use crate::automaton::{ENTRY, MachineId, Nfa, StateId};
use crate::budget::{Budget, TooLarge};

/// What `start` needs, behind a new machine 0 that nothing calls and that alone may be empty.
pub fn remove(mut network: Network, start: MachineId, budget: Budget) -> Result<Linked, TooLarge> {
    let root = network.add(network[start].clone());
    let linked = network.link(&[root]);
    let nullable = for_machines(&network, &linked, &linked.nullable());
    let mut fuel = budget.fuel();
    let mut room = Network::MOST_WEIGHT;
    for &id in &linked.sources {
        let mut machine = network[id].clone();
        if machine.callees().iter().any(|callee| nullable[callee.0]) {
            let mut nfa = Nfa::of(&machine);
            for (from, state) in machine.states.iter().enumerate() {
                for call in state.calls.iter().filter(|call| nullable[call.0.0]) {
                    nfa.skip(StateId(from), call.1);
                }
            }
            machine = match nfa.determinised(2 * nfa.states.len(), &mut fuel) {
                Some(deterministic) => deterministic.minimised(),
                None => nfa.without_skips(room)?.trimmed(),
            };
        }
        if id != root && machine[ENTRY].accepting {
            let mut entry = machine[ENTRY].clone();
            entry.accepting = false;
            machine = machine.entered_by(&entry);
        }
        room = room.checked_sub(machine.weight()).ok_or(TooLarge)?;
        network[id] = machine;
    }

    // A machine that derived only the empty string now derives nothing.
    let linked = network.link(&[root]);
    let generating = for_machines(&network, &linked, &linked.generating());
    if linked.sources.iter().all(|id| generating[id.0]) {
        return Ok(linked);
    }
    for &id in &linked.sources {
        for state in &mut network[id].states {
            state.calls.retain(|call| generating[call.0.0]);
        }
        network[id] = network[id].trimmed();
    }
    Ok(network.link(&[root]))
}

/// For each machine of `network`, the flag of its entry in `linked`.
fn for_machines(network: &Network, linked: &Linked, of_states: &[bool]) -> Vec<bool> {
    let mut flags = vec![false; network.machines.len()];
    for (source, entry) in linked.sources.iter().zip(&linked.entries) {
        flags[source.0] = of_states[entry.0];
    }
    flags
}
