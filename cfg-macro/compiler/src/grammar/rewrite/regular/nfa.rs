//! Automata whose moves are whole matchers, and the subset construction for them.

use super::pool::{Row, explore};
use super::{Condition, Languages, Matcher, Operation};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::rewrite::work::Exhausted;
use std::collections::BTreeMap;

/// A place in [`Nfa::moves`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Junction(usize);

#[derive(Default)]
pub struct Nfa {
    moves: Vec<Vec<(Matcher, Junction)>>,
}

/// The moves under way, each with the condition that the path to it has left on the input.
type Subset = BTreeMap<(Matcher, Junction), Condition>;

impl Nfa {
    pub fn add_junction(&mut self) -> Junction {
        self.moves.push(Vec::new());
        Junction(self.moves.len() - 1)
    }

    pub fn connect(&mut self, from: Junction, matcher: Matcher, to: Junction) {
        self.moves[from.0].push((matcher, to));
    }

    /// Matches the paths from `entry` to `exit`.
    pub fn determinised(
        &self,
        entry: Junction,
        exit: Junction,
        languages: &mut Languages,
    ) -> Result<Matcher, Exhausted> {
        let work = languages.work;
        let empty = languages.empty_if(Condition::ALL);
        let start = vec![((empty, entry), Condition::ALL)];
        let rows = explore(start, work, |arrived| {
            let (subset, output) = self.closure(arrived, exit, languages)?;
            let mut blocks = vec![ByteSet::ALL];
            for (&(matcher, _), &condition) in &subset {
                languages.matchers.refine(&mut blocks, matcher);
                languages.conditions.refine(&mut blocks, condition);
            }
            work.spend(2 * blocks.len() * subset.len())?;
            let after = |bytes: ByteSet| {
                let step = |(&(matcher, to), &condition): (&(Matcher, Junction), &Condition)| {
                    let matcher = languages.matchers.step(matcher, bytes);
                    let condition = languages.conditions.step(condition, bytes);
                    let is_live = matcher != Matcher::NONE && condition != Condition::NONE;
                    is_live.then_some(((matcher, to), condition))
                };
                (bytes, subset.iter().filter_map(step).collect())
            };
            let moves = blocks.into_iter().map(after).collect();
            Ok(Row { output, moves })
        })?;
        languages.matchers.intern(&rows, work)
    }

    /// The moves that are under way once those that can finish have, and the condition for `exit`.
    fn closure(
        &self,
        arrived: &[((Matcher, Junction), Condition)],
        exit: Junction,
        languages: &mut Languages,
    ) -> Result<(Subset, Condition), Exhausted> {
        let mut subset = Subset::new();
        let mut output = Condition::NONE;
        let mut pending = arrived.to_vec();
        while let Some(((matcher, to), condition)) = pending.pop() {
            languages.work.spend(4)?;
            let known = subset.entry((matcher, to)).or_insert(Condition::NONE);
            let wider = languages.condition(Operation::Or, *known, condition)?;
            if std::mem::replace(known, wider) == wider {
                continue;
            }
            let finished = languages.both(condition, languages.matchers.output(matcher))?;
            if finished != Condition::NONE {
                pending.extend(self.moves[to.0].iter().map(|&next| (next, finished)));
                if to == exit {
                    output = languages.condition(Operation::Or, output, finished)?;
                }
            }
        }
        let is_over = |matcher| matches!(languages.matchers.moves(matcher), [(_, Matcher::NONE)]);
        subset.retain(|&(matcher, _), _| !is_over(matcher));
        Ok((subset, output))
    }
}
