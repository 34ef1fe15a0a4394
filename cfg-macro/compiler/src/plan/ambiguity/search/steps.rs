//! How a pair of derivations starts and goes on.

use super::Search;
use crate::grammar::Marker;
use crate::plan::ambiguity::lookahead::Terminals;
use crate::plan::ambiguity::network::{Point, PointId};
use crate::plan::ambiguity::pair::{Pair, Side, Step};
use crate::plan::ambiguity::stacks::StackId;
use crate::plan::ambiguity::trace::{Event, Trace};

/// For going through a rule that both derivations call, in case they end it at different places.
const DELAY_FOR_A_SHARED_CALL: usize = 12;
/// Steps without input that are not delayed.
const FREE_STEPS: usize = 12;

impl Search<'_> {
    /// Offers each two branches of `choice` that can take the same terminal.
    pub(super) fn part_at(&mut self, choice: PointId) {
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
                        origin: self.network.written[base.0],
                        trace: Trace::SAME,
                        length: self.shortest.lead_in[choice.0].length,
                        delay: 0,
                        idle_steps: 0,
                    });
                }
            }
        }
    }

    /// Offers all that one step makes of a pair.
    pub(super) fn advance(&mut self, index: usize) {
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
        if pair.has_met() {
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
}
