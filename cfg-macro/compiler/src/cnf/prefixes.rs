//! The normal form for reading from left to right: a nonterminal for each prefix of a rule's body.
//!
//! `A → x y z` becomes `P1 → x`, `P2 → P1 y`, `P3 → P2 z`, and `A` shares the bodies of `P3`. In an
//! automaton, a prefix is a state, and a move `Q —X→ R` is the rule `R → Q X`.

use super::{Cnf, NonterminalId, Role};
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, State, StateId};
use std::collections::BTreeMap;

impl Cnf {
    /// The rules come first, and then the prefixes of each, starting with the one for its entry. Only
    /// machine 0 of `linked` may be nullable.
    pub(crate) fn of_prefixes(linked: &Linked) -> Self {
        let mut cnf = Self {
            derives_empty: linked.states[0].accepting,
            ..Self::default()
        };
        let rule = |machine: MachineId| NonterminalId(machine.0);
        let prefix = |state: StateId| NonterminalId(linked.entries.len() + state.0);
        for _ in &linked.entries {
            cnf.add(Role::Rule);
        }
        for &owner in &linked.owners {
            cnf.add(Role::Part(rule(owner)));
        }
        // The prefix for an entry is not the empty string, but what leads back there, if anything.
        let mut is_entered = vec![false; linked.states.len()];
        for target in linked.states.iter().flat_map(State::targets) {
            is_entered[target.0] = true;
        }
        for (&state, &(instruction, next)) in &linked.instructions {
            cnf.instructions
                .insert(prefix(state), (instruction, next.map(prefix)));
            for target in next {
                cnf[prefix(target)].shares.push(prefix(state));
                is_entered[target.0] = true;
            }
        }
        let mut terminals = BTreeMap::new();
        for (index, (state, &owner)) in linked.states.iter().zip(&linked.owners).enumerate() {
            let from = StateId(index);
            let shifts = state.shifts.iter();
            let mut moves: Vec<_> =
                (shifts.map(|it| (cnf.terminal(it.0, &mut terminals), it.1))).collect();
            moves.extend(state.calls.iter().map(|it| (rule(it.0), it.1)));
            for (symbol, to) in moves {
                if from == linked.entry(owner) {
                    cnf[prefix(to)].shares.push(symbol);
                }
                if is_entered[from.0] {
                    cnf[prefix(to)].pairs.push([prefix(from), symbol]);
                }
            }
            if state.accepting {
                cnf[rule(owner)].shares.push(prefix(from));
            }
        }
        cnf
    }

    /// The rules of [`of_prefixes`](Self::of_prefixes) indexed by their left child, as the table has
    /// them: given `Q` and what comes next, it must find `R`.
    pub(crate) fn by_left_child(&self) -> Linked {
        let rules = self
            .nonterminals
            .partition_point(|it| it.role == Role::Rule);
        let state = |prefix: NonterminalId| StateId(prefix.0 - rules);
        let mut linked = Linked::default();
        for nonterminal in &self.nonterminals {
            if let Role::Part(rule) = nonterminal.role {
                if linked.entries.len() == rule.0 {
                    linked.entries.push(StateId(linked.owners.len()));
                }
                linked.owners.push(MachineId(rule.0));
            }
        }
        let mut states = vec![State::default(); linked.owners.len()];
        for prefix in self.nonterminals[..rules].iter().flat_map(|it| &it.shares) {
            states[state(*prefix).0].accepting = true;
        }
        for (to, prefix) in self.nonterminals[rules..].iter().enumerate() {
            let Role::Part(rule) = prefix.role else { break };
            let first = prefix.shares.iter().map(|&it| (linked.entries[rule.0], it));
            let later = prefix.pairs.iter().map(|it| (state(it[0]), it[1]));
            for (from, symbol) in first.chain(later) {
                let from = &mut states[from.0];
                match self[symbol].role {
                    Role::Terminal => from.shifts.push((self[symbol].bytes, StateId(to))),
                    Role::Rule => from.calls.push((MachineId(symbol.0), StateId(to))),
                    // An instruction leads here.
                    Role::Part(_) => {}
                }
            }
        }
        linked.states = states.iter().map(|it| it.renamed(Some)).collect();
        for (&prefix, &(instruction, next)) in &self.instructions {
            (linked.instructions).insert(state(prefix), (instruction, next.map(state)));
        }
        linked
    }
}
