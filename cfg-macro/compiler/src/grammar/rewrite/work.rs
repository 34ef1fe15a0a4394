//! The budget of the rewrites, counted in steps since a clock would make builds differ.

use super::Refusal;
use crate::grammar::{Expr, Grammar, RuleId};
use std::cell::Cell;

/// The steps that any grammar may take.
const BASE: usize = 3_000_000;
/// The further steps for each part of a body, so that size alone is never refused.
const PER_PART: usize = 200;

/// The steps that are left.
pub struct Work(Cell<usize>);

/// The budget is spent.
pub struct Exhausted;

impl Work {
    pub fn for_grammar(grammar: &Grammar) -> Self {
        let parts: usize = grammar.rules.iter().map(|rule| size(&rule.body)).sum();
        Self(Cell::new(BASE + PER_PART * parts))
    }

    pub fn spend(&self, steps: usize) -> Result<(), Exhausted> {
        let left = self.0.get().checked_sub(steps);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(Exhausted)
    }

    /// A clone of `expr`, at a step for each part.
    pub fn copy(&self, expr: &Expr) -> Result<Expr, Exhausted> {
        self.spend(size(expr))?;
        Ok(expr.clone())
    }
}

impl Exhausted {
    /// The error that names `rule`, whose `feature` took the budget.
    pub fn blame(self, grammar: &Grammar, rule: RuleId, feature: &str) -> Refusal {
        let name = &grammar[rule].name;
        let message = format!("rule `{name}` is too large to compile: {feature}");
        Refusal::at(grammar, rule, message)
    }
}

fn size(expr: &Expr) -> usize {
    1 + expr.parts().iter().map(size).sum::<usize>()
}
