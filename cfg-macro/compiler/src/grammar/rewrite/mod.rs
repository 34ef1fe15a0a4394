//! Turns a grammar as it is written into a plain one with the same language and trees.
//!
//! | Pass | What then holds |
//! |---|---|
//! | `precedence` | Levels are layers of rules. |
//! | `tokens` | Each rule is used either inside tokens or outside, never both. |
//! | `longest` | `token` marks the rules that take their longest match, and none recurses. |
//! | `keywords` | A keyword is a whole word, and the word rule matches no keyword. |
//! | `skipping` | Skipped text is spelled out, and stands outside the rules that it precedes. |
//! | `product` | `&`, `-`, `!` and longest match are gone, and so is all that derives nothing. |
//!
//! Derivations correspond one to one through every pass but the first, which only drops some.

mod keywords;
mod longest;
mod nesting;
mod operands;
mod partition;
mod precedence;
mod product;
mod regular;
mod skipping;
mod tokens;
mod work;

use super::form::Form;
use super::{Expr, Grammar, Marker, Rule, RuleId, analysis};
use work::Work;

/// Why a grammar that was read cannot be compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The written rule at fault, if it is one rule.
    pub rule: Option<RuleId>,
    /// The cause and, where there is one, the cure.
    pub message: String,
}

impl Refusal {
    fn at(grammar: &Grammar, rule: RuleId, message: String) -> Self {
        let rule = Some(grammar.written(rule));
        Self { rule, message }
    }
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
///
/// The start rule derives the whole input, and any other shown rule what it would if it were the
/// whole input. If the grammar [`has_operators`], a hidden rule is just one of its copies, or
/// derives nothing if none is needed.
pub fn plain(written: &Grammar, trailing: Trailing) -> Result<Grammar, Refusal> {
    let mut grammar = written.clone();
    // An empty language is reported when it is read, and `explain` still analyses it.
    if !has_operators(written) || !analysis::generating(written).contains(written.start) {
        (grammar.skip, grammar.word) = (None, None);
        for rule in &mut grammar.rules {
            rule.token = false;
            unwrap(&mut rule.body);
        }
        return Ok(grammar);
    }

    for (id, rule) in written.ids().zip(&mut grammar.rules) {
        rule.token |= [written.skip, written.word].contains(&Some(id));
        rule.origin = None;
        drop_labels(&mut rule.body);
    }
    let work = &Work::for_grammar(written);
    precedence::layer(&mut grammar, work)?;
    let outside = tokens::separate(&mut grammar);
    longest::mark(&mut grammar);
    keywords::reserve(&mut grammar, &outside)?;
    skipping::spell_out(&mut grammar, &outside, trailing, work)?;
    product::build(&grammar, written, work)
}

/// Whether `grammar` has an operator, a level, a token or skipping. If not, [`plain`] only unwraps.
pub fn has_operators(grammar: &Grammar) -> bool {
    let mut found = grammar.skip.is_some() || grammar.word.is_some();
    for rule in &grammar.rules {
        found |= rule.token;
        rule.body.walk(&mut |expr| {
            if let Expr::Form(form) = expr {
                found |= matches!(
                    **form,
                    Form::Intersection(_) | Form::Difference(_) | Form::Not(_) | Form::Levels(..)
                );
            }
        });
    }
    found
}

fn unwrap(expr: &mut Expr) {
    expr.parts_mut().iter_mut().for_each(unwrap);
    if let Expr::Form(form) = expr {
        *expr = match std::mem::replace(&mut **form, Form::Class(Expr::NEVER)) {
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

fn drop_labels(expr: &mut Expr) {
    expr.parts_mut().iter_mut().for_each(drop_labels);
    if let Expr::Form(form) = expr
        && let Form::Label(_, item) = &mut **form
    {
        *expr = std::mem::take(item);
    }
}

/// Adds a rule that is made from `source`. If it is `shown`, its matches are nodes of `source`.
fn add_rule(grammar: &mut Grammar, source: RuleId, shown: bool, body: Expr) -> RuleId {
    grammar.rules.push(Rule {
        name: grammar[source].name.clone(),
        public: shown,
        body,
        origin: Some(grammar.written(source)),
        ..Rule::default()
    });
    RuleId(grammar.rules.len() - 1)
}

/// Adds a rule that matches what `source` does.
fn add_copy(grammar: &mut Grammar, source: RuleId, shown: bool) -> RuleId {
    let copy = add_rule(grammar, source, shown, grammar[source].body.clone());
    grammar.rules[copy.0].token = grammar[source].token;
    copy
}

/// Replaces each rule that `expr` names.
fn rename(expr: &mut Expr, new: &mut impl FnMut(RuleId) -> RuleId) {
    match expr {
        Expr::Rule(rule) => *rule = new(*rule),
        _ => (expr.parts_mut().iter_mut()).for_each(|part| rename(part, new)),
    }
}

/// Each of `parts` in turn, with no sequence directly inside another.
fn sequence(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Expr::Sequence(inner) => flat.extend(inner),
            part => flat.push(part),
        }
    }
    match flat.len() {
        1 => flat.remove(0),
        _ => Expr::Sequence(flat),
    }
}

fn choice(mut alternatives: Vec<Expr>) -> Expr {
    match alternatives.len() {
        1 => alternatives.remove(0),
        _ => Expr::Choice(alternatives),
    }
}

/// What is left of `item{min,max}` after one round.
fn later_rounds(item: Expr, min: u32, max: Option<u32>) -> Expr {
    match max {
        Some(1) => Expr::EMPTY,
        _ => item.repeat(min.saturating_sub(1), max.map(|max| max - 1)),
    }
}
