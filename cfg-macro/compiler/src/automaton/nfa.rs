//! Automata with empty moves, which are easy to build, and two ways to remove those moves.

use super::{Automaton, ENTRY, MachineId, State, StateId};
use crate::budget::{Fuel, TooLarge};
use crate::grammar::byte_set::ByteSet;
use crate::numbering::Numbering;

/// An automaton that may also skip from state to state without input.
pub struct Nfa {
    pub states: Vec<State>,
    skips: Vec<Vec<StateId>>,
}

impl Nfa {
    /// A copy of `automaton`, with the same state numbers.
    pub fn of(automaton: &Automaton) -> Self {
        Self {
            states: automaton.states.clone(),
            skips: vec![Vec::new(); automaton.states.len()],
        }
    }

    pub fn add_state(&mut self) -> StateId {
        self.states.push(State::default());
        self.skips.push(Vec::new());
        StateId(self.states.len() - 1)
    }

    pub fn skip(&mut self, from: StateId, to: StateId) {
        self.skips[from.0].push(to);
    }

    /// Adds a copy of `automaton` that goes on to `exit` where it would accept. Returns its entry.
    pub fn embed(&mut self, automaton: &Automaton, exit: StateId) -> StateId {
        let offset = self.states.len();
        for state in &automaton.states {
            let mut copy = state.clone();
            copy.shifts.iter_mut().for_each(|shift| shift.1.0 += offset);
            copy.calls.iter_mut().for_each(|call| call.1.0 += offset);
            let accepts = std::mem::take(&mut copy.accepting);
            self.skips
                .push(if accepts { vec![exit] } else { Vec::new() });
            self.states.push(copy);
        }
        StateId(offset)
    }

    /// The subset construction, unless it takes more than `limit` states or runs out of `fuel`.
    pub fn determinised(&self, limit: usize, fuel: &mut Fuel) -> Option<Automaton> {
        let mut closures = Closures::new(self);
        let mut subsets = Numbering::starting_with(closures.of(vec![ENTRY]));
        let mut states = Vec::new();
        while let Some(subset) = subsets.get(states.len()) {
            let union = self.union(subset);
            let mut number = |targets| StateId(subsets.number(closures.of(targets)));
            let mut state = State {
                accepting: union.accepting,
                ..State::default()
            };
            for (bytes, targets) in disjoint(&union.shifts) {
                state.shifts.push((bytes, number(targets)));
            }
            for calls in by_callee(&union.calls) {
                state.calls.push((calls.0, number(calls.1)));
            }
            states.push(state);
            fuel.burn(union.moves() + std::mem::take(&mut closures.work));
            if subsets.len() > limit || fuel.is_spent() {
                return None;
            }
        }
        Some(Automaton { states })
    }

    /// The same states, each with the moves of those that it can skip to.
    pub fn without_skips(&self, most_weight: usize) -> Result<Automaton, TooLarge> {
        /// A move takes about this much work to find.
        const WORK_PER_MOVE: usize = 4;
        let mut closures = Closures::new(self);
        let mut states = vec![State::default(); self.states.len()];
        let mut seen = vec![false; self.states.len()];
        let mut pending = vec![ENTRY];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut seen[state.0], true) {
                let union = self.union(&closures.of(vec![state]));
                closures.work += union.moves();
                if closures.work > WORK_PER_MOVE * most_weight {
                    return Err(TooLarge);
                }
                pending.extend(union.targets());
                states[state.0] = union;
            }
        }
        Ok(Automaton { states })
    }

    fn union(&self, subset: &[usize]) -> State {
        let mut union = State::default();
        for &member in subset {
            union.merge(&self.states[member]);
        }
        union
    }
}

/// Follows skips.
struct Closures<'a> {
    nfa: &'a Nfa,
    /// The last search to reach each state, which saves clearing marks.
    reached_by: Vec<usize>,
    searches: usize,
    work: usize,
}

impl<'a> Closures<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        Self {
            nfa,
            reached_by: vec![0; nfa.states.len()],
            searches: 0,
            work: 0,
        }
    }

    /// The states that `pending` can skip to and that accept or move, sorted.
    fn of(&mut self, mut pending: Vec<StateId>) -> Vec<usize> {
        self.searches += 1;
        let mut found = Vec::new();
        while let Some(StateId(state)) = pending.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.reached_by[state], self.searches) != self.searches {
                pending.extend_from_slice(&self.nfa.skips[state]);
                let moves = &self.nfa.states[state];
                if moves.accepting || moves.moves() > 0 {
                    found.push(state);
                }
            }
        }
        found.sort_unstable();
        found
    }
}

/// Splits overlapping shifts into disjoint sets of bytes, each with all of its targets.
pub fn disjoint<T: Copy>(shifts: &[(ByteSet, T)]) -> Vec<(ByteSet, Vec<T>)> {
    let mut parts: Vec<(ByteSet, Vec<T>)> = Vec::new();
    let mut covered = ByteSet::EMPTY;
    for &(bytes, target) in shifts {
        let mut shared = bytes & covered;
        let mut index = 0;
        while !shared.is_empty() {
            let part = &mut parts[index];
            index += 1;
            if !part.0.intersects(shared) {
                continue;
            }
            let outside = part.0 - shared;
            shared = shared - part.0;
            let rest = (!outside.is_empty()).then(|| (outside, part.1.clone()));
            part.0 = part.0 - outside;
            part.1.push(target);
            parts.extend(rest);
        }
        if !(bytes - covered).is_empty() {
            parts.push((bytes - covered, vec![target]));
            covered |= bytes;
        }
    }
    parts
}

fn by_callee(calls: &[(MachineId, StateId)]) -> Vec<(MachineId, Vec<StateId>)> {
    let mut calls = calls.to_vec();
    calls.sort_unstable();
    let targets = |calls: &[(MachineId, StateId)]| calls.iter().map(|call| call.1).collect();
    let groups = calls.chunk_by(|a, b| a.0 == b.0);
    groups.map(|calls| (calls[0].0, targets(calls))).collect()
}
