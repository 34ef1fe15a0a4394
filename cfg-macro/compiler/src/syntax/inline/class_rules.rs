//! Finds the rules that are only a class, which a counted field may have as its item.

use crate::grammar::byte_set::ByteSet;
use crate::grammar::form::Form;
use crate::grammar::{Expr, Grammar, analysis};

/// For each rule that is only a class of bytes, that class.
pub fn of_rules(grammar: &Grammar) -> Vec<Option<ByteSet>> {
    analysis::bottom_up(grammar, of)
}

/// The bytes of `expr`, if it is a class of bytes, given the rules that are `known` to be one.
pub fn of(expr: &Expr, known: &[Option<ByteSet>]) -> Option<ByteSet> {
    match expr {
        Expr::Bytes(bytes) => Some(*bytes),
        Expr::Rule(rule) => known[rule.0],
        Expr::Choice(parts) => {
            (parts.iter()).try_fold(ByteSet::EMPTY, |all, part| Some(all | of(part, known)?))
        }
        Expr::Form(form) => match &**form {
            Form::Literal(_, item) | Form::Class(item) => of(item, known),
            Form::Intersection([left, right]) => Some(of(left, known)? & of(right, known)?),
            Form::Difference([left, right]) => Some(of(left, known)? - of(right, known)?),
            _ => None,
        },
        _ => None,
    }
}
