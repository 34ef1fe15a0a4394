//! From what a user wrote to a [`Grammar`], with everything that is wrong with it.

pub mod abnf;
mod cursor;
pub mod declaration;
mod diagnostic;
pub mod file;
pub mod inline;
pub mod limits;
mod literal;
pub mod semantics;
mod suggest;
mod unicode;
mod validate;

pub use diagnostic::{Diagnostic, Diagnostics, Kind, Place, SourceFile};
pub use suggest::did_you_mean;

use crate::grammar::rewrite::{self, Refusal, Trailing};
use crate::grammar::{Expr, Grammar, Rule};

/// The outcome of reading one grammar.
#[derive(Debug)]
pub struct Reading {
    /// The rules as written. After an error only their names and visibility mean anything.
    pub grammar: Grammar,
    /// Where each rule is first defined.
    pub places: Vec<Place>,
    /// Errors and warnings.
    pub diagnostics: Diagnostics,
    /// The ABNF files that were read.
    pub files: Vec<abnf::FileRead>,
    /// The Rust in the grammar.
    pub semantics: semantics::Semantics,
}

impl Reading {
    /// The plain grammar, unless there was an error. Warnings are dropped.
    pub fn into_grammar(self) -> Result<Grammar, Diagnostics> {
        if self.diagnostics.has_errors() {
            return Err(self.diagnostics);
        }
        rewrite::plain(&self.grammar, Trailing::Skipped).map_err(|why| self.explain(why).into())
    }

    /// The error for `refusal`, at its rule or else at the start rule.
    pub fn explain(&self, refusal: Refusal) -> Diagnostic {
        let rule = refusal.rule.unwrap_or(self.grammar.start);
        Diagnostic::error(self.places[rule.0].clone(), refusal.message)
    }

    /// Stands in for rules that could not be read, of which only the shown `names` are known.
    fn failed(names: &[&str], place: Place, diagnostics: Diagnostics) -> Self {
        let names = if names.is_empty() { &["start"] } else { names };
        let rule = |name: &&str| Rule {
            name: name.to_string(),
            public: true,
            body: Expr::EMPTY,
            ..Rule::default()
        };
        Self {
            grammar: Grammar {
                rules: names.iter().map(rule).collect(),
                ..Grammar::default()
            },
            places: vec![place; names.len()],
            diagnostics,
            files: Vec::new(),
            semantics: Default::default(),
        }
    }
}

/// Stands in for a part that was reported as wrong. It derives something, so that it does not
/// cause a second error.
const REPORTED: Expr = Expr::EMPTY;

fn sequence(mut parts: Vec<Expr>) -> Expr {
    match parts.len() {
        1 => parts.remove(0),
        _ => Expr::Sequence(parts),
    }
}

fn choice(mut alternatives: Vec<Expr>) -> Expr {
    match alternatives.len() {
        1 => alternatives.remove(0),
        _ => Expr::Choice(alternatives),
    }
}
