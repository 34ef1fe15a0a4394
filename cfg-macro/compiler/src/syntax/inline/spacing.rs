//! Warns of a repeated character outside tokens, where `#[skip]` lets blanks split the run.

use crate::grammar::form::Form;
use crate::grammar::{Expr, Grammar, RuleId, analysis};
use crate::graph;
use crate::syntax::Diagnostic;
use proc_macro2::Span;

/// Whether `expr` may be one character of a class, as in `digit`, `letter | "_"` or `!"*/" byte`.
fn is_character(expr: &Expr, known: &[bool]) -> bool {
    let is_lookahead = |part: &Expr| matches!(part.as_form(), Some(Form::Not(_)));
    let is_literal = |part: &Expr| matches!(part.as_form(), Some(Form::Literal(..)));
    match expr {
        Expr::Rule(rule) => known[rule.0],
        Expr::Choice(parts) => {
            let mut others = parts.iter().filter(|part| !is_literal(part)).peekable();
            others.peek().is_some() && others.all(|part| is_character(part, known))
        }
        Expr::Sequence(parts) => parts.split_last().is_some_and(|(last, before)| {
            before.iter().all(is_lookahead) && is_character(last, known)
        }),
        Expr::Form(form) => match &**form {
            Form::Class(_) => true,
            Form::Intersection([left, _]) | Form::Difference([left, _]) => {
                is_character(left, known)
            }
            _ => false,
        },
        _ => false,
    }
}

/// A warning for each of the `repeated` items that is one character, and is used outside tokens.
pub fn warnings(grammar: &Grammar, repeated: &[(RuleId, Expr, Span)]) -> Vec<Diagnostic> {
    /// The rules that `expr` uses, other than in numbers and conditions.
    fn spaced_rules(expr: &Expr, rules: &mut Vec<usize>) {
        let parts = match expr {
            Expr::Rule(rule) => return rules.push(rule.0),
            Expr::Form(form) if matches!(**form, Form::Number(..)) => return,
            Expr::Form(form) => form.upper_bound(),
            _ => expr.parts(),
        };
        parts.iter().for_each(|part| spaced_rules(part, rules));
    }
    let mut uses = vec![Vec::new(); grammar.rules.len()];
    for rule in grammar.ids().filter(|&rule| !grammar[rule].token) {
        spaced_rules(&grammar[rule].body, &mut uses[rule.0]);
    }
    let is_used = graph::reachable(&uses, [grammar.start.0]);
    let characters = analysis::bottom_up(grammar, is_character);
    let is_suspect = |(rule, item, _): &&(RuleId, Expr, Span)| {
        is_used[rule.0] && !grammar[*rule].token && is_character(item, &characters)
    };
    let warning = |(rule, _, span): &(RuleId, Expr, Span)| {
        let name = &grammar[*rule].name;
        let message = format!(
            "blanks may stand between these characters, since `{name}` is no token; \
             mark it `#[token]`, or move them to a rule that is"
        );
        Diagnostic::warning(*span, message)
    };
    repeated.iter().filter(is_suspect).map(warning).collect()
}
