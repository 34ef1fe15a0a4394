//! Finds the rules that match only a few digits, which need no check for a sign or an overflow.

use crate::grammar::byte_set::ByteSet;
use crate::grammar::{Expr, Grammar, RuleId, analysis};
use std::collections::BTreeSet;

/// This many always fit in 32 bits.
const FEW: u32 = 9;

/// The rules of which every match is one to nine ASCII digits.
pub fn rules_of_few_digits(grammar: &Grammar) -> BTreeSet<RuleId> {
    let longest = analysis::bottom_up(grammar, most_digits);
    let nullable = analysis::nullable(grammar);
    let is_few = |&rule: &RuleId| {
        let is_unbroken = grammar.skip.is_none() || grammar[rule].token;
        is_unbroken && !nullable.contains(rule) && longest[rule.0].is_some()
    };
    grammar.ids().filter(is_few).collect()
}

/// The length of the longest match of `expr`, if all are digits and few.
fn most_digits(expr: &Expr, known: &[Option<u32>]) -> Option<u32> {
    let longest_of = |alternatives: &[Expr]| {
        (alternatives.iter()).try_fold(0, |most, it| Some(most_digits(it, known)?.max(most)))
    };
    let most = match expr {
        Expr::Bytes(bytes) => (*bytes - ByteSet::range(b'0'..=b'9'))
            .is_empty()
            .then_some(1)?,
        Expr::Rule(rule) => known[rule.0]?,
        Expr::Sequence(parts) => {
            (parts.iter().map(|it| most_digits(it, known))).sum::<Option<u32>>()?
        }
        Expr::Choice(alternatives) => longest_of(alternatives)?,
        Expr::Repeat { item, max, .. } => most_digits(item, known)?.checked_mul((*max)?)?,
        Expr::Form(form) => longest_of(form.upper_bound())?,
        Expr::Marker(_) => 0,
        Expr::Field(_) => return None,
    };
    (most <= FEW).then_some(most)
}
