//! A* over pairs of derivations of the same bytes.
//!
//! A pair starts at a choice, with no knowledge of its callers: those are chosen, for both at once,
//! only when one derivation finishes the *base*, the outermost rule known. It is an example once
//! both are at the same point with the same stack and different trees.

use super::lookahead::{Lookahead, Terminals};
use super::network::{Network, Point, PointId};
use super::shortest::{NO_WAY, Shortest};
use super::stacks::{StackId, Stacks};
use super::trace::{Event, Trace, Traces};
use super::witness::Witness;
use super::{Ambiguity, Finding, Work};
use crate::grammar::{Marker, RuleId};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::rc::Rc;

/// The work of keeping a pair, in comparisons.
const WORK_PER_PAIR: usize = 16;

// Delays only order the search, so that endless fruitless paths do not hold up an example.
const DELAY_PER_TERMINAL: usize = 4;
/// For going through a rule that both derivations call, in case they end it at different places.
const DELAY_FOR_A_SHARED_CALL: usize = 12;
/// Steps without input that are not delayed.
const FREE_STEPS: usize = 12;

/// Where one derivation is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Side {
    pub point: PointId,
    pub stack: StackId,
}

/// How a pair came from the one before.
#[derive(Clone, Copy)]
pub enum Step {
    /// The derivations part at this choice.
    Part(PointId),
    /// Both take a terminal, or the shortest match of a rule.
    Both,
    /// This one calls, finishes or passes a marker.
    Alone(usize),
    /// The base was called here.
    Widen(PointId),
}

#[derive(Clone, Copy)]
pub struct Pair {
    pub sides: [Side; 2],
    pub base: RuleId,
    pub step: Step,
    /// The pair before, in [`Search::pairs`].
    pub parent: usize,
    trace: Trace,
    /// Terminals since the base began.
    length: usize,
    delay: usize,
    idle_steps: usize,
}

impl Pair {
    fn key(&self) -> u128 {
        let [a, b] = self.sides;
        let fields = [a.point.0, a.stack.0, b.point.0, b.stack.0, self.trace.0];
        fields
            .iter()
            .fold(0, |key, &field| key << 25 | field as u128)
    }
}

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
    /// Priorities, above places in `pairs`.
    queue: BinaryHeap<Reverse<u128>>,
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
        queue: BinaryHeap::new(),
        work: work.0 / 2,
        best: None,
        complete_below: network.complete_below,
    };
    network.ids().for_each(|point| search.part_at(point));
    search.work += work.0 / 2;
    while let Some(Reverse(entry)) = search.queue.pop() {
        search.advance(entry as u32 as usize);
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

    fn part_at(&mut self, choice: PointId) {
        let Point::Choice(branches) = &self.network.points[choice.0] else {
            return;
        };
        let base = self.network.owners[choice.0];
        let stack = StackId::EMPTY;
        let (mut once, mut twice) = <(Terminals, Terminals)>::default();
        let mut rivals = Vec::new();
        for side in branches.iter().map(|&point| Side { point, stack }) {
            let next = self.next_terminals(side, base);
            (once, twice) = (once.with(next), twice.with(once.shared_with(next)));
            rivals.push((side, next));
        }
        rivals.retain(|rival| rival.1.meets(&twice));
        for (index, a) in rivals.iter().enumerate() {
            for b in &rivals[..index] {
                if !self.spend(1, 0) {
                    return;
                }
                if a.1.meets(&b.1) {
                    self.offer_moves(Pair {
                        sides: [b.0, a.0],
                        base,
                        step: Step::Part(choice),
                        parent: 0,
                        trace: Trace::SAME,
                        length: self.shortest.lead_in[choice.0].length,
                        delay: 0,
                        idle_steps: 0,
                    });
                }
            }
        }
    }

    fn advance(&mut self, index: usize) {
        let pair = self.pairs[index];
        let estimate = self.estimate(&pair);
        let is_beaten = self.best.as_ref().is_some_and(|best| best.1 <= estimate);
        if is_beaten || !self.spend(1, estimate) || self.reached[&pair.key()].0 < pair.length {
            return;
        }
        let next = Pair {
            parent: index,
            idle_steps: pair.idle_steps + 1,
            delay: pair.delay + usize::from(pair.idle_steps > FREE_STEPS),
            ..pair
        };
        if pair.sides[0] == pair.sides[1] {
            return self.conclude(index, estimate);
        }
        let returns = |side: usize| pair.sides[side].stack != StackId::EMPTY;
        match pair.sides.map(|side| &self.network.points[side.point.0]) {
            [Point::Mark(..), _] => self.step_alone(next, 0),
            [_, Point::Mark(..)] => self.step_alone(next, 1),
            [Point::Finish, _] if returns(0) => self.step_alone(next, 0),
            [_, Point::Finish] if returns(1) => self.step_alone(next, 1),
            [Point::Finish, _] | [_, Point::Finish] => self.widen(next),
            [&Point::Call(a, resume_a), &Point::Call(b, resume_b)] if a == b => {
                let length = self.shortest.rest[self.network.entries[a.0].0].length;
                let mut inside = next;
                // If both end the rule at one place, its shortest match does as well as any.
                if length > 0 || !pair.trace.is_lead() {
                    self.step_both(next, [resume_a, resume_b], length);
                    inside.delay += DELAY_FOR_A_SHARED_CALL;
                }
                self.step_alone(inside, 0);
                self.step_alone(inside, 1);
            }
            [Point::Call(a, _), Point::Call(b, _)] => {
                let rank = &self.lookahead.rank;
                self.step_alone(next, usize::from(rank[a.0] < rank[b.0]));
            }
            [Point::Call(..), _] => self.step_alone(next, 0),
            [_, Point::Call(..)] => self.step_alone(next, 1),
            [&Point::Take(a, after_a), &Point::Take(b, after_b)] => {
                if a.shared_with(b).is_some() {
                    self.step_both(next, [after_a, after_b], 1);
                }
            }
            [Point::Choice(_), _] | [_, Point::Choice(_)] => unreachable!("pairs are at moves"),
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

    fn step_both(&mut self, mut pair: Pair, points: [PointId; 2], length: usize) {
        [pair.sides[0].point, pair.sides[1].point] = points;
        pair.step = Step::Both;
        if length > 0 {
            pair.length = pair.length.saturating_add(length);
            pair.trace = pair.trace.after_input();
            pair.idle_steps = 0;
        }
        self.offer_moves(pair);
    }

    fn step_alone(&mut self, mut pair: Pair, side: usize) {
        let network = self.network;
        let Side { point, stack } = pair.sides[side];
        let (event, (point, stack)) = match (&network.points[point.0], self.stacks.get(stack).top) {
            (&Point::Call(callee, resume), _) => (
                network.shown_as[callee.0].map(Event::Open),
                (network.entries[callee.0], self.stacks.push(stack, resume)),
            ),
            (&Point::Mark(Marker::Note(number), next), _) => {
                (Some(Event::Alternative(number)), (next, stack))
            }
            (&Point::Mark(_, next), _) => (None, (next, stack)),
            (Point::Finish, Some(caller)) => {
                let shown = network.shown_as[network.owners[point.0].0];
                (shown.map(|_| Event::Close), caller)
            }
            _ => unreachable!("any other step is for both derivations"),
        };
        if let Some(event) = event {
            let (trace, work) = self.traces.add(pair.trace, side, event);
            self.work = self.work.saturating_sub(work);
            pair.trace = trace;
        }
        pair.sides[side] = Side { point, stack };
        pair.step = Step::Alone(side);
        self.offer_moves(pair);
    }

    fn widen(&mut self, pair: Pair) {
        let estimate = self.estimate(&pair);
        let callers = pair.sides.map(|side| self.stacks.points(side.stack));
        for &call in &self.network.callers[pair.base.0] {
            if !self.spend(2 + callers[0].len() + callers[1].len(), estimate) {
                return;
            }
            let resume = self.network.after(call)[0];
            let mut wider = Pair {
                base: self.network.owners[call.0],
                step: Step::Widen(call),
                length: (pair.length).saturating_add(self.shortest.lead_in[call.0].length),
                ..pair
            };
            for (side, callers) in wider.sides.iter_mut().zip(&callers) {
                side.stack = self.stacks.on(callers, resume);
            }
            self.offer_moves(wider);
        }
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
        let is_one = pair.sides[0] == pair.sides[1] && pair.trace == Trace::SAME;
        let limit = self.best.as_ref().map_or(NO_WAY, |best| best.1);
        if is_one || estimate >= limit || !self.spend(WORK_PER_PAIR, estimate) {
            return;
        }
        let reached = self.reached.entry(pair.key()).or_insert((NO_WAY, 0));
        if (pair.length, pair.delay) < *reached {
            *reached = (pair.length, pair.delay);
            let priority = match pair.sides[0] == pair.sides[1] {
                true => 0,
                false => estimate as u128 * DELAY_PER_TERMINAL as u128 + pair.delay as u128,
            };
            self.queue
                .push(Reverse(priority << 32 | self.pairs.len() as u128));
            self.pairs.push(pair);
        }
    }
}
