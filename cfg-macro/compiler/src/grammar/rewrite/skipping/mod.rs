//! Spells out `#[skip]`: blanks before each literal, class and token outside tokens.
//!
//! Blanks are hoisted out of the rules that they would start, so that no node starts with them.
//! Each rule gets a copy for every [`lead::Lead`], and a use of `list -> item*` becomes
//! `empty_list | blanks solid_list`. Shown and hidden rules are treated alike.

mod hoist;
mod lead;

use super::tokens::Outside;
use super::work::Work;
use super::{Refusal, Trailing, add_copy, add_rule, rename, sequence};
use crate::grammar::{Expr, Grammar, Marker, RuleId, analysis};
use crate::graph;
use hoist::Hoisting;
use std::collections::HashMap;

pub fn spell_out(
    grammar: &mut Grammar,
    outside: &Outside,
    trailing: Trailing,
    work: &Work,
) -> Result<(), Refusal> {
    let Some(skip) = grammar.skip else {
        return Ok(());
    };
    let blank = Expr::Rule(add_silent_copy(grammar, skip));
    let blanks = Expr::Rule(add_rule(grammar, skip, false, blank.repeat(0, None)));
    let start = grammar.start;
    let sentence = if outside.contains(start) {
        grammar[start].body.clone()
    } else {
        Expr::Rule(move_start_token(grammar))
    };
    let sentence = Hoisting::new(grammar, outside, blanks.clone(), work).run(&sentence)?;
    let trailing = (trailing == Trailing::Skipped).then_some(blanks);
    grammar.rules[start.0].body = sequence([sentence].into_iter().chain(trailing));
    Ok(())
}

/// Copies `skip` and all that it uses, without nodes or notes.
fn add_silent_copy(grammar: &mut Grammar, skip: RuleId) -> RuleId {
    fn drop_notes(expr: &mut Expr) {
        match expr {
            Expr::Marker(Marker::Note(_)) => *expr = Expr::EMPTY,
            _ => expr.parts_mut().iter_mut().for_each(drop_notes),
        }
    }
    let is_used = graph::reachable(&analysis::mentions(grammar), [skip.0]);
    let first_copy = grammar.rules.len();
    let copies: HashMap<RuleId, RuleId> = (grammar.ids().filter(|rule| is_used[rule.0]))
        .map(|rule| (rule, add_copy(grammar, rule, false)))
        .collect();
    for copy in &mut grammar.rules[first_copy..] {
        rename(&mut copy.body, &mut |it| *copies.get(&it).unwrap_or(&it));
        drop_notes(&mut copy.body);
    }
    copies[&skip]
}

/// Frees a start rule that is a token to take blanks as well. Returns a hidden copy of it.
fn move_start_token(grammar: &mut Grammar) -> RuleId {
    let start = grammar.start;
    let node = add_copy(grammar, start, true);
    for rule in &mut grammar.rules {
        rename(&mut rule.body, &mut |it| {
            if it == start { node } else { it }
        });
    }
    grammar.rules[start.0].token = false;
    add_copy(grammar, node, false)
}
