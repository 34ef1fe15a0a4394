//! What lies ahead of each state: which numbers it needs, and whether a field can start without input.

use super::signals::{Signal, Signals};
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, StateId};
use crate::grammar::count::NumberId;
use crate::graph;
use std::collections::BTreeSet;

pub struct Facts<'a> {
    pub linked: &'a Linked,
    /// The signal that each machine stands for.
    pub signals: Vec<Option<Signal>>,
    /// For each state, the sorted numbers that a field may need before they are read anew.
    live: Vec<Vec<NumberId>>,
    /// For each machine, the sorted numbers that it or its callees read.
    reads: Vec<Vec<NumberId>>,
    /// For each state, whether it may finish or start a field without input.
    is_bare: Vec<bool>,
    /// For each state, the number of a field that may start there without input.
    field_ahead: Vec<Option<NumberId>>,
}

impl<'a> Facts<'a> {
    pub fn new(linked: &'a Linked, signals: &Signals) -> Self {
        let mut facts = Self {
            linked,
            signals: linked.sources.iter().map(|&it| signals.of(it)).collect(),
            live: vec![Vec::new(); linked.states.len()],
            reads: vec![Vec::new(); linked.entries.len()],
            is_bare: Vec::new(),
            field_ahead: vec![None; linked.states.len()],
        };
        let mut fields = Vec::new();
        let mut starts = Vec::new();
        let mut callers = vec![Vec::new(); linked.entries.len()];
        // Edges point backwards. Those that read a number anew end its life.
        let mut before = vec![Vec::new(); linked.states.len()];
        let mut silently_before = vec![Vec::new(); linked.states.len()];
        for (from, state) in linked.states.iter().enumerate() {
            (state.shifts.iter()).for_each(|shift| before[shift.1.0].push((from, None)));
            for &(callee, to) in &state.calls {
                let mut kills = None;
                match facts.signals[callee.0] {
                    Some(Signal::Field(field)) => fields.push((field.number, from)),
                    Some(Signal::NumberStart(number, _)) => {
                        starts.push((number, linked.owners[from].0));
                        kills = Some(number);
                    }
                    Some(_) => {}
                    None => {
                        callers[callee.0].push(linked.owners[from].0);
                        before[linked.entry(callee).0].push((from, None));
                        silently_before[linked.entry(callee).0].push(from);
                    }
                }
                before[to.0].push((from, kills));
                silently_before[to.0].extend(facts.signals[callee.0].map(|_| from));
            }
        }
        let numbers: BTreeSet<NumberId> = fields.iter().map(|field| field.0).collect();
        for number in numbers {
            let of_number = |all: &[(NumberId, usize)]| -> Vec<usize> {
                (all.iter().filter(|it| it.0 == number).map(|it| it.1)).collect()
            };
            let mut pending = of_number(&fields);
            while let Some(state) = pending.pop() {
                if facts.live[state].last() != Some(&number) {
                    facts.live[state].push(number);
                    let keeping = before[state].iter().filter(|it| it.1 != Some(number));
                    pending.extend(keeping.map(|it| it.0));
                }
            }
            let readers = graph::reachable(&callers, of_number(&starts));
            for (reads, is_reader) in facts.reads.iter_mut().zip(readers) {
                reads.extend(is_reader.then_some(number));
            }
        }
        let accepting = (0..linked.states.len()).filter(|&it| linked.states[it].accepting);
        let ends = accepting.chain(fields.iter().map(|field| field.1));
        facts.is_bare = graph::reachable(&silently_before, ends);
        for (from, state) in linked.states.iter().enumerate() {
            let bare = |call: &&(MachineId, _)| facts.is_bare[linked.entry(call.0).0];
            (state.calls.iter().filter(bare)).for_each(|call| silently_before[call.1.0].push(from));
        }
        while let Some((number, state)) = fields.pop() {
            if facts.field_ahead[state].replace(number).is_none() {
                fields.extend(silently_before[state].iter().map(|&from| (number, from)));
            }
        }
        facts
    }

    pub fn is_live(&self, number: NumberId, state: StateId) -> bool {
        self.live[state.0].binary_search(&number).is_ok()
    }

    /// Whether `machine` cannot be called as it is: it needs its caller's number, or takes no byte
    /// before it finishes or starts a field.
    pub fn depends_on_caller(&self, machine: MachineId) -> bool {
        let entry = self.linked.entry(machine);
        self.is_bare[entry.0] || !self.live[entry.0].is_empty()
    }

    /// The numbers that `machine` reads.
    pub fn reads(&self, machine: MachineId) -> &[NumberId] {
        &self.reads[machine.0]
    }

    /// The number of a field that may start without input, going on from each of `states` in turn.
    pub fn field_ahead(&self, states: impl Iterator<Item = StateId>) -> Option<NumberId> {
        for state in states {
            if self.field_ahead[state.0].is_some() || !self.is_bare[state.0] {
                return self.field_ahead[state.0];
            }
        }
        None
    }

    /// A number that `machine` needs from its caller or gives a field.
    pub fn some_number(&self, machine: MachineId) -> Option<NumberId> {
        let entry = self.linked.entry(machine).0;
        (self.live[entry].first().or(self.reads[machine.0].first())).copied()
    }
}
