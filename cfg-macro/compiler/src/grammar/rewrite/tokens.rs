//! Keeps apart what is inside tokens and what is outside, where blanks and keywords apply.

use super::add_copy;
use crate::grammar::form::Form;
use crate::grammar::{Expr, Grammar, RuleId, analysis};
use crate::graph;
use std::collections::HashMap;

/// The rules outside tokens. Rules that are added later are inside.
pub struct Outside(Vec<bool>);

impl Outside {
    /// The start rule, the rules that no token uses, and all that these use outside tokens. What
    /// spells a number counts as a token.
    pub fn of(grammar: &Grammar) -> Self {
        let mut used_inside = Vec::new();
        let mut used_outside = vec![Vec::new(); grammar.rules.len()];
        for (rule, outside) in grammar.rules.iter().zip(&mut used_outside) {
            let mut sort = |used: RuleId, is_inside: bool| {
                if is_inside {
                    used_inside.push(used.0);
                } else if !grammar[used].token {
                    outside.push(used.0);
                }
                used
            };
            rename(&mut rule.body.clone(), rule.token, &mut sort);
        }
        let is_inside = graph::reachable(&analysis::mentions(grammar), used_inside);
        // Told by the written rule, since some layers of a rule with levels may be unused.
        let mut is_part_of_token = vec![false; grammar.rules.len()];
        for rule in grammar.ids() {
            is_part_of_token[grammar.written(rule).0] |= is_inside[rule.0] || grammar[rule].token;
        }
        let is_root = |&it: &RuleId| {
            !grammar[it].token && (it == grammar.start || !is_part_of_token[grammar.written(it).0])
        };
        let roots = grammar.ids().filter(is_root).map(|rule| rule.0);
        Self(graph::reachable(&used_outside, roots))
    }

    pub fn contains(&self, rule: RuleId) -> bool {
        self.0.get(rule.0) == Some(&true)
    }

    pub fn iter(&self) -> impl Iterator<Item = RuleId> {
        (0..self.0.len())
            .map(RuleId)
            .filter(|&it| self.contains(it))
    }
}

/// Gives tokens their own copy of each rule that is also used outside.
pub fn separate(grammar: &mut Grammar) -> Outside {
    if grammar.skip.is_none() && grammar.word.is_none() {
        return Outside(Vec::new());
    }
    let outside = Outside::of(grammar);
    let mut copies = HashMap::new();
    let mut next = RuleId(0);
    while next.0 < grammar.rules.len() {
        let mut body = grammar[next].body.clone();
        rename(
            &mut body,
            !outside.contains(next),
            &mut |used, is_inside| {
                if !is_inside || !outside.contains(used) {
                    return used;
                }
                let shown = grammar.is_shown(used);
                *(copies.entry(used)).or_insert_with(|| add_copy(grammar, used, shown))
            },
        );
        grammar.rules[next.0].body = body;
        next.0 += 1;
    }
    outside
}

/// Replaces each rule that `expr` names, knowing whether it stands inside a token.
fn rename(expr: &mut Expr, mut is_inside: bool, new: &mut impl FnMut(RuleId, bool) -> RuleId) {
    match expr {
        Expr::Rule(rule) => *rule = new(*rule, is_inside),
        Expr::Form(form) => is_inside |= matches!(**form, Form::Number(..)),
        _ => {}
    }
    (expr.parts_mut().iter_mut()).for_each(|part| rename(part, is_inside, new));
}
