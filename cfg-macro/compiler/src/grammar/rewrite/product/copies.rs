//! Builds, from the roots down, a copy of each term for an entry state and a set of exit states.

use super::Stop;
use super::copy_graph::{Graph, Kind, Node};
use super::exits::{Exits, is_large};
use super::states::{INITIAL, StateId};
use super::terms::{Term, TermId};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::rewrite::work::Work;
use crate::grammar::{Grammar, RuleId};
use std::collections::BTreeMap;

/// Making a node, merging it and writing it out take about this many steps.
const STEPS_PER_NODE: usize = 4;

/// A term, its entry, and the exits that are wanted: sorted, and each one possible.
type Wanted = (TermId, StateId, Vec<StateId>);

pub fn build(
    grammar: &Grammar,
    roots: &[RuleId],
    exits: &mut Exits,
    work: &Work,
) -> Result<Graph, Stop> {
    let mut copies = Copies {
        graph: Graph {
            nodes: Vec::new(),
            roots: Vec::new(),
        },
        ids: BTreeMap::new(),
        pending: Vec::new(),
        grammar,
        exits,
        work,
    };
    for &root in roots {
        let term = copies.exits.terms.add(Term::Rule(root));
        let mut ends = copies.exits.of(term, INITIAL)?.to_vec();
        ends.retain(|&end| copies.exits.states.is_final(end));
        let node = copies.copy(term, INITIAL, &ends)?;
        copies.graph.roots.extend(node.map(|node| (root, node)));
    }
    while let Some((node, wanted)) = copies.pending.pop() {
        copies.graph.nodes[node] = copies.node(&wanted)?;
    }
    Ok(copies.graph)
}

struct Copies<'a, 'b> {
    graph: Graph,
    ids: BTreeMap<Wanted, usize>,
    pending: Vec<(usize, Wanted)>,
    grammar: &'a Grammar,
    exits: &'a mut Exits<'b>,
    work: &'a Work,
}

impl Copies<'_, '_> {
    /// Those of the sorted `ends` in which `term` can end.
    fn possible(
        &mut self,
        term: TermId,
        entry: StateId,
        ends: &[StateId],
    ) -> Result<Vec<StateId>, Stop> {
        let exits = self.exits.of(term, entry)?;
        let (few, many) = if exits.len() < ends.len() {
            (exits, ends)
        } else {
            (ends, exits)
        };
        self.work.spend(1 + few.len() / 2)?;
        let is_shared = |end: &StateId| many.binary_search(end).is_ok();
        Ok(few.iter().copied().filter(is_shared).collect())
    }

    /// The node for the derivations of `term` from `entry` to one of `ends`, if there are any.
    fn copy(
        &mut self,
        term: TermId,
        entry: StateId,
        ends: &[StateId],
    ) -> Result<Option<usize>, Stop> {
        let ends = self.possible(term, entry, ends)?;
        if ends.is_empty() {
            return Ok(None);
        }
        let known = self.ids.entry((term, entry, ends));
        Ok(Some(*known.or_insert_with_key(|wanted| {
            let node = self.graph.add(Kind::Empty.of([]));
            self.pending.push((node, wanted.clone()));
            node
        })))
    }

    fn node(&mut self, &(term, entry, ref ends): &Wanted) -> Result<Node, Stop> {
        self.work.spend(STEPS_PER_NODE)?;
        let is_wanted = |exit: &StateId| ends.binary_search(exit).is_ok();
        let mut parts = Vec::new();
        let kind = match self.exits.terms[term].clone() {
            Term::Empty | Term::Lookahead(..) => Kind::Empty,
            Term::Marker(marker) => Kind::Marker(marker),
            Term::Field(field) => Kind::Field(field),
            Term::Bytes(bytes) => {
                let moves = self.exits.states.moves(entry);
                let wanted = moves.iter().filter(|it| is_wanted(&it.1));
                Kind::Bytes(bytes & wanted.fold(ByteSet::EMPTY, |all, it| all | it.0))
            }
            Term::Rule(rule) => {
                parts.extend(self.copy(self.exits.terms.bodies[&rule], entry, ends)?);
                Kind::Rule(self.grammar.written(rule), self.grammar.is_shown(rule))
            }
            Term::Bracketed(inside) => {
                parts.extend(self.copy(inside, entry, ends)?);
                Kind::Bracketed
            }
            Term::Choice(alternatives) => {
                for &alternative in alternatives.iter() {
                    parts.extend(self.copy(alternative, entry, ends)?);
                }
                Kind::Choice
            }
            Term::Then(first, rest) => {
                parts = self.sequences(first, rest, entry, ends)?;
                Kind::Choice
            }
            Term::Repeat(item, min, max)
                if is_large(min, max) && self.exits.of(item, entry)? == [entry] =>
            {
                parts.extend(self.copy(item, entry, ends)?);
                Kind::Repeat(min, max)
            }
            Term::Repeat(item, min, max) => {
                let rest = self.exits.terms.later_rounds(item, min, max);
                parts = self.sequences(item, rest, entry, ends)?;
                if min == 0 && is_wanted(&entry) {
                    parts.push(self.graph.add(Kind::Empty.of([])));
                }
                Kind::Choice
            }
            Term::Filtered(item, filter, cause) => {
                if let Some(inner) = self.exits.states.enter(entry, filter, cause) {
                    let mut passing = Vec::new();
                    for end in self.exits.of(item, inner)?.to_vec() {
                        let exit = self.exits.states.leave((entry, filter, cause), end)?;
                        passing.extend(exit.filter(is_wanted).map(|_| end));
                    }
                    parts.extend(self.copy(item, inner, &passing)?);
                }
                Kind::Choice
            }
        };
        Ok(kind.of(parts))
    }

    /// A node for `first rest` through each class of the states between them.
    fn sequences(
        &mut self,
        first: TermId,
        rest: TermId,
        entry: StateId,
        ends: &[StateId],
    ) -> Result<Vec<usize>, Stop> {
        let mut classes: Vec<Vec<StateId>> = Vec::new();
        'states: for middle in self.exits.of(first, entry)?.to_vec() {
            if self.possible(rest, middle, ends)?.is_empty() {
                continue;
            }
            self.work.spend(classes.len() / 8)?;
            for class in &mut classes {
                if self.are_alike(rest, class[0], middle, ends)? {
                    class.push(middle);
                    continue 'states;
                }
            }
            classes.push(vec![middle]);
        }
        let mut nodes = Vec::new();
        for class in classes {
            self.work.spend(STEPS_PER_NODE)?;
            let before = self.copy(first, entry, &class)?;
            if let Some(halves) = before.zip(self.copy(rest, class[0], ends)?) {
                nodes.push(self.graph.add(Kind::Then.of([halves.0, halves.1])));
            }
        }
        Ok(nodes)
    }

    /// Whether the same derivations of `term` lead from either state to one of `ends`. They are run
    /// side by side until they meet, which for most lookaheads takes one byte.
    fn are_alike(
        &mut self,
        term: TermId,
        first: StateId,
        second: StateId,
        ends: &[StateId],
    ) -> Result<bool, Stop> {
        let Some(pair) = self.exits.states.pair(first, second) else {
            return Ok(false);
        };
        let is_wanted =
            |half: Option<StateId>| half.is_some_and(|it| ends.binary_search(&it).is_ok());
        let differing = self.exits.of(term, pair)?.to_vec();
        self.work.spend(1 + differing.len())?;
        Ok(differing.into_iter().all(|exit| {
            let [first, second] = self.exits.states.halves(exit);
            is_wanted(first) == is_wanted(second)
        }))
    }
}
