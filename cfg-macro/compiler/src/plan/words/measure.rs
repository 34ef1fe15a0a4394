//! What can be told of a grammar before it is compiled.

use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::{Expr, Grammar};
use crate::graph;

/// The bytes, classes and rule names in the rules that the start rule leads to.
pub fn symbols(grammar: &Grammar) -> usize {
    let mut symbols = 0;
    for rule in analysis::reachable(grammar).iter() {
        (grammar[rule].body).walk(&mut |expr| symbols += usize::from(expr.parts().is_empty()));
    }
    symbols
}

/// About how many there would be if all were inlined that does not nest, and counts written out.
pub fn inlined_symbols(grammar: &Grammar) -> usize {
    fn of(expr: &Expr, rules: &[usize]) -> usize {
        match expr {
            Expr::Rule(rule) => rules[rule.0],
            Expr::Repeat { item, min, max } => {
                of(item, rules).saturating_mul(max.unwrap_or(*min).max(1) as usize)
            }
            _ => (expr.parts().iter().map(|part| of(part, rules)))
                .reduce(usize::saturating_add)
                .unwrap_or(1),
        }
    }
    let mut sizes = vec![1; grammar.rules.len()];
    for component in graph::components(&analysis::mentions(grammar)) {
        let bodies = component
            .iter()
            .map(|&rule| of(&grammar.rules[rule].body, &sizes));
        let size = bodies.fold(0, usize::saturating_add);
        component.into_iter().for_each(|rule| sizes[rule] = size);
    }
    sizes[grammar.start.0]
}

/// For each rule, the bytes that its matches can start with.
pub fn first_bytes(grammar: &Grammar, nullable: &RuleSet) -> Vec<ByteSet> {
    fn collect(expr: &Expr, nullable: &RuleSet, bytes: &mut ByteSet, rules: &mut Vec<usize>) {
        match expr {
            Expr::Bytes(set) => *bytes |= *set,
            Expr::Rule(rule) => rules.push(rule.0),
            _ => {}
        }
        for part in expr.parts() {
            collect(part, nullable, bytes, rules);
            if matches!(expr, Expr::Sequence(_)) && !analysis::is_nullable(part, nullable) {
                break;
            }
        }
    }
    let mut first = vec![ByteSet::EMPTY; grammar.rules.len()];
    let mut corners = vec![Vec::new(); grammar.rules.len()];
    for ((rule, bytes), corners) in grammar.rules.iter().zip(&mut first).zip(&mut corners) {
        collect(&rule.body, nullable, bytes, corners);
    }
    graph::close_sets(&corners, &mut first);
    first
}
