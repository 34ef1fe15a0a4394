//! Spells out the two derivations that a path of the search stands for.

use super::example::{Ambiguity, Symbol};
use super::network::{Network, Point, PointId};
use super::pair::{Pair, Step};
use super::shortest::Shortest;
use crate::grammar::RuleId;

/// Rules that each double the last have shortest matches that nobody could read.
const MOST_WORK: usize = 50_000;

pub struct Witness<'a> {
    network: &'a Network,
    shortest: &'a Shortest,
    /// Points passed.
    pub work: usize,
}

impl<'a> Witness<'a> {
    pub fn new(network: &'a Network, shortest: &'a Shortest) -> Self {
        Self {
            network,
            shortest,
            work: 0,
        }
    }

    /// The example for `pairs[last]`, whose derivations have met inside `callers`.
    pub fn spell(&mut self, pairs: &[Pair], last: usize, callers: &[PointId]) -> Option<Ambiguity> {
        let parent = |pair: &&Pair| match pair.step {
            Step::Part(_) => None,
            _ => Some(&pairs[pair.parent]),
        };
        let path: Vec<&Pair> = std::iter::successors(Some(&pairs[last]), parent).collect();
        // The stretches that both share before they part, from the inside out.
        let mut before = Vec::new();
        let mut apart = [Vec::new(), Vec::new()];
        for pair in path.into_iter().rev() {
            let points = pairs[pair.parent].sides.map(|side| side.point);
            match pair.step {
                Step::Part(choice) => before.push(self.lead_in(choice)?),
                Step::Widen(call) => before.push(self.lead_into_call(call)?),
                Step::Alone(side) => apart[side].extend(self.symbol(points[side])),
                Step::Both => {
                    let shared = match points.map(|point| &self.network.points[point.0]) {
                        [Point::Take(a, _), Point::Take(b, _)] => {
                            vec![Symbol::Take(a.shared_with(*b)?)]
                        }
                        _ => self.pass(points[0])?,
                    };
                    apart.iter_mut().for_each(|it| it.extend(&shared));
                }
            }
        }
        let mut after = Vec::new();
        for &point in [pairs[last].sides[0].point].iter().chain(callers) {
            after.extend(self.rest(point)?);
        }
        let mut base: RuleId = pairs[last].base;
        while base != self.network.root {
            let call = self.shortest.context[base.0].via;
            before.push(self.lead_into_call(call)?);
            after.extend(self.rest(self.network.after(call)[0])?);
            base = self.network.owners[call.0];
        }
        before.push(vec![Symbol::Open(None)]);
        before.reverse();
        let before = before.concat();
        Ambiguity::new(apart.map(|apart| [&before[..], &apart, &after].concat()))
    }

    fn symbol(&self, point: PointId) -> Option<Symbol> {
        match self.network.points[point.0] {
            Point::Take(terminal, _) => Some(Symbol::Take(terminal)),
            Point::Call(callee, _) => Some(Symbol::Open(self.network.shown_as[callee.0])),
            Point::Mark(marker, _) => Some(Symbol::Mark(marker)),
            Point::Finish => Some(Symbol::Close),
            Point::Choice(_) => None,
        }
    }

    /// The shortest way over `point`.
    fn pass(&mut self, point: PointId) -> Option<Vec<Symbol>> {
        let mut symbols = Vec::from_iter(self.symbol(point));
        if let Point::Call(callee, _) = self.network.points[point.0] {
            symbols.extend(self.rest(self.network.entries[callee.0])?);
        }
        Some(symbols)
    }

    /// The shortest way from `point` out of its rule.
    fn rest(&mut self, point: PointId) -> Option<Vec<Symbol>> {
        let mut symbols = Vec::new();
        let mut pending = vec![point];
        while let Some(point) = pending.pop() {
            self.work += 1;
            if self.work > MOST_WORK {
                return None;
            }
            symbols.extend(self.symbol(point));
            match self.network.points[point.0] {
                Point::Choice(_) => pending.push(self.shortest.rest[point.0].via),
                Point::Call(callee, resume) => {
                    pending.extend([resume, self.network.entries[callee.0]]);
                }
                _ => pending.extend(self.network.after(point)),
            }
        }
        Some(symbols)
    }

    /// The shortest way from its rule's entry to `point`.
    fn lead_in(&mut self, mut point: PointId) -> Option<Vec<Symbol>> {
        let entry = self.network.entries[self.network.owners[point.0].0];
        let mut steps = Vec::new();
        while point != entry {
            point = self.shortest.lead_in[point.0].via;
            steps.push(self.pass(point)?);
        }
        steps.reverse();
        Some(steps.concat())
    }

    fn lead_into_call(&mut self, call: PointId) -> Option<Vec<Symbol>> {
        let mut symbols = self.lead_in(call)?;
        symbols.extend(self.symbol(call));
        Some(symbols)
    }
}
