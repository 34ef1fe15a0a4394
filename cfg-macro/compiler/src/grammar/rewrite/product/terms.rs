//! The grammar as shared terms, with an automaton in place of each operator's right side.

use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::Field;
use crate::grammar::rewrite::regular::{Condition, Matcher};
use crate::grammar::{Marker, RuleId};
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
    /// Recursion between two brackets. It becomes one rule, which all copies of its own share.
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
    pub bodies: BTreeMap<RuleId, TermId>,
}

impl Terms {
    pub fn add(&mut self, term: Term) -> TermId {
        *self.ids.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            TermId(self.terms.len() - 1)
        })
    }

    /// What is left of a repetition after one round.
    pub fn later_rounds(&mut self, item: TermId, min: u32, max: Option<u32>) -> TermId {
        self.add(match max {
            Some(1) => Term::Empty,
            _ => Term::Repeat(item, min.saturating_sub(1), max.map(|max| max - 1)),
        })
    }

    pub fn sequence(&mut self, parts: Vec<TermId>) -> TermId {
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
