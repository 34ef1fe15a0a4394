//! Shrinks machines that call each other in a cycle, down to the calls that really nest.

use super::Shrinker;
use crate::automaton::{Automaton, ENTRY, MachineId, Nfa, StateId};

impl Shrinker<'_> {
    /// Solves the sorted `members` like a system of equations: one that does not call itself is
    /// substituted into the others, whose left and tail recursion then become loops.
    pub(super) fn shrink_recursion(&mut self, mut members: Vec<MachineId>) {
        if members.len() > 1 && !self.fuel.is_spent() && self.join_linear(&members) {
            return;
        }
        for &member in &members {
            self.make_loops(member);
        }
        let mut eliminated = Vec::new();
        while let Some((substituted, callers)) = self.cheapest_to_eliminate(&members) {
            for caller in callers {
                self.inline(caller, &[substituted]);
                self.make_loops(caller);
            }
            let is_still_called =
                |&it: &MachineId| self.network[it].callees().contains(&substituted);
            if members.iter().any(is_still_called) {
                break;
            }
            members.retain(|&member| member != substituted);
            eliminated.push(substituted);
        }
        for &member in &members {
            self.inline_callees(member);
        }
        self.peel(&members);
        for &member in eliminated.iter().rev() {
            self.inline_callees(member);
            self.decide_treatment(member);
        }
    }

    /// The member to substitute next, and the members that call it.
    fn cheapest_to_eliminate(
        &mut self,
        members: &[MachineId],
    ) -> Option<(MachineId, Vec<MachineId>)> {
        let place = |machine: &MachineId| members.binary_search(machine).ok();
        let mut callers = vec![Vec::new(); members.len()];
        let mut calls_out = vec![0; members.len()];
        for (index, &member) in members.iter().enumerate() {
            self.fuel.burn(self.network[member].states.len());
            for callee in self.network[member]
                .call_sites()
                .iter()
                .filter_map(|site| place(&site.0))
            {
                callers[callee].push(member);
                calls_out[index] += 1;
            }
        }
        if self.fuel.is_spent() {
            return None;
        }
        let growth = |index: usize| {
            callers[index].len().saturating_sub(1) * self.network[members[index]].states.len()
        };
        let substituted = (0..members.len())
            .filter(|&index| !callers[index].contains(&members[index]))
            .filter(|&index| growth(index) <= self.budget.0 / super::MOST_BUDGETS_IN_A_MACHINE)
            .min_by_key(|&index| {
                // A rule in brackets starts and ends at a byte of its own, so it is the best to keep.
                let is_member = |callee| place(&callee).is_some();
                let bracketed = !has_call_at_edge(&self.network[members[index]], is_member);
                (bracketed, callers[index].len() * calls_out[index])
            })?;
        callers[substituted].dedup();
        Some((members[substituted], callers.swap_remove(substituted)))
    }

    /// Rewrites `A → A α | β A | γ` as `A → β* γ α*`.
    fn make_loops(&mut self, machine: MachineId) {
        while !self.fuel.is_spent() {
            let automaton = &self.network[machine];
            let is_end =
                |state: StateId| automaton[state].accepting && automaton[state].moves() == 0;
            let mut nfa = Nfa::of(automaton);
            let exit = nfa.add_state();
            let mut changed = false;
            for (from, state) in automaton.states.iter().enumerate() {
                let from = StateId(from);
                if state.accepting {
                    nfa.skip(from, exit);
                }
                nfa.states[from.0].calls.clear();
                for &(callee, resume) in &state.calls {
                    if callee == machine && from == ENTRY {
                        nfa.skip(exit, resume);
                    } else if callee == machine && is_end(resume) {
                        nfa.skip(from, ENTRY);
                    } else {
                        nfa.states[from.0].calls.push((callee, resume));
                        continue;
                    }
                    changed = true;
                }
            }
            let before = automaton.call_sites().len();
            let Some(looped) = changed.then(|| self.simplify(&nfa)).flatten() else {
                return;
            };
            let is_progress = looped.call_sites().len() < before;
            self.network[machine] = looped;
            if !is_progress {
                return;
            }
        }
    }
}

/// Whether a path can start or end with the call of a member, bar other calls.
fn has_call_at_edge(automaton: &Automaton, is_member: impl Fn(MachineId) -> bool) -> bool {
    let is_last = |state: StateId| {
        automaton[state].accepting
            || (automaton[state].calls.iter()).any(|call| automaton[call.1].accepting)
    };
    let first = automaton[ENTRY].calls.iter();
    let second = first.clone().flat_map(|call| &automaton[call.1].calls);
    first.chain(second).any(|call| is_member(call.0))
        || (automaton.call_sites().iter())
            .any(|&(callee, resume)| is_member(callee) && is_last(resume))
}
