//! The grammar as shared terms, with an automaton in place of each operator's right side.

use super::TOO_MANY_STATES;
use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::Field;
use crate::grammar::form::Form;
use crate::grammar::rewrite::Refusal;
use crate::grammar::rewrite::nesting::{Nesting, Obstacle};
use crate::grammar::rewrite::regular::{Compiler, Condition, Fault, Matcher, Operation};
use crate::grammar::rewrite::work::Exhausted;
use crate::grammar::{Expr, Grammar, Marker, RuleId};
use crate::graph;
use std::collections::BTreeMap;
use std::ops::Index;
use std::rc::Rc;

/// A place in [`Terms`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TermId(pub usize);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    Empty,
    Marker(Marker),
    Bytes(ByteSet),
    Field(Field),
    Rule(RuleId),
    Then(TermId, TermId),
    Choice(Rc<[TermId]>),
    /// Its fewest and most rounds. The most is not 0.
    Repeat(TermId, u32, Option<u32>),
    /// Recursion between two brackets, which all copies of the rule should share.
    Bracketed(TermId),
    /// The empty string, where the condition holds. The rule is the one that asks for it.
    Lookahead(Condition, RuleId),
    /// What the term and the matcher both match. The rule is the one that asks for it.
    Filtered(TermId, Matcher, RuleId),
}

#[derive(Default)]
pub struct Terms {
    terms: Vec<Term>,
    ids: BTreeMap<Term, TermId>,
    bodies: BTreeMap<RuleId, TermId>,
}

impl Terms {
    pub fn add(&mut self, term: Term) -> TermId {
        *self.ids.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            TermId(self.terms.len() - 1)
        })
    }

    pub fn body(&self, rule: RuleId) -> TermId {
        self.bodies[&rule]
    }

    /// What is left of a repetition after one round.
    pub fn later_rounds(&mut self, item: TermId, min: u32, max: Option<u32>) -> TermId {
        self.add(match max {
            Some(1) => Term::Empty,
            _ => Term::Repeat(item, min.saturating_sub(1), max.map(|max| max - 1)),
        })
    }

    fn sequence(&mut self, parts: Vec<TermId>) -> TermId {
        let backwards = parts.into_iter().rev();
        let joined = backwards.reduce(|rest, first| self.add(Term::Then(first, rest)));
        joined.unwrap_or_else(|| self.add(Term::Empty))
    }
}

impl Index<TermId> for Terms {
    type Output = Term;
    fn index(&self, term: TermId) -> &Term {
        &self.terms[term.0]
    }
}

/// The terms of all that `roots` use.
pub fn translate(
    grammar: &Grammar,
    roots: &[RuleId],
    nesting: &Nesting,
    compiler: &mut Compiler,
) -> Result<Terms, Refusal> {
    let is_used = graph::reachable(&nesting.mentions, roots.iter().map(|root| root.0));
    let mut translation = Translation {
        terms: Terms::default(),
        rule: grammar.start,
        nullable: analysis::nullable(grammar),
        nesting,
        compiler,
    };
    // Callees first, so that a rule is not blamed for the tokens that it uses.
    let members = nesting.components.iter().flat_map(|it| &it.0);
    for rule in members.filter(|&&rule| is_used[rule]).copied().map(RuleId) {
        translation.rule = rule;
        let body = translation.body(grammar).map_err(|fault| match fault {
            Fault::Exhausted => Exhausted.blame(grammar, rule, TOO_MANY_STATES),
            Fault::Irregular(obstacle) => irregular(grammar, nesting, rule, obstacle),
        })?;
        translation.terms.bodies.insert(rule, body);
    }
    Ok(translation.terms)
}

fn irregular(grammar: &Grammar, nesting: &Nesting, rule: RuleId, obstacle: Obstacle) -> Refusal {
    let (name, why) = (&grammar[rule].name, nesting.describe(grammar, obstacle));
    let mut message = format!(
        "in rule `{name}`, what follows `&`, `-` or `!` must be a regular expression, but it {why}"
    );
    if let (Some(skip), Obstacle::Nests(cause)) = (grammar.skip, obstacle)
        && graph::reachable(&nesting.mentions, [skip.0])[grammar.written(cause).0]
    {
        message += "; skipped text counts too, unless the operator is inside a `#[token]`";
    }
    Refusal::at(grammar, rule, message)
}

struct Translation<'a, 'b> {
    terms: Terms,
    rule: RuleId,
    nullable: RuleSet,
    nesting: &'a Nesting,
    compiler: &'a mut Compiler<'b>,
}

impl Translation<'_, '_> {
    fn body(&mut self, grammar: &Grammar) -> Result<TermId, Fault> {
        let rule = self.rule;
        let body = self.term(&grammar[rule].body)?;
        if !grammar[rule].token {
            return Ok(body);
        }
        let longest = self.compiler.matcher(&Expr::Rule(rule))?;
        let term = match self.compiler.boundary(rule) {
            Some(boundary) => Term::Then(body, self.terms.add(Term::Lookahead(boundary, rule))),
            None => Term::Filtered(body, longest, rule),
        };
        Ok(self.terms.add(term))
    }

    fn all(&mut self, parts: &[Expr]) -> Result<Vec<TermId>, Fault> {
        parts.iter().map(|part| self.term(part)).collect()
    }

    fn term(&mut self, expr: &Expr) -> Result<TermId, Fault> {
        let term = match expr {
            Expr::Bytes(bytes) => Term::Bytes(*bytes),
            Expr::Rule(rule) => Term::Rule(*rule),
            Expr::Marker(marker) => Term::Marker(*marker),
            Expr::Field(field) => Term::Field(*field),
            Expr::Sequence(parts) => return self.sequence(parts),
            Expr::Choice(parts) => Term::Choice(self.all(parts)?.into()),
            Expr::Repeat { max: Some(0), .. } => Term::Empty,
            Expr::Repeat { item, min, max } => Term::Repeat(self.term(item)?, *min, *max),
            Expr::Form(form) => match &**form {
                Form::Literal(_, item) | Form::Class(item) | Form::Label(_, item) => {
                    return self.term(item);
                }
                Form::Levels(parts, _) => Term::Choice(self.all(parts)?.into()),
                Form::Number(id, encoding, item) => {
                    let start = Term::Marker(Marker::NumberStart(*id, *encoding));
                    let end = Term::Marker(Marker::NumberEnd(*id));
                    let parts = vec![self.terms.add(start), self.term(item)?, self.terms.add(end)];
                    return Ok(self.terms.sequence(parts));
                }
                Form::Intersection(sides) => self.filtered(Operation::And, sides)?,
                Form::Difference(sides) => self.filtered(Operation::Except, sides)?,
                Form::Not(item) => {
                    let item = self.compiler.matcher(item)?;
                    Term::Lookahead(self.compiler.languages.no_match(item)?, self.rule)
                }
            },
        };
        Ok(self.terms.add(term))
    }

    fn filtered(&mut self, operation: Operation, sides: &[Expr; 2]) -> Result<Term, Fault> {
        let filter = self.compiler.matcher(&sides[1])?;
        let filter = (self.compiler.languages).matcher(operation, Matcher::ALL, filter)?;
        Ok(Term::Filtered(self.term(&sides[0])?, filter, self.rule))
    }

    fn sequence(&mut self, parts: &[Expr]) -> Result<TermId, Fault> {
        let mut terms = self.all(parts)?;
        if let Some((open, close)) = self.brackets(parts) {
            let inside = self.terms.sequence(terms.drain(open..=close).collect());
            terms.insert(open, self.terms.add(Term::Bracketed(inside)));
        }
        Ok(self.terms.sequence(terms))
    }

    /// The places of the solid parts that stand closest around the recursion in `parts`.
    fn brackets(&self, parts: &[Expr]) -> Option<(usize, usize)> {
        let recurses = |place: &usize| self.nesting.leads_back(&parts[*place], self.rule);
        let is_bracket = |place: &usize| {
            !recurses(place) && !analysis::is_nullable(&parts[*place], &self.nullable)
        };
        let mut inside = 0..parts.len();
        let (first, last) = (inside.find(is_bracket)?, inside.rfind(is_bracket)?);
        let open = (first..inside.clone().find(recurses)?).rfind(is_bracket)?;
        let close = (inside.rfind(recurses)?..=last).find(is_bracket)?;
        Some((open, close))
    }
}
