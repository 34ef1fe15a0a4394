//! A grammar as automata that call each other.

use crate::automaton::{Automaton, MachineId, State, StateId};
use crate::format::Instruction;
use crate::graph;
use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

/// Machines under construction, each with its own state numbers.
#[derive(Clone)]
pub struct Network {
    pub machines: Vec<Automaton>,
}

impl Network {
    /// More states and moves than any table can hold.
    pub const MOST_WEIGHT: usize = 400_000;

    pub fn ids(&self) -> impl Iterator<Item = MachineId> + use<> {
        (0..self.machines.len()).map(MachineId)
    }

    pub fn add(&mut self, machine: Automaton) -> MachineId {
        self.machines.push(machine);
        MachineId(self.machines.len() - 1)
    }

    /// For each machine, those that it calls.
    pub fn call_graph(&self) -> Vec<Vec<usize>> {
        let callees = |machine: &Automaton| machine.callees().iter().map(|it| it.0).collect();
        self.machines.iter().map(callees).collect()
    }

    /// The machines that `roots` need. The first root becomes machine 0.
    pub fn link(&self, roots: &[MachineId]) -> Linked {
        let needed = graph::reachable(&self.call_graph(), roots.iter().map(|root| root.0));
        let others = self.ids().filter(|&id| needed[id.0] && id != roots[0]);
        let sources: Vec<MachineId> = std::iter::once(roots[0]).chain(others).collect();
        let mut numbers = vec![MachineId(0); self.machines.len()];
        for (number, source) in sources.iter().enumerate() {
            numbers[source.0] = MachineId(number);
        }
        let mut linked = Linked::default();
        for &source in &sources {
            let offset = linked.states.len();
            linked.entries.push(StateId(offset));
            for state in &self[source].states {
                let mut state = state.clone();
                state
                    .shifts
                    .iter_mut()
                    .for_each(|shift| shift.1.0 += offset);
                for call in &mut state.calls {
                    *call = (numbers[call.0.0], StateId(call.1.0 + offset));
                }
                linked.states.push(state);
                linked.owners.push(numbers[source.0]);
            }
        }
        linked.sources = sources;
        linked
    }
}

impl Index<MachineId> for Network {
    type Output = Automaton;
    fn index(&self, machine: MachineId) -> &Automaton {
        &self.machines[machine.0]
    }
}

impl IndexMut<MachineId> for Network {
    fn index_mut(&mut self, machine: MachineId) -> &mut Automaton {
        &mut self.machines[machine.0]
    }
}

/// Finished machines, with one numbering for all their states.
#[derive(Clone, Default)]
pub struct Linked {
    pub states: Vec<State>,
    /// The machine of each state.
    pub owners: Vec<MachineId>,
    /// The first state of each machine.
    pub entries: Vec<StateId>,
    /// What each machine was called in the [`Network`].
    pub sources: Vec<MachineId>,
    /// What some states do in place of moves, and the two states that may follow.
    pub instructions: BTreeMap<StateId, (Instruction, [StateId; 2])>,
}

impl Linked {
    pub fn entry(&self, machine: MachineId) -> StateId {
        self.entries[machine.0]
    }

    /// For each machine, the callee of each of its calls.
    pub fn call_graph(&self) -> Vec<Vec<usize>> {
        let mut callees = vec![Vec::new(); self.entries.len()];
        for (callee, resume) in self.states.iter().flat_map(|state| &state.calls) {
            callees[self.owners[resume.0].0].push(callee.0);
        }
        callees
    }

    /// For each state, whether its machine can finish from there without input.
    pub fn nullable(&self) -> Vec<bool> {
        self.can_finish(false)
    }

    /// For each state, whether its machine can finish from there.
    pub fn generating(&self) -> Vec<bool> {
        self.can_finish(true)
    }

    fn can_finish(&self, with_bytes: bool) -> Vec<bool> {
        // For each state, the states that can finish if it and one other can.
        let mut waiting = vec![Vec::new(); self.states.len()];
        let mut pending = Vec::new();
        for (index, state) in self.states.iter().enumerate() {
            if state.accepting {
                pending.push(index);
            }
            for &(_, target) in if with_bytes { &state.shifts[..] } else { &[] } {
                waiting[target.0].push((index, target));
            }
            for &(callee, resume) in &state.calls {
                waiting[self.entry(callee).0].push((index, resume));
                waiting[resume.0].push((index, self.entry(callee)));
            }
        }
        let mut can = vec![false; self.states.len()];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut can[state], true) {
                let ready = waiting[state].iter().filter(|(_, other)| can[other.0]);
                pending.extend(ready.map(|(waiter, _)| waiter));
            }
        }
        can
    }
}
