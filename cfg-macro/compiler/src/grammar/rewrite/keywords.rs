//! Makes keywords of the literals that the `#[word]` rule matches.
//!
//! No literal needs to be tested, since the rewrite changes nothing for one that is not a word.

use super::nesting::Nesting;
use super::tokens::Outside;
use super::{Refusal, add_copy, add_rule};
use crate::grammar::form::{Form, Literal};
use crate::grammar::{Expr, Grammar, RuleId};
use std::collections::BTreeMap;

/// Rewrites each literal outside tokens as `literal - (word - longest word)`, and the word rule as
/// `longest word - literals`.
pub fn reserve(grammar: &mut Grammar, outside: &Outside) -> Result<(), Refusal> {
    let Some(word) = grammar.word.take() else {
        return Ok(());
    };
    let nesting = Nesting::new(grammar);
    if let Some(obstacle) = nesting.obstacle(&Expr::Rule(word)) {
        let (name, why) = (&grammar[word].name, nesting.describe(grammar, obstacle));
        let message = format!("`{name}` cannot be the `#[word]` rule, because it {why}");
        return Err(Refusal::at(grammar, word, message));
    }
    let longest = add_copy(grammar, word, false);
    grammar.rules[word.0].token = false;
    let any = add_copy(grammar, word, false);
    let cut_short = except(Expr::Rule(any), Expr::Rule(longest));
    let cut_short = add_rule(grammar, word, false, cut_short);

    let mut literals = BTreeMap::new();
    for rule in outside.iter() {
        make_whole(&mut grammar.rules[rule.0].body, cut_short, &mut literals);
    }
    let literals = Expr::Choice(literals.into_values().collect());
    grammar.rules[word.0].body = except(Expr::Rule(longest), literals);
    Ok(())
}

fn make_whole(expr: &mut Expr, cut_short: RuleId, literals: &mut BTreeMap<Literal, Expr>) {
    if let Expr::Form(form) = expr {
        match &mut **form {
            Form::Literal(literal, bytes) if !literal.text.is_empty() => {
                literals.insert(literal.clone(), bytes.clone());
                *bytes = except(std::mem::take(bytes), Expr::Rule(cut_short));
                return;
            }
            Form::Number(..) => return,
            _ => {}
        }
    }
    (expr.parts_mut().iter_mut()).for_each(|part| make_whole(part, cut_short, literals));
}

fn except(wanted: Expr, unwanted: Expr) -> Expr {
    Form::Difference([wanted, unwanted]).into()
}
