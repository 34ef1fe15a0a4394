//! Automata over bytes and machines: the form that a rule's body takes while it is compiled.

pub mod calls;
pub mod empty_rules;
pub mod lower;
mod minimise;
pub mod network;
mod nfa;

pub use nfa::{Nfa, disjoint};

use crate::grammar::byte_set::ByteSet;
use crate::graph;
use std::ops::{Index, IndexMut};

/// A place in [`Automaton::states`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub usize);

/// Where every automaton starts.
pub const ENTRY: StateId = StateId(0);

/// A place in [`Network::machines`](crate::automaton::network::Network::machines).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MachineId(pub usize);

/// The moves from one state.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct State {
    pub accepting: bool,
    pub shifts: Vec<(ByteSet, StateId)>,
    pub calls: Vec<(MachineId, StateId)>,
}

impl State {
    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        let shifted = self.shifts.iter().map(|shift| shift.1);
        shifted.chain(self.calls.iter().map(|call| call.1))
    }

    pub fn moves(&self) -> usize {
        self.shifts.len() + self.calls.len()
    }

    /// Gains the moves and the acceptance of `other`.
    pub fn merge(&mut self, other: &State) {
        self.accepting |= other.accepting;
        self.shifts.extend_from_slice(&other.shifts);
        self.calls.extend_from_slice(&other.calls);
    }

    /// A copy with each target renamed, or its move dropped for `None`, and with one move for each
    /// target and symbol, in an order that depends only on the moves.
    pub fn renamed(&self, mut rename: impl FnMut(StateId) -> Option<StateId>) -> State {
        let mut shifts = Vec::with_capacity(self.shifts.len());
        for &(bytes, target) in &self.shifts {
            if let Some(target) = rename(target) {
                shifts.push((bytes, target));
            }
        }
        if shifts.len() > 1 {
            shifts.sort_unstable_by_key(|shift| shift.1.0);
            shifts.dedup_by(|later, earlier| {
                let same = later.1 == earlier.1;
                if same {
                    earlier.0 |= later.0;
                }
                same
            });
        }
        let mut calls = Vec::with_capacity(self.calls.len());
        for &(callee, target) in &self.calls {
            if let Some(target) = rename(target) {
                calls.push((callee, target));
            }
        }
        if calls.len() > 1 {
            calls.sort_unstable();
            calls.dedup();
        }
        State {
            accepting: self.accepting,
            shifts,
            calls,
        }
    }
}

/// An automaton without empty moves. It has at least its [`ENTRY`].
#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: Vec<State>,
}

impl Automaton {
    /// Accepts nothing.
    pub fn never() -> Self {
        Self {
            states: vec![State::default()],
        }
    }

    /// Accepts what `callee` does.
    pub fn calling(callee: MachineId) -> Self {
        let mut states = vec![State::default(); 2];
        states[ENTRY.0].calls.push((callee, StateId(1)));
        states[1].accepting = true;
        Self { states }
    }

    pub fn is_never(&self) -> bool {
        self.states == [State::default()]
    }

    /// States and moves: what it costs to work on.
    pub fn weight(&self) -> usize {
        self.states.iter().map(|state| 1 + state.moves()).sum()
    }

    pub fn successors(&self) -> Vec<Vec<usize>> {
        let targets = |state: &State| state.targets().map(|target| target.0).collect();
        self.states.iter().map(targets).collect()
    }

    /// The distinct pairs of a callee and the state after it.
    pub fn call_sites(&self) -> Vec<(MachineId, StateId)> {
        let mut sites = Vec::new();
        for state in &self.states {
            sites.extend_from_slice(&state.calls);
        }
        sites.sort_unstable();
        sites.dedup();
        sites
    }

    /// The distinct machines that it calls.
    pub fn callees(&self) -> Vec<MachineId> {
        let mut callees: Vec<_> = self.call_sites().iter().map(|site| site.0).collect();
        callees.dedup();
        callees
    }

    /// Without the states that lie on no accepting path.
    pub fn trimmed(&self) -> Self {
        let accepting = (0..self.states.len()).filter(|&state| self.states[state].accepting);
        let useful = graph::reachable(&graph::reversed(&self.successors()), accepting);
        Self::explore(self.states.len(), (ENTRY.0, &self[ENTRY]), |state| {
            useful[state.0].then(|| (state.0, &self[state]))
        })
    }

    /// Starts as `entry` does, whose targets are states of this automaton.
    pub fn entered_by(&self, entry: &State) -> Self {
        let fresh = self.states.len();
        Self::explore(fresh + 1, (fresh, entry), |state| {
            Some((state.0, &self[state]))
        })
    }

    /// Builds what `entry` reaches, breadth first. `resolve` gives a target's identity, which is below
    /// `identities`, and its moves; or `None` to drop it.
    fn explore<'a>(
        identities: usize,
        entry: (usize, &'a State),
        resolve: impl Fn(StateId) -> Option<(usize, &'a State)>,
    ) -> Self {
        let mut numbers = vec![None; identities];
        numbers[entry.0] = Some(ENTRY);
        let mut found = vec![entry.1];
        let mut states = Vec::new();
        while let Some(&state) = found.get(states.len()) {
            states.push(state.renamed(|target| {
                let (identity, moves) = resolve(target)?;
                Some(*numbers[identity].get_or_insert_with(|| {
                    found.push(moves);
                    StateId(found.len() - 1)
                }))
            }));
        }
        Self { states }
    }
}

impl Index<StateId> for Automaton {
    type Output = State;
    fn index(&self, state: StateId) -> &State {
        &self.states[state.0]
    }
}

impl IndexMut<StateId> for Automaton {
    fn index_mut(&mut self, state: StateId) -> &mut State {
        &mut self.states[state.0]
    }
}
