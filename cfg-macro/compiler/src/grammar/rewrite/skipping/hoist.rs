//! Splits each rule outside tokens by its [`Lead`]s, which are found as a least fixed point.

use super::lead::{self, First, Lead, Split, joined, only};
use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::form::Form;
use crate::grammar::rewrite::tokens::Outside;
use crate::grammar::rewrite::work::{Exhausted, Work};
use crate::grammar::rewrite::{Refusal, add_rule, choice, later_rounds, sequence};
use crate::grammar::{Expr, Grammar, RuleId};
use crate::graph;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

/// A rule outside tokens.
#[derive(Default)]
struct Source {
    body: Expr,
    /// Whether the rule is to be `!body`.
    is_lookahead: bool,
    copies: BTreeMap<Lead, RuleId>,
    /// The rules to split again when it gains a copy.
    users: BTreeSet<RuleId>,
    is_pending: bool,
}

pub struct Hoisting<'a> {
    grammar: &'a mut Grammar,
    sources: HashMap<RuleId, Source>,
    /// The rules that were added for lookaheads and repetitions.
    helpers: HashMap<Expr, RuleId>,
    pending: VecDeque<RuleId>,
    current: RuleId,
    nullable: RuleSet,
    blanks: Expr,
    work: &'a Work,
}

impl<'a> Hoisting<'a> {
    pub fn new(grammar: &'a mut Grammar, outside: &Outside, blanks: Expr, work: &'a Work) -> Self {
        let order = graph::finishing_order(&analysis::mentions(grammar));
        let mut hoisting = Self {
            sources: HashMap::new(),
            helpers: HashMap::new(),
            pending: VecDeque::new(),
            current: grammar.start,
            nullable: analysis::nullable(grammar),
            grammar,
            blanks,
            work,
        };
        for rule in order.into_iter().map(RuleId) {
            if outside.contains(rule) {
                hoisting.add_source(rule, hoisting.grammar[rule].body.clone(), false);
            }
        }
        hoisting
    }

    /// Rewrites every rule, and returns `sentence` with its blanks.
    pub fn run(mut self, sentence: &Expr) -> Result<Expr, Refusal> {
        let mut run = || loop {
            while let Some(rule) = self.pending.pop_front() {
                self.rewrite(rule)?;
            }
            let spaced = self.spaced(sentence)?;
            if self.pending.is_empty() {
                return Ok(spaced);
            }
        };
        let why = "under `#[skip]`, it can begin in too many ways";
        run().map_err(|it: Exhausted| it.blame(self.grammar, self.current, why))
    }

    fn add_source(&mut self, rule: RuleId, body: Expr, is_lookahead: bool) {
        let source = self.source(rule);
        (source.body, source.is_lookahead, source.is_pending) = (body, is_lookahead, true);
        self.pending.push_back(rule);
    }

    fn source(&mut self, rule: RuleId) -> &mut Source {
        self.sources.entry(rule).or_default()
    }

    fn rewrite(&mut self, rule: RuleId) -> Result<(), Exhausted> {
        self.current = rule;
        self.source(rule).is_pending = false;
        let body = self.work.copy(&self.sources[&rule].body)?;
        if self.sources[&rule].is_lookahead {
            self.grammar.rules[rule.0].body = Form::Not(self.spaced(&body)?).into();
            return Ok(());
        }
        let split = self.split(&body)?;
        self.grammar.rules[rule.0].body = joined(split.clone(), &Expr::EMPTY);
        for (lead, ways) in split {
            if let Some(copy) = self.sources[&rule].copies.get(&lead) {
                self.grammar.rules[copy.0].body = choice(ways);
                continue;
            }
            let shown = self.grammar.is_shown(rule);
            let copy = add_rule(self.grammar, rule, shown, choice(ways));
            self.source(rule).copies.insert(lead, copy);
            for user in std::mem::take(&mut self.source(rule).users) {
                if !std::mem::replace(&mut self.source(user).is_pending, true) {
                    self.pending.push_back(user);
                }
            }
        }
        Ok(())
    }

    /// `expr` with all of its blanks.
    fn spaced(&mut self, expr: &Expr) -> Result<Expr, Exhausted> {
        let mut all = |parts: &[Expr]| -> Result<Vec<Expr>, Exhausted> {
            parts.iter().map(|part| self.spaced(part)).collect()
        };
        Ok(match expr {
            Expr::Sequence(parts) => sequence(all(parts)?),
            Expr::Choice(parts) => Expr::Choice(all(parts)?),
            Expr::Repeat { item, min, max } => self.spaced(item)?.repeat(*min, *max),
            _ => joined(self.split(expr)?, &self.blanks),
        })
    }

    fn split(&mut self, expr: &Expr) -> Result<Split, Exhausted> {
        self.work.spend(1)?;
        Ok(match expr {
            Expr::Marker(_) => only(First::Nothing, expr.clone()),
            Expr::Repeat { max: Some(0), .. } => only(First::Nothing, Expr::EMPTY),
            Expr::Rule(rule) if self.sources.contains_key(rule) => self.copies(*rule),
            Expr::Bytes(_) | Expr::Rule(_) | Expr::Field(_) => self.terminal(expr)?,
            Expr::Sequence(parts) => self.sequence(parts)?,
            Expr::Choice(parts) => {
                let mut split = Split::new();
                for part in parts {
                    for (lead, ways) in self.split(part)? {
                        split.entry(lead).or_default().extend(ways);
                    }
                }
                split
            }
            Expr::Repeat { item, min, max } => {
                let more = sequence([(**item).clone(), later_rounds((**item).clone(), *min, *max)]);
                let ways = [more].into_iter().chain((*min == 0).then_some(Expr::EMPTY));
                let unrolled = choice(ways.collect());
                if *max == Some(1) || !analysis::is_nullable(item, &self.nullable) {
                    return self.split(&unrolled);
                }
                // Any number of empty rounds can come first, which takes recursion.
                let rule = self.helper(expr, unrolled, false);
                self.copies(rule)
            }
            Expr::Form(form) => match &**form {
                Form::Literal(text, _) if text.text.is_empty() => only(First::Nothing, Expr::EMPTY),
                Form::Literal(..) | Form::Class(_) | Form::Number(..) => self.terminal(expr)?,
                Form::Label(..) | Form::Levels(..) => self.split(&choice(form.parts().to_vec()))?,
                Form::Intersection(sides) => self.filtered(sides, Form::Intersection)?,
                Form::Difference(sides) => self.filtered(sides, Form::Difference)?,
                Form::Not(item) => {
                    let lookaheads = vec![self.helper(expr, item.clone(), true)];
                    let first = First::Nothing;
                    Split::from([(Lead { first, lookaheads }, vec![Expr::EMPTY])])
                }
            },
        })
    }

    fn helper(&mut self, expr: &Expr, body: Expr, is_lookahead: bool) -> RuleId {
        if let Some(&known) = self.helpers.get(expr) {
            return known;
        }
        let rule = add_rule(self.grammar, self.current, false, Expr::NEVER);
        self.helpers.insert(expr.clone(), rule);
        self.add_source(rule, body, is_lookahead);
        rule
    }

    fn copies(&mut self, rule: RuleId) -> Split {
        let user = self.current;
        let source = self.source(rule);
        source.users.insert(user);
        let call = |(lead, copy): (&Lead, &RuleId)| (lead.clone(), vec![Expr::Rule(*copy)]);
        source.copies.iter().map(call).collect()
    }

    fn terminal(&self, expr: &Expr) -> Result<Split, Exhausted> {
        Ok(lead::terminal(
            self.grammar,
            &self.nullable,
            self.work.copy(expr)?,
        ))
    }

    fn sequence(&mut self, parts: &[Expr]) -> Result<Split, Exhausted> {
        let mut split = Split::new();
        // The derivations of the parts so far that are empty.
        let mut empty = only(First::Nothing, Expr::EMPTY);
        for (place, part) in parts.iter().enumerate() {
            let before = std::mem::take(&mut empty);
            for (lead, ways) in self.split(part)? {
                let (found, rest) = match lead.first {
                    First::Nothing => (&mut empty, &[][..]),
                    _ => (&mut split, &parts[place + 1..]),
                };
                let rest = rest.iter().map(|part| self.spaced(part));
                let onwards = [Ok(choice(ways))].into_iter().chain(rest);
                let onwards = sequence(onwards.collect::<Result<Vec<_>, _>>()?);
                for (earlier, prefixes) in &before {
                    let mut lead = lead.clone();
                    lead.lookaheads.extend(&earlier.lookaheads);
                    lead.lookaheads.sort_unstable();
                    lead.lookaheads.dedup();
                    let way = sequence([choice(prefixes.clone()), onwards.clone()]);
                    found.entry(lead).or_default().push(self.work.copy(&way)?);
                }
            }
            if empty.is_empty() {
                break;
            }
        }
        split.append(&mut empty);
        Ok(split)
    }

    /// Both sides are compared from their first byte, after the blanks that precede them.
    fn filtered(
        &mut self,
        [item, filter]: &[Expr; 2],
        form: fn([Expr; 2]) -> Form,
    ) -> Result<Split, Exhausted> {
        let filter = joined(self.split(filter)?, &Expr::EMPTY);
        let mut split = self.split(item)?;
        for ways in split.values_mut() {
            *ways = vec![form([choice(std::mem::take(ways)), self.work.copy(&filter)?]).into()];
        }
        Ok(split)
    }
}
