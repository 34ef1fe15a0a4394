//! Turns bodies into terms, and marks the brackets in them.
//!
//! Between brackets a rule can be entered and left without a doubt, so that is where later stages
//! should keep the calls that nest.

use super::TOO_MANY_STATES;
use super::terms::{Term, TermId, Terms};
use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::form::Form;
use crate::grammar::rewrite::Refusal;
use crate::grammar::rewrite::nesting::{Nesting, Obstacle};
use crate::grammar::rewrite::regular::{Compiler, Fault, Matcher, Operation};
use crate::grammar::rewrite::work::Exhausted;
use crate::grammar::{Expr, Grammar, Marker, RuleId};
use crate::graph;
use std::collections::BTreeMap;
use std::slice;

/// The terms of all that `roots` use.
pub fn translate(
    grammar: &Grammar,
    roots: &[RuleId],
    nesting: &Nesting,
    compiler: &mut Compiler,
) -> Result<Terms, Refusal> {
    let is_used = graph::reachable(&nesting.mentions, roots.iter().map(|root| root.0));
    let mut translation = Translation {
        grammar,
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
        let body = translation.body().map_err(|fault| match fault {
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
    grammar: &'a Grammar,
    terms: Terms,
    rule: RuleId,
    nullable: RuleSet,
    nesting: &'a Nesting,
    compiler: &'a mut Compiler<'b>,
}

impl Translation<'_, '_> {
    fn body(&mut self) -> Result<TermId, Fault> {
        let (grammar, rule) = (self.grammar, self.rule);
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
            Expr::Sequence(_) => self.choice(slice::from_ref(expr))?,
            Expr::Choice(parts) => self.choice(parts)?,
            Expr::Repeat { max: Some(0), .. } => Term::Empty,
            Expr::Repeat { item, min, max } => Term::Repeat(self.term(item)?, *min, *max),
            Expr::Form(form) => match &**form {
                Form::Literal(_, item) | Form::Class(item) | Form::Label(_, item) => {
                    return self.term(item);
                }
                Form::Levels(parts, _) => self.choice(parts)?,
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

    /// Alternatives that are alike up to an opening bracket share their brackets, or entering them
    /// would be a choice: `"(" e ")" | "(" e "," e ")" | "(" ")"`.
    fn choice(&mut self, alternatives: &[Expr]) -> Result<Term, Fault> {
        let mut bracketed: BTreeMap<Vec<TermId>, Vec<(Vec<TermId>, usize)>> = BTreeMap::new();
        let mut others = Vec::new();
        for alternative in alternatives {
            let parts = match alternative {
                Expr::Sequence(parts) => parts,
                single => slice::from_ref(single),
            };
            let mut terms = self.all(parts)?;
            match self.brackets(parts) {
                Some((open, close)) => {
                    let alike = bracketed.entry(terms[..=open].to_vec()).or_default();
                    alike.push((terms.split_off(open), close - open + 1));
                }
                None => others.push(terms),
            }
        }
        let mut found = Vec::new();
        for mut terms in others {
            match (bracketed.iter_mut()).find(|(opening, _)| terms.starts_with(opening)) {
                Some((opening, alike)) => alike.push((terms.split_off(opening.len() - 1), 0)),
                None => found.push(self.terms.sequence(terms)),
            }
        }
        for (mut terms, mut alike) in bracketed {
            let after = match &mut alike[..] {
                [(only, length)] => only.split_off(*length),
                _ => Vec::new(),
            };
            let inside = alike.into_iter().map(|it| self.terms.sequence(it.0));
            let inside = Term::Choice(inside.collect());
            let inside = self.terms.add(inside);
            terms.pop();
            terms.push(self.terms.add(Term::Bracketed(inside)));
            found.push(self.terms.sequence([terms, after].concat()));
        }
        Ok(match found[..] {
            [only] => self.terms[only].clone(),
            _ => Term::Choice(found.into()),
        })
    }

    /// The places of the regular, non-empty parts that stand closest around the recursion in `parts`.
    fn brackets(&self, parts: &[Expr]) -> Option<(usize, usize)> {
        let written = self.grammar.written(self.rule);
        let recurses = |place: &usize| self.nesting.leads_back(&parts[*place], written);
        let is_bracket = |&place: &usize| {
            let part = &parts[place];
            self.nesting.obstacle(part).is_none() && !analysis::is_nullable(part, &self.nullable)
        };
        let mut inside = 0..parts.len();
        let (first, last) = (inside.find(is_bracket)?, inside.rfind(is_bracket)?);
        let open = (first..inside.clone().find(recurses)?).rfind(is_bracket)?;
        let close = (inside.rfind(recurses)?..=last).find(is_bracket)?;
        Some((open, close))
    }
}
