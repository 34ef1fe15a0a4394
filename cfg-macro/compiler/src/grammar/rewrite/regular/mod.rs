//! Regular expressions with lookahead, as minimal deterministic automata.
//!
//! Whether a span matches can depend on what follows it. So a state of a [`Matcher`] does not just
//! accept: it gives the [`Condition`] on the rest of the input under which the match may end there.

mod compile;
mod nfa;
mod pool;

pub use compile::{Compiler, Fault};

use super::work::{Exhausted, Work};
use crate::grammar::byte_set::ByteSet;
use pool::{Language, Pool, Row, explore};
use std::collections::{BTreeMap, BTreeSet};

/// What the rest of the input may be. Its output tells whether the input may end here.
pub type Condition = Language<bool>;

/// What the rest of a span may be. Its output is the condition for ending the span here.
pub type Matcher = Language<Condition>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    And,
    Or,
    Except,
}

impl Operation {
    /// The result, where it is one of the operands or a constant.
    fn shortcut<O: Copy + Eq>(self, a: Language<O>, b: Language<O>) -> Option<Language<O>> {
        let (none, all) = (Language::NONE, Language::ALL);
        match self {
            Self::And if a == b || a == none || b == all => Some(a),
            Self::And if b == none || a == all => Some(b),
            Self::Or if a == b || a == all || b == none => Some(a),
            Self::Or if b == all || a == none => Some(b),
            Self::Except if a == b || a == none || b == all => Some(none),
            Self::Except if b == none => Some(a),
            _ => None,
        }
    }
}

pub struct Languages<'a> {
    pub conditions: Pool<bool>,
    pub matchers: Pool<Condition>,
    combined_conditions: BTreeMap<(Operation, Condition, Condition), Condition>,
    combined_matchers: BTreeMap<(Operation, Matcher, Matcher), Matcher>,
    work: &'a Work,
}

impl<'a> Languages<'a> {
    pub fn new(work: &'a Work) -> Self {
        Self {
            conditions: Pool::new(false, true),
            matchers: Pool::new(Condition::NONE, Condition::ALL),
            combined_conditions: BTreeMap::new(),
            combined_matchers: BTreeMap::new(),
            work,
        }
    }

    /// Matches the empty string where `condition` holds.
    pub fn empty_if(&mut self, condition: Condition) -> Matcher {
        self.matchers.add(Row {
            output: condition,
            moves: vec![(ByteSet::ALL, Matcher::NONE)],
        })
    }

    /// Matches one of `bytes`.
    pub fn byte(&mut self, bytes: ByteSet) -> Matcher {
        let end = self.empty_if(Condition::ALL);
        let mut moves = vec![(bytes, end), (!bytes, Matcher::NONE)];
        moves.retain(|it| !it.0.is_empty());
        let output = Condition::NONE;
        self.matchers.add(Row { output, moves })
    }

    pub fn both(&mut self, a: Condition, b: Condition) -> Result<Condition, Exhausted> {
        self.condition(Operation::And, a, b)
    }

    fn condition(
        &mut self,
        operation: Operation,
        a: Condition,
        b: Condition,
    ) -> Result<Condition, Exhausted> {
        let remembered = || self.combined_conditions.get(&(operation, a, b)).copied();
        if let Some(known) = operation.shortcut(a, b).or_else(remembered) {
            return Ok(known);
        }
        let rows = explore((a, b), self.work, |&(a, b)| {
            let ends = (self.conditions.output(a), self.conditions.output(b));
            let output = match operation {
                Operation::And => ends.0 && ends.1,
                Operation::Or => ends.0 || ends.1,
                Operation::Except => ends.0 && !ends.1,
            };
            let moves = paired_moves(&self.conditions, operation, a, b);
            Ok(Row { output, moves })
        })?;
        let result = self.conditions.intern(&rows, self.work)?;
        self.combined_conditions.insert((operation, a, b), result);
        Ok(result)
    }

    pub fn matcher(
        &mut self,
        operation: Operation,
        a: Matcher,
        b: Matcher,
    ) -> Result<Matcher, Exhausted> {
        let remembered = || self.combined_matchers.get(&(operation, a, b)).copied();
        if let Some(known) = operation.shortcut(a, b).or_else(remembered) {
            return Ok(known);
        }
        let rows = explore((a, b), self.work, |&(a, b)| {
            let ends = (self.matchers.output(a), self.matchers.output(b));
            let output = self.condition(operation, ends.0, ends.1)?;
            let moves = paired_moves(&self.matchers, operation, a, b);
            Ok(Row { output, moves })
        })?;
        let result = self.matchers.intern(&rows, self.work)?;
        self.combined_matchers.insert((operation, a, b), result);
        Ok(result)
    }

    /// That the rest of the input does not begin with a match.
    pub fn no_match(&mut self, matcher: Matcher) -> Result<Condition, Exhausted> {
        let longer = self.no_longer_match(matcher)?;
        self.condition(Operation::Except, longer, self.matchers.output(matcher))
    }

    /// That the rest of the input does not begin with a match of one byte or more.
    fn no_longer_match(&mut self, matcher: Matcher) -> Result<Condition, Exhausted> {
        // The second half of a state is the condition under which a match has already ended.
        let rows = explore(
            (matcher, Condition::NONE),
            self.work,
            |&(matcher, ended)| {
                let mut blocks = vec![ByteSet::ALL];
                self.matchers.refine(&mut blocks, matcher);
                self.conditions.refine(&mut blocks, ended);
                let mut moves = Vec::new();
                for bytes in blocks {
                    let next = self.matchers.step(matcher, bytes);
                    let earlier = self.conditions.step(ended, bytes);
                    let ended =
                        self.condition(Operation::Or, earlier, self.matchers.output(next))?;
                    let is_decided = ended == Condition::ALL;
                    moves.push((
                        bytes,
                        (if is_decided { Matcher::NONE } else { next }, ended),
                    ));
                }
                let output = !self.conditions.output(ended);
                Ok(Row { output, moves })
            },
        )?;
        self.conditions.intern(&rows, self.work)
    }

    /// The matches of `matcher` that are the longest from their place. If the same condition makes
    /// each of them so, that too.
    pub fn longest(&mut self, matcher: Matcher) -> Result<(Matcher, Option<Condition>), Exhausted> {
        let mut added = BTreeSet::new();
        let rows = explore(matcher, self.work, |&state| {
            let mut output = self.matchers.output(state);
            if output != Condition::NONE {
                let no_longer = self.no_longer_match(state)?;
                added.insert(no_longer);
                output = self.both(output, no_longer)?;
            }
            let moves = self.matchers.moves(state).to_vec();
            Ok(Row { output, moves })
        })?;
        let uniform = added.first().copied().filter(|_| added.len() == 1);
        Ok((self.matchers.intern(&rows, self.work)?, uniform))
    }
}

/// Two states that are run side by side.
type Pair<O> = (Language<O>, Language<O>);

fn paired_moves<O: Copy + Ord>(
    pool: &Pool<O>,
    operation: Operation,
    a: Language<O>,
    b: Language<O>,
) -> Vec<(ByteSet, Pair<O>)> {
    let mut moves = Vec::new();
    for &(these, a) in pool.moves(a) {
        for &(those, b) in pool.moves(b).iter().filter(|it| it.0.intersects(these)) {
            let is_lost = operation.shortcut(a, b) == Some(Language::NONE);
            let lost = (Language::NONE, Language::NONE);
            moves.push((these & those, if is_lost { lost } else { (a, b) }));
        }
    }
    moves
}
