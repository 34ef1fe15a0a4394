//! Joins machines that call each other only last, or only first, into one automaton. A state machine
//! that is written as rules has this form, and substituting them one by one would explode.

use super::Shrinker;
use crate::automaton::{Automaton, ENTRY, MachineId, Nfa, StateId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    First,
    Last,
}

impl Shrinker<'_> {
    /// If the sorted `members` form a linear grammar, such as `A → a B; B → b A | ε`, gives each that
    /// is called from outside an automaton that calls none of them: `A → a (b a)*`.
    pub(super) fn join_linear(&mut self, members: &[MachineId]) -> bool {
        let all_on = |side| {
            let is_on_side = |&member: &MachineId| calls_only(&self.network[member], members, side);
            members.iter().all(is_on_side)
        };
        let Some(side) = [Side::Last, Side::First].into_iter().find(|&it| all_on(it)) else {
            return false;
        };
        let mut outside: Vec<usize> = members.iter().map(|it| self.uses[it.0]).collect();
        for &member in members {
            for (callee, _) in self.network[member].call_sites() {
                if let Ok(place) = members.binary_search(&callee) {
                    outside[place] = outside[place].saturating_sub(1);
                }
            }
        }
        let mut joined = Vec::new();
        for (place, &member) in members.iter().enumerate() {
            if outside[place] > 0 || self.roots.contains(&member) {
                let nfa = self.joined(members, place, side);
                match self.simplify(&nfa).filter(|_| !self.fuel.is_spent()) {
                    Some(automaton) => joined.push((member, automaton, outside[place])),
                    None => return false,
                }
            }
        }
        // Each copy calls what the members call. No one calls the members that are left as they were.
        for (member, automaton, uses) in joined {
            (self.network[member], self.uses[member.0]) = (automaton, uses);
            self.inline_callees(member);
            self.decide_treatment(member);
        }
        true
    }

    /// An automaton for the member at `goal` that calls no member.
    fn joined(&self, members: &[MachineId], goal: usize, side: Side) -> Nfa {
        let mut nfa = Nfa::of(&Automaton::never());
        let exits: Vec<StateId> = members.iter().map(|_| nfa.add_state()).collect();
        let entries: Vec<StateId> = (members.iter().zip(&exits))
            .map(|(&member, &exit)| nfa.embed(&self.network[member], exit))
            .collect();
        for from in (0..nfa.states.len()).map(StateId) {
            for (callee, resume) in std::mem::take(&mut nfa.states[from.0].calls) {
                match (members.binary_search(&callee), side) {
                    (Ok(place), Side::Last) => nfa.skip(from, entries[place]),
                    (Ok(place), Side::First) => nfa.skip(exits[place], resume),
                    (Err(_), _) => nfa.states[from.0].calls.push((callee, resume)),
                }
            }
        }
        for place in 0..members.len() {
            if place == goal || side == Side::First {
                nfa.skip(ENTRY, entries[place]);
            }
            nfa.states[exits[place].0].accepting = place == goal || side == Side::Last;
        }
        nfa
    }
}

/// Whether `automaton`, as it was lowered, calls `members` on this `side` and nowhere else.
fn calls_only(automaton: &Automaton, members: &[MachineId], side: Side) -> bool {
    automaton.states.iter().enumerate().all(|(from, state)| {
        let mut calls = (state.calls.iter()).filter(|it| members.binary_search(&it.0).is_ok());
        calls.all(|&(_, resume)| match side {
            Side::First => from == ENTRY.0,
            Side::Last => automaton[resume].moves() == 0,
        })
    })
}
