//! Compiles the expressions and rules that do not nest to matchers.

use super::nfa::{Junction, Nfa};
use super::{Condition, Languages, Matcher, Operation};
use crate::grammar::form::Form;
use crate::grammar::rewrite::nesting::{Nesting, Obstacle, Recursion};
use crate::grammar::rewrite::operands::Side;
use crate::grammar::rewrite::work::{Exhausted, Work};
use crate::grammar::{Expr, Grammar, RuleId};
use std::collections::{BTreeMap, BTreeSet};

/// Why there is no matcher.
pub enum Fault {
    Irregular(Obstacle),
    Exhausted,
}

impl From<Exhausted> for Fault {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

pub struct Compiler<'a> {
    grammar: &'a Grammar,
    nesting: &'a Nesting,
    pub languages: Languages<'a>,
    rules: BTreeMap<RuleId, Matcher>,
    /// For a token, the condition that makes any of its matches the longest, if one does.
    boundaries: BTreeMap<RuleId, Condition>,
}

/// An automaton under construction, for one expression or for rules that recurse at one end.
#[derive(Default)]
struct Paths {
    nfa: Nfa,
    /// For each of those rules, that end and the junction at its other end.
    members: BTreeMap<RuleId, (Side, Junction)>,
}

impl<'a> Compiler<'a> {
    pub fn new(grammar: &'a Grammar, nesting: &'a Nesting, work: &'a Work) -> Self {
        Self {
            grammar,
            nesting,
            languages: Languages::new(work),
            rules: BTreeMap::new(),
            boundaries: BTreeMap::new(),
        }
    }

    pub fn matcher(&mut self, expr: &Expr) -> Result<Matcher, Fault> {
        if let Some(obstacle) = self.nesting.obstacle(expr) {
            return Err(Fault::Irregular(obstacle));
        }
        // Rules are compiled callees first, so that nothing recurses from rule to rule.
        let mut missing = BTreeSet::new();
        let mut pending = expr.references();
        while let Some(rule) = pending.pop() {
            let component = self.nesting.component_of[rule.0];
            if !self.rules.contains_key(&rule) && missing.insert((component, rule)) {
                pending.extend(self.nesting.mentions[rule.0].iter().copied().map(RuleId));
            }
        }
        let components: BTreeSet<usize> = missing.iter().map(|it| it.0).collect();
        for component in components {
            self.compile_component(component)?;
        }
        Ok(self.compile(expr)?)
    }

    /// The condition that makes every match of `token` the longest. It must have been compiled.
    pub fn boundary(&self, token: RuleId) -> Option<Condition> {
        self.boundaries.get(&token).copied()
    }

    fn compile_component(&mut self, component: usize) -> Result<(), Exhausted> {
        let grammar = self.grammar;
        let (members, recursion) = &self.nesting.components[component];
        let Recursion::Linear(side) = *recursion else {
            let rule = RuleId(members[0]);
            let mut matcher = self.compile(&grammar[rule].body)?;
            if grammar[rule].token {
                let (longest, boundary) = self.languages.longest(matcher)?;
                self.boundaries.extend(boundary.map(|it| (rule, it)));
                matcher = longest;
            }
            self.rules.insert(rule, matcher);
            return Ok(());
        };
        // Rules that recurse on the left share their entry, and on the right their exit.
        let mut paths = Paths::default();
        let shared = paths.nfa.add_junction();
        let mut ends = Vec::new();
        for member in members.iter().copied().map(RuleId) {
            let own = paths.nfa.add_junction();
            paths.members.insert(member, (side, own));
            ends.push(match side {
                Side::Left => (member, shared, own),
                Side::Right => (member, own, shared),
            });
        }
        for &(member, entry, exit) in &ends {
            self.connect(&mut paths, &grammar[member].body, entry, exit)?;
        }
        for (member, entry, exit) in ends {
            let matcher = paths.nfa.determinised(entry, exit, &mut self.languages)?;
            self.rules.insert(member, matcher);
        }
        Ok(())
    }

    fn compile(&mut self, expr: &Expr) -> Result<Matcher, Exhausted> {
        if let Expr::Rule(rule) = expr {
            return Ok(self.rules[rule]);
        }
        let mut paths = Paths::default();
        let (entry, exit) = (paths.nfa.add_junction(), paths.nfa.add_junction());
        self.connect(&mut paths, expr, entry, exit)?;
        paths.nfa.determinised(entry, exit, &mut self.languages)
    }

    /// Adds the paths of `expr`. None of its moves leads into `from` or out of `to`.
    fn connect(
        &mut self,
        paths: &mut Paths,
        expr: &Expr,
        mut from: Junction,
        mut to: Junction,
    ) -> Result<(), Exhausted> {
        self.languages.work.spend(2)?;
        let empty = self.languages.empty_if(Condition::ALL);
        let last = match expr {
            Expr::Bytes(bytes) => self.languages.byte(*bytes),
            Expr::Marker(_) | Expr::Repeat { max: Some(0), .. } => empty,
            Expr::Field(_) => unreachable!("a counted field is an obstacle"),
            Expr::Rule(rule) => {
                match paths.members.get(rule) {
                    Some(&(Side::Left, exit)) => from = exit,
                    Some(&(Side::Right, entry)) => to = entry,
                    None => {}
                }
                self.rules.get(rule).copied().unwrap_or(empty)
            }
            Expr::Sequence(parts) => {
                for part in parts {
                    let next = paths.nfa.add_junction();
                    self.connect(paths, part, from, next)?;
                    from = next;
                }
                empty
            }
            Expr::Choice(parts) => {
                return (parts.iter()).try_for_each(|part| self.connect(paths, part, from, to));
            }
            Expr::Repeat {
                item,
                min,
                max: Some(1),
            } => {
                if *min == 0 {
                    paths.nfa.connect(from, empty, to);
                }
                return self.connect(paths, item, from, to);
            }
            Expr::Repeat { item, min, max } => {
                let item = self.compile(item)?;
                self.languages.work.spend(max.unwrap_or(*min) as usize)?;
                for round in 0..max.unwrap_or(*min) {
                    if round >= *min {
                        paths.nfa.connect(from, empty, to);
                    }
                    let next = paths.nfa.add_junction();
                    paths.nfa.connect(from, item, next);
                    from = next;
                }
                if max.is_none() {
                    let again = paths.nfa.add_junction();
                    paths.nfa.connect(from, empty, again);
                    paths.nfa.connect(again, item, again);
                    from = again;
                }
                empty
            }
            Expr::Form(form) => match &**form {
                Form::Intersection(sides) => self.combine(Operation::And, sides)?,
                Form::Difference(sides) => self.combine(Operation::Except, sides)?,
                Form::Not(item) => {
                    let item = self.compile(item)?;
                    let condition = self.languages.no_match(item)?;
                    self.languages.empty_if(condition)
                }
                _ => {
                    let mut parts = form.parts().iter();
                    return parts.try_for_each(|part| self.connect(paths, part, from, to));
                }
            },
        };
        paths.nfa.connect(from, last, to);
        Ok(())
    }

    fn combine(&mut self, operation: Operation, sides: &[Expr; 2]) -> Result<Matcher, Exhausted> {
        let (a, b) = (self.compile(&sides[0])?, self.compile(&sides[1])?);
        self.languages.matcher(operation, a, b)
    }
}
