//! Turns a grammar as it is written into a plain one with the same language and trees.

use super::form::Form;
use super::{Expr, Grammar, Marker, RuleId};

/// Why a grammar that was read cannot be compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The written rule at fault, if it is one rule.
    pub rule: Option<RuleId>,
    /// The cause and, where there is one, the cure.
    pub message: String,
}

impl<T: std::fmt::Display> From<T> for Refusal {
    fn from(cause: T) -> Self {
        Self {
            rule: None,
            message: cause.to_string(),
        }
    }
}

/// Whether skipped text may follow a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trailing {
    /// As in a whole input.
    Skipped,
    /// As in a prefix or a frame.
    Nothing,
}

/// The plain grammar. Written rules keep their ids, and the rules that are added have an `origin`.
pub fn plain(written: &Grammar, _trailing: Trailing) -> Result<Grammar, Refusal> {
    fn unwrap(expr: &mut Expr) {
        expr.parts_mut().iter_mut().for_each(unwrap);
        if let Expr::Form(form) = expr {
            *expr = match (**form).clone() {
                Form::Number(id, encoding, item) => Expr::Sequence(vec![
                    Expr::Marker(Marker::NumberStart(id, encoding)),
                    item,
                    Expr::Marker(Marker::NumberEnd(id)),
                ]),
                Form::Literal(_, item) | Form::Class(item) | Form::Label(_, item) => item,
                other => Expr::Choice(other.upper_bound().to_vec()),
            };
        }
    }
    let mut grammar = written.clone();
    (grammar.rules.iter_mut()).for_each(|rule| unwrap(&mut rule.body));
    Ok(grammar)
}
