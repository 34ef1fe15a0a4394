//! Finds the *loop nodes*: those that a tree could gain without end and without input.
//!
//! The parser takes the fewest of them before it applies the rule for choosing. They are found in the
//! grammar as written, so the choice does not depend on how it is shrunk.

use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::{Expr, Grammar, RuleId};
use crate::graph;

/// Which nodes of a rule are loop nodes. The values are the runtime's flags.
#[derive(Clone, Copy)]
pub enum LoopNodes {
    Never = 0,
    /// It can stand empty in a loop that takes no input and makes no other node.
    WhenEmpty = 1,
    /// It derives itself.
    Always = 3,
}

/// For each rule, which of its nodes are loop nodes.
pub fn find(grammar: &Grammar) -> Vec<LoopNodes> {
    let grammar = &analysis::without_useless(grammar, &[grammar.start]);
    let nullable = analysis::nullable(grammar);
    let units = analysis::unit_rules(grammar);
    let is_hidden = |rule: usize| !grammar.is_shown(RuleId(rule));
    let mut hidden_units = units.clone();
    (hidden_units.iter_mut()).for_each(|units| units.retain(|&unit| is_hidden(unit)));
    let hidden_cycles = graph::cycles(&hidden_units);

    let mut finder = Finder {
        nullable: &nullable,
        in_loop: Vec::new(),
    };
    let mut empty_parts = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        finder.in_repetitions(&rule.body);
        if hidden_cycles[index].is_some() {
            finder.beside(&rule.body, &|unit| {
                hidden_cycles[unit.0] == hidden_cycles[index]
            });
        }
        let mut parts = Vec::new();
        if is_hidden(index) {
            empty_mentions(&rule.body, &nullable, &mut parts);
        }
        empty_parts.push(parts);
    }
    let in_loop = graph::reachable(&empty_parts, finder.in_loop);
    (graph::cycles(&units).into_iter().zip(in_loop))
        .map(|found| match found {
            (Some(_), _) => LoopNodes::Always,
            (None, true) => LoopNodes::WhenEmpty,
            (None, false) => LoopNodes::Never,
        })
        .collect()
}

/// The rules that `expr` can use while it derives the empty string.
fn empty_mentions(expr: &Expr, nullable: &RuleSet, found: &mut Vec<usize>) {
    if analysis::is_nullable(expr, nullable) {
        if let Expr::Rule(rule) = expr {
            found.push(rule.0);
        }
        (expr.parts().iter()).for_each(|part| empty_mentions(part, nullable, found));
    }
}

struct Finder<'a> {
    nullable: &'a RuleSet,
    /// The rules that stand empty in a loop that takes no input.
    in_loop: Vec<usize>,
}

impl Finder<'_> {
    fn in_repetitions(&mut self, expr: &Expr) {
        if let Expr::Repeat {
            item, max: None, ..
        } = expr
        {
            empty_mentions(item, self.nullable, &mut self.in_loop);
        }
        (expr.parts().iter()).for_each(|part| self.in_repetitions(part));
    }

    /// Tells whether `expr` can be one rule of the cycle and otherwise empty, and notes what that is.
    fn beside(&mut self, expr: &Expr, in_cycle: &impl Fn(RuleId) -> bool) -> bool {
        let is_solid = |part: &Expr| !analysis::is_nullable(part, self.nullable);
        match expr {
            Expr::Bytes(_) | Expr::Repeat { max: Some(0), .. } => false,
            Expr::Marker(_) | Expr::Field(_) | Expr::Form(_) => false,
            Expr::Rule(rule) => in_cycle(*rule),
            Expr::Choice(parts) => {
                let leads = parts.iter().filter(|part| self.beside(part, in_cycle));
                leads.count() > 0
            }
            Expr::Repeat { item, min: 2.., .. } if is_solid(item) => false,
            Expr::Repeat { item, max, .. } => {
                let leads = self.beside(item, in_cycle);
                if leads && *max != Some(1) {
                    empty_mentions(item, self.nullable, &mut self.in_loop);
                }
                leads
            }
            Expr::Sequence(parts) => {
                let solid: Vec<usize> = (0..parts.len())
                    .filter(|&at| is_solid(&parts[at]))
                    .collect();
                let leads: Vec<usize> = (0..parts.len())
                    .filter(|&at| {
                        solid.iter().all(|&it| it == at) && self.beside(&parts[at], in_cycle)
                    })
                    .collect();
                for (at, part) in parts.iter().enumerate() {
                    if leads.iter().any(|&lead| lead != at) {
                        empty_mentions(part, self.nullable, &mut self.in_loop);
                    }
                }
                !leads.is_empty()
            }
        }
    }
}
