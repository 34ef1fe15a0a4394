//! Tells which rules a finite automaton can match: those that recurse at one end or not at all.

use super::operands::Side;
use crate::grammar::form::Form;
use crate::grammar::{Expr, Grammar, RuleId, analysis};
use crate::graph;
use std::collections::{BTreeSet, VecDeque};

/// How the rules of a strongly connected component use each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    None,
    /// Only ever at this end.
    Linear(Side),
    Nesting,
}

/// What keeps a rule from being a finite automaton.
#[derive(Clone, Copy)]
pub enum Obstacle {
    /// It leads to this rule, which nests.
    Nests(RuleId),
    /// It leads to a counted field.
    Field,
}

pub struct Nesting {
    pub mentions: Vec<Vec<usize>>,
    /// Each sorted, and after all that it uses.
    pub components: Vec<(Vec<usize>, Recursion)>,
    /// For each rule, its place in `components`.
    pub component_of: Vec<usize>,
    obstacles: Vec<Option<Obstacle>>,
    /// Each component that nests, with each written rule that it has a copy of.
    cycles: BTreeSet<(usize, RuleId)>,
}

impl Nesting {
    pub fn new(grammar: &Grammar) -> Self {
        let mut nesting = Self {
            mentions: analysis::mentions(grammar),
            components: Vec::new(),
            component_of: vec![0; grammar.rules.len()],
            obstacles: vec![None; grammar.rules.len()],
            cycles: BTreeSet::new(),
        };
        for members in graph::components(&nesting.mentions) {
            let bodies = || members.iter().map(|&member| &grammar.rules[member].body);
            let is_linear = |&side: &Side| bodies().all(|it| recurses_only_at(side, it, &members));
            let recursion = if graph::is_cyclic(&nesting.mentions, &members) {
                let side = [Side::Right, Side::Left].into_iter().find(is_linear);
                side.map_or(Recursion::Nesting, Recursion::Linear)
            } else {
                Recursion::None
            };
            let obstacle = match recursion {
                Recursion::Nesting => Some(Obstacle::Nests(RuleId(members[0]))),
                _ => bodies().find_map(|body| nesting.obstacle(body)),
            };
            for &member in &members {
                nesting.component_of[member] = nesting.components.len();
                nesting.obstacles[member] = obstacle;
                if recursion == Recursion::Nesting {
                    let written = grammar.written(RuleId(member));
                    nesting.cycles.insert((nesting.components.len(), written));
                }
            }
            nesting.components.push((members, recursion));
        }
        nesting
    }

    pub fn obstacle(&self, expr: &Expr) -> Option<Obstacle> {
        match expr {
            Expr::Field(_) => Some(Obstacle::Field),
            Expr::Rule(rule) => self.obstacles[rule.0],
            _ => expr.parts().iter().find_map(|part| self.obstacle(part)),
        }
    }

    /// Whether `expr` names a rule that is in a cycle with the `written` rule or a copy of it.
    pub fn leads_back(&self, expr: &Expr, written: RuleId) -> bool {
        match expr {
            Expr::Rule(rule) => self.cycles.contains(&(self.component_of[rule.0], written)),
            _ => expr.parts().iter().any(|it| self.leads_back(it, written)),
        }
    }

    /// Finishes a sentence such as "it …".
    pub fn describe(&self, grammar: &Grammar, obstacle: Obstacle) -> String {
        let Obstacle::Nests(rule) = obstacle else {
            return "holds a counted field".to_owned();
        };
        let cycle = self.cycle(grammar, rule);
        let mut names: Vec<_> = (cycle.iter().map(|&it| &*grammar.rules[it].name)).collect();
        names.dedup();
        if names.len() == 1 || names.first() != names.last() {
            names.push(names[0]);
        }
        format!("nests: `{}`", names.join("` → `"))
    }

    /// A shortest cycle through a rule of `rule`'s component that recurses away from its end.
    fn cycle(&self, grammar: &Grammar, rule: RuleId) -> Vec<usize> {
        let members = &self.components[self.component_of[rule.0]].0;
        let nests = |&it: &usize| !recurses_only_at(Side::Right, &grammar.rules[it].body, members);
        let first = members.iter().copied().find(nests).unwrap_or(rule.0);
        let mut reached_from = vec![None; self.mentions.len()];
        let mut pending = VecDeque::from([first]);
        while let Some(user) = pending.pop_front() {
            for &used in &self.mentions[user] {
                if reached_from[used].is_none() {
                    reached_from[used] = Some(user);
                    pending.push_back(used);
                }
            }
        }
        let before = |&rule: &usize| reached_from[rule].filter(|_| rule != first);
        let mut cycle: Vec<usize> = std::iter::successors(reached_from[first], before).collect();
        cycle.reverse();
        cycle
    }
}

fn mentions_any(expr: &Expr, members: &[usize]) -> bool {
    match expr {
        Expr::Rule(rule) => members.binary_search(&rule.0).is_ok(),
        _ => expr.parts().iter().any(|it| mentions_any(it, members)),
    }
}

fn recurses_only_at(side: Side, expr: &Expr, members: &[usize]) -> bool {
    let holds = |part: &Expr| recurses_only_at(side, part, members);
    match expr {
        Expr::Rule(_) => true,
        Expr::Choice(parts) => parts.iter().all(holds),
        Expr::Repeat {
            item, max: Some(1), ..
        } => holds(item),
        Expr::Sequence(parts) => {
            let mut solid = parts.iter().filter(|part| !is_blank(part));
            let end = match side {
                Side::Left => solid.next(),
                Side::Right => solid.next_back(),
            };
            end.is_none_or(holds) && !solid.any(|part| mentions_any(part, members))
        }
        _ => !mentions_any(expr, members),
    }
}

/// Whether `expr` is nothing but markers and empty text.
fn is_blank(expr: &Expr) -> bool {
    match expr {
        Expr::Marker(_) => true,
        Expr::Sequence(parts) => parts.iter().all(is_blank),
        Expr::Form(form) => matches!(&**form, Form::Literal(it, _) if it.text.is_empty()),
        _ => false,
    }
}
