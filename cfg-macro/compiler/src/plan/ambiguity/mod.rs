//! Searches for a shortest input with two trees.
//!
//! Ambiguity is undecidable, so the search has a fixed amount of work. What it reports is always two
//! real derivations of one input. The method is close to that of Isradisaikul and Myers' unifying
//! counterexamples, which bison has: start where two derivations part, and grow both outwards.

mod agenda;
mod example;
mod factor;
mod lookahead;
mod network;
mod pair;
mod search;
mod shortest;
mod stacks;
mod trace;
mod witness;

pub use example::{Ambiguity, Node};

use crate::grammar::form::Form;
use crate::grammar::rewrite::{self, Trailing};
use crate::grammar::{Expr, Grammar, Marker};
use crate::syntax::semantics::Semantics;

/// How much the search may do, in pairs of moves compared. A clock would make builds differ.
#[derive(Clone, Copy, Debug)]
pub struct Work(pub usize);

impl Work {
    /// For the macro, which runs unoptimised.
    pub const BRIEF: Self = Self(800_000);
    /// For `cfg-tool explain`.
    pub const THOROUGH: Self = Self(4_000_000);
}

/// What the search came to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// An input has two trees.
    Ambiguous(Ambiguity),
    /// Every sentence has one tree.
    Unambiguous,
    /// The work ran out first.
    Unknown,
}

/// Searches a grammar as it is written. Typed rules count as shown, and so does the choice among
/// their alternatives.
pub fn find(written: &Grammar, semantics: &Semantics, work: Work) -> Finding {
    let mut grammar = written.clone();
    for (id, typed) in &semantics.typed {
        let rule = &mut grammar.rules[id.0];
        rule.public = true;
        let alternatives = match &mut rule.body {
            _ if typed.alternatives.len() < 2 => continue,
            Expr::Form(form) if matches!(**form, Form::Levels(..)) => form.parts_mut(),
            body => body.parts_mut(),
        };
        for (alternative, number) in alternatives.iter_mut().zip(0..=u16::MAX) {
            let mut parts = match std::mem::take(alternative) {
                Expr::Sequence(parts) => parts,
                only => vec![only],
            };
            parts.push(Expr::Marker(Marker::Note(number)));
            *alternative = Expr::Sequence(parts);
        }
    }
    let plain = rewrite::plain(&grammar, Trailing::Skipped).ok();
    match plain.and_then(|plain| network::Network::new(&plain)) {
        Some(network) => search::run(&factor::left_factored(&network).unwrap_or(network), work),
        None => Finding::Unknown,
    }
}
