//! Decides where a token takes its longest match.

use super::nesting::{Nesting, Recursion};
use super::{add_copy, rename};
use crate::grammar::{Expr, Grammar, RuleId};
use std::collections::HashMap;

/// Leaves `token` only on the rules that a finite automaton can match, and only for their uses from
/// outside their own recursion: in `n -> n digit | digit`, the inner `n` is never the longest.
pub fn mark(grammar: &mut Grammar) {
    let nesting = Nesting::new(grammar);
    for (id, rule) in grammar.ids().zip(&mut grammar.rules) {
        rule.token &= nesting.obstacle(&Expr::Rule(id)).is_none();
    }
    for (members, recursion) in &nesting.components {
        if *recursion == Recursion::None {
            continue;
        }
        let mut inner = HashMap::new();
        let mut users: Vec<RuleId> = members.iter().copied().map(RuleId).collect();
        for member in users.clone() {
            if grammar[member].token {
                let copy = add_copy(grammar, member, grammar.is_shown(member));
                grammar.rules[copy.0].token = false;
                inner.insert(member, copy);
                users.push(copy);
            }
        }
        for user in users {
            let body = &mut grammar.rules[user.0].body;
            rename(body, &mut |used| *inner.get(&used).unwrap_or(&used));
        }
    }
}
