//! The normal form for the span table: a nonterminal for each suffix of a rule's body.
//!
//! A move `Q —X→ R` is the rule `Q → X R`. Where `R` or `X` can be empty, `Q` also shares the bodies of
//! the other.

use super::{Cnf, NonterminalId, Role};
use crate::automaton::network::Linked;
use std::collections::BTreeMap;

impl Cnf {
    /// Nonterminal `i` derives the non-empty strings on which state `i` of `linked` finishes.
    pub(crate) fn of_suffixes(linked: &Linked) -> Self {
        let nullable = linked.nullable();
        let mut cnf = Self {
            derives_empty: nullable[0],
            ..Self::default()
        };
        for (state, &owner) in linked.owners.iter().enumerate() {
            cnf.add(match linked.entry(owner).0 {
                entry if entry == state => Role::Rule,
                entry => Role::Part(NonterminalId(entry)),
            });
        }
        let mut terminals = BTreeMap::new();
        for (from, state) in linked.states.iter().enumerate() {
            let head = NonterminalId(from);
            let mut moves = Vec::new();
            for &(bytes, to) in &state.shifts {
                moves.push((cnf.terminal(bytes, &mut terminals), to));
            }
            for &(callee, to) in &state.calls {
                let entry = linked.entry(callee).0;
                moves.push((NonterminalId(entry), to));
                cnf[head]
                    .shares
                    .extend(nullable[entry].then_some(NonterminalId(to.0)));
            }
            for (symbol, to) in moves {
                if linked.states[to.0].moves() > 0 {
                    cnf[head].pairs.push([symbol, NonterminalId(to.0)]);
                }
                cnf[head].shares.extend(nullable[to.0].then_some(symbol));
            }
        }
        cnf
    }
}
