//! What must stand before a derivation, once it is taken out of the rules that the derivation starts.

use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::form::Form;
use crate::grammar::rewrite::{choice, sequence};
use crate::grammar::{Expr, Grammar, RuleId};
use std::collections::BTreeMap;

/// How a derivation begins, and so what must stand before it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lead {
    pub first: First,
    /// A rule for each `!` before its first byte, sorted. They look ahead from before the blanks.
    pub lookaheads: Vec<RuleId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum First {
    /// A literal, class or token, which blanks may precede.
    Terminal,
    /// A counted field, which they may not.
    Field,
    /// The derivation is empty.
    Nothing,
}

/// The derivations of an expression by their lead, each without what that puts before it.
pub type Split = BTreeMap<Lead, Vec<Expr>>;

/// Nothing is skipped before an empty match, or a node could end with the blanks.
pub fn terminal(grammar: &Grammar, nullable: &RuleSet, expr: Expr) -> Split {
    if starts_with_field(grammar, &expr) {
        return only(First::Field, expr);
    } else if !analysis::is_nullable(&expr, nullable) {
        return only(First::Terminal, expr);
    }
    let both = |filter: Expr| Form::Intersection([expr.clone(), filter]).into();
    let some_bytes = Expr::Bytes(ByteSet::ALL).repeat(1, None);
    let mut split = only(First::Terminal, both(some_bytes));
    split.extend(only(First::Nothing, both(Expr::EMPTY)));
    split
}

pub fn only(first: First, expr: Expr) -> Split {
    let lookaheads = Vec::new();
    Split::from([(Lead { first, lookaheads }, vec![expr])])
}

/// The derivations of `split`, each behind its lookaheads and any `blanks` that it may take.
pub fn joined(split: Split, blanks: &Expr) -> Expr {
    let spell = |(lead, ways): (Lead, Vec<Expr>)| {
        let blanks = (lead.first == First::Terminal).then(|| blanks.clone());
        let lookaheads = lead.lookaheads.into_iter().map(Expr::Rule);
        sequence(lookaheads.chain(blanks).chain([choice(ways)]))
    };
    choice(split.into_iter().map(spell).collect())
}

/// Whether `terminal` is a counted field, or a number that starts with one: `@decimal(digit{d})`.
fn starts_with_field<'a>(grammar: &'a Grammar, mut terminal: &'a Expr) -> bool {
    // A field stands beside its number, so only the rules of labels can lie between.
    let mut rules = 0..crate::syntax::limits::GROUP_DEPTH;
    loop {
        let mut parts = terminal.parts().iter();
        let first = parts.find(|part| !matches!(part, Expr::Marker(_)));
        terminal = match (terminal, first) {
            (Expr::Field(_), _) => return true,
            (Expr::Rule(rule), _) if rules.next().is_some() => &grammar[*rule].body,
            (_, Some(first)) => first,
            (_, None) => return false,
        };
    }
}
