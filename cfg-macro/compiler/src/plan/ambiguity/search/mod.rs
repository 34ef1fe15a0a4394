//! A* over pairs of derivations of the same bytes.
//!
//! A pair starts at a choice, with no knowledge of its callers: those are chosen, for both at once,
//! only when one derivation finishes the *base*, the outermost rule known. It is an example once
//! both are at the same point with the same stack and different trees.

mod steps;

use super::agenda::{Agenda, PairId};
use super::lookahead::{Lookahead, Terminals};
use super::network::{Network, PointId};
use super::pair::{Pair, Side, pack};
use super::shortest::{NO_WAY, Shortest};
use super::stacks::Stacks;
use super::trace::{Trace, Traces};
use super::witness::Witness;
use super::{Ambiguity, Finding, Work};
use crate::grammar::RuleId;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The work of keeping a pair, in comparisons.
const WORK_PER_PAIR: usize = 16;

// Delays only order the search, so that endless fruitless paths do not hold up an example.
const DELAY_PER_TERMINAL: usize = 4;
const DELAY_PER_FRAME: usize = 4;

struct Search<'a> {
    network: &'a Network,
    shortest: &'a Shortest,
    lookahead: &'a Lookahead,
    stacks: Stacks<'a>,
    traces: Traces,
    moves: Vec<Option<Rc<[PointId]>>>,
    pairs: Vec<Pair>,
    /// The least length and delay with which each pair was reached.
    reached: BTreeMap<u128, (usize, usize)>,
    agenda: Agenda,
    work: usize,
    /// The shortest example yet, and its terminals.
    best: Option<(Ambiguity, usize)>,
    /// Nothing of fewer terminals than this was left out.
    complete_below: usize,
}

pub fn run(network: &Network, work: Work) -> Finding {
    let shortest = &Shortest::new(network);
    let lookahead = &Lookahead::new(network, shortest);
    let mut search = Search {
        network,
        shortest,
        lookahead,
        stacks: Stacks::new(shortest, lookahead),
        traces: Traces::default(),
        moves: vec![None; network.points.len()],
        pairs: Vec::new(),
        reached: BTreeMap::new(),
        agenda: Agenda::new(network.entries.len()),
        work: work.0 / 2,
        best: None,
        complete_below: network.complete_below,
    };
    network.ids().for_each(|point| search.part_at(point));
    search.work += work.0 / 2;
    while let Some(PairId(index)) = search.agenda.take() {
        search.advance(index);
    }
    match search.best {
        Some((mut example, terminals)) => {
            example.is_shortest = terminals <= search.complete_below;
            Finding::Ambiguous(example)
        }
        None if search.complete_below == NO_WAY => Finding::Unambiguous,
        None => Finding::Unknown,
    }
}

impl Search<'_> {
    /// Whether there is `work` left for a pair that leads to sentences of at least this `length`.
    fn spend(&mut self, work: usize, length: usize) -> bool {
        self.work = self.work.saturating_sub(work);
        if self.work == 0 {
            self.complete_below = self.complete_below.min(length.min(NO_WAY - 1));
        }
        self.work > 0
    }

    /// The terminals of the shortest sentence that `pair` can lead to.
    fn estimate(&self, pair: &Pair) -> usize {
        let [a, b] = pair.sides;
        let rest = (self.stacks.rest(a.point, a.stack)).max(self.stacks.rest(b.point, b.stack));
        let context = self.shortest.context[pair.base.0].length;
        pair.length.saturating_add(rest).saturating_add(context)
    }

    fn next_terminals(&self, Side { point, stack }: Side, base: RuleId) -> Terminals {
        let first = self.stacks.first(point, stack);
        match self.stacks.rest(point, stack) {
            0 => first.with(self.lookahead.follow[base.0]),
            _ => first,
        }
    }

    fn conclude(&mut self, index: usize, terminals: usize) {
        let mut witness = Witness::new(self.network, self.shortest);
        let callers = self.stacks.points(self.pairs[index].sides[0].stack);
        match witness.spell(&self.pairs, index, &callers) {
            Some(example) => self.best = Some((example, terminals)),
            None => self.complete_below = self.complete_below.min(terminals),
        }
        self.spend(witness.work, terminals);
    }

    /// Offers `pair` with each two moves that its points lead to and that can take the same terminal.
    fn offer_moves(&mut self, pair: Pair) {
        let estimate = self.estimate(&pair);
        let [left, right] = pair.sides.map(|Side { point, stack }| {
            let moves = self.moves[point.0].get_or_insert_with(|| self.network.moves(point).into());
            let moves = moves.clone();
            let sides = moves.iter().map(|&point| Side { point, stack });
            (sides.map(|side| (side, self.next_terminals(side, pair.base)))).collect::<Vec<_>>()
        });
        for a in &left {
            if !self.spend(2 + right.len(), estimate) {
                return;
            }
            for b in right.iter().filter(|b| a.1.meets(&b.1)) {
                let sides = [a.0, b.0];
                self.offer(Pair { sides, ..pair });
            }
        }
    }

    fn offer(&mut self, pair: Pair) {
        let estimate = self.estimate(&pair);
        // Two that have met with the same tree are one derivation, which may part again later.
        let is_one = pair.has_met() && pair.trace == Trace::SAME;
        let limit = self.best.as_ref().map_or(NO_WAY, |best| best.1);
        if is_one || estimate >= limit || !self.spend(WORK_PER_PAIR, estimate) {
            return;
        }
        let reached = self.reached.entry(pair.key()).or_insert((NO_WAY, 0));
        if (pair.length, pair.delay) < *reached {
            *reached = (pair.length, pair.delay);
            self.schedule(pair, estimate);
        }
    }

    fn schedule(&mut self, pair: Pair, estimate: usize) {
        let [a, b] = pair.sides.map(|side| self.stacks.get(side.stack));
        let [top_a, top_b] = [a, b].map(|stack| stack.top.map_or(0, |top| top.0.0));
        let kind = pack(&[pair.sides[0].point.0, pair.sides[1].point.0, top_a, top_b]);
        let length = estimate.saturating_mul(DELAY_PER_TERMINAL);
        let effort = (a.depth + b.depth) * DELAY_PER_FRAME;
        let [length, effort] = match pair.has_met() {
            true => [0, 0],
            false => [length, effort].map(|it| it.saturating_add(pair.delay)),
        };
        self.agenda.add(pair.origin, length, effort, kind);
        self.pairs.push(pair);
    }
}
