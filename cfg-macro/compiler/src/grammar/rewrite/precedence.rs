//! Turns levels of precedence into layers of rules that derive the trees of precedence climbing.
//!
//! An operand is bounded in two ways. The operator on its left lets it take only tighter infix and
//! postfix operators. The operator on its right must not be one that an infix or prefix operator
//! in it would have taken. A *layer* is the set of alternatives that both bounds allow. Unless a
//! prefix or postfix operator is looser than an infix one, these are the textbook's layers.

use super::operands::{Side, divide};
use super::work::{Exhausted, Work};
use super::{Refusal, add_rule, choice, rename};
use crate::grammar::form::{Form, Precedence};
use crate::grammar::{Expr, Grammar, RuleId};
use std::collections::HashMap;

/// Beyond every level.
const UNBOUNDED: usize = usize::MAX;

pub fn layer(grammar: &mut Grammar, work: &Work) -> Result<(), Refusal> {
    let mut loosest = HashMap::new();
    for rule in grammar.ids() {
        if let Expr::Form(form) = &grammar[rule].body
            && let Form::Levels(alternatives, levels) = &**form
        {
            let top = operators(rule, alternatives, levels, work)
                .and_then(|operators| add_layers(grammar, rule, &operators, work))
                .map_err(|it| it.blame(grammar, rule, "it has too many levels of precedence"))?;
            // A token's users go through the rule itself, which takes the longest match.
            if !grammar[rule].token {
                loosest.insert(rule, top);
            }
        }
    }
    for rule in &mut grammar.rules {
        rename(&mut rule.body, &mut |it| *loosest.get(&it).unwrap_or(&it));
    }
    Ok(())
}

/// An alternative whose operands are known.
struct Operator {
    body: Expr,
    /// Its level, if it has a left operand.
    level: Option<usize>,
    /// If it has a right operand, the first level that the operand cannot take.
    reach: Option<usize>,
}

fn operators(
    rule: RuleId,
    alternatives: &[Expr],
    levels: &[Precedence],
    work: &Work,
) -> Result<Vec<Operator>, Exhausted> {
    let mut found = Vec::new();
    for (alternative, &Precedence { level, right }) in alternatives.iter().zip(levels) {
        for (body, has_left) in divide(alternative.clone(), rule, Side::Left, work)? {
            for (body, has_right) in divide(body, rule, Side::Right, work)? {
                found.push(Operator {
                    body,
                    level: has_left.then_some(level),
                    reach: has_right.then_some(level + usize::from(right)),
                });
            }
        }
    }
    Ok(found)
}

/// An operator, by its place, and the layers of its left and right operands.
type Use = (usize, Option<usize>, Option<usize>);

/// The uses in each layer that is needed, sorted. The first layer allows everything.
fn layers(operators: &[Operator], work: &Work) -> Result<Vec<Vec<Use>>, Exhausted> {
    // An operand takes levels below `reach`, and an operator of level `next` follows it.
    let allowed = |(reach, next): (usize, usize)| -> Vec<usize> {
        let fits = |it: &Operator| {
            it.level.is_none_or(|level| level < reach) && it.reach.is_none_or(|own| own <= next)
        };
        let places = 0..operators.len();
        places.filter(|&place| fits(&operators[place])).collect()
    };
    let mut bounds = vec![(UNBOUNDED, UNBOUNDED)];
    let mut numbers = HashMap::from([(allowed(bounds[0]), 0)]);
    let mut by_bounds = HashMap::new();
    let mut layers = Vec::new();
    while let Some(&(reach, next)) = bounds.get(layers.len()) {
        let mut number = |operand: (usize, usize)| {
            if let Some(&known) = by_bounds.get(&operand) {
                return Ok(known);
            }
            work.spend(operators.len())?;
            let number = *numbers.entry(allowed(operand)).or_insert_with(|| {
                bounds.push(operand);
                bounds.len() - 1
            });
            by_bounds.insert(operand, number);
            Ok(number)
        };
        work.spend(operators.len())?;
        let mut uses = Vec::new();
        for place in allowed((reach, next)) {
            let left = operators[place].level.map(|level| number((reach, level)));
            let right = operators[place].reach.map(|reach| number((reach, next)));
            uses.push((place, left.transpose()?, right.transpose()?));
        }
        layers.push(uses);
    }
    Ok(layers)
}

/// Adds a hidden rule for each layer, and returns the one that allows everything.
fn add_layers(
    grammar: &mut Grammar,
    rule: RuleId,
    operators: &[Operator],
    work: &Work,
) -> Result<RuleId, Exhausted> {
    let layers = layers(operators, work)?;
    let ids: Vec<RuleId> = (layers.iter())
        .map(|_| add_rule(grammar, rule, false, Expr::NEVER))
        .collect();
    let spell = |&(place, left, right): &Use| {
        let mut body = work.copy(&operators[place].body)?;
        rename(&mut body, &mut |named| match (left, right) {
            (Some(layer), _) if named == Side::Left.operand() => ids[layer],
            (_, Some(layer)) if named == Side::Right.operand() => ids[layer],
            _ if named == rule => ids[0],
            _ => named,
        });
        Ok(body)
    };
    let is_shown = grammar.is_shown(rule);
    for (uses, id) in layers.iter().zip(&ids) {
        work.spend(layers.len())?;
        let is_inside = |&other: &usize| {
            let other = &layers[other];
            other.len() < uses.len() && other.iter().all(|it| uses.binary_search(it).is_ok())
        };
        let tighter = (0..layers.len()).filter(is_inside);
        let tighter = tighter.max_by_key(|&other| layers[other].len());
        let is_own = |it: &&Use| tighter.is_none_or(|at| layers[at].binary_search(it).is_err());
        let own = uses.iter().filter(is_own).map(spell);
        let mut alternatives = own.collect::<Result<Vec<_>, _>>()?;
        if is_shown {
            let node = add_rule(grammar, rule, true, choice(alternatives));
            alternatives = vec![Expr::Rule(node)];
        }
        alternatives.extend(tighter.map(|layer| Expr::Rule(ids[layer])));
        grammar.rules[id.0].body = choice(alternatives);
    }
    // A shown rule is itself the node of the outermost alternative.
    grammar.rules[rule.0].body = if is_shown {
        choice(layers[0].iter().map(spell).collect::<Result<_, _>>()?)
    } else {
        Expr::Rule(ids[0])
    };
    Ok(ids[0])
}
