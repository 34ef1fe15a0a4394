//! Two derivations of the same bytes, part of the way through.

use super::network::PointId;
use super::stacks::StackId;
use super::trace::Trace;
use crate::grammar::RuleId;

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
    /// The outermost rule that is known to be open.
    pub base: RuleId,
    pub step: Step,
    /// The pair before, in the search's list.
    pub parent: usize,
    /// The written rule in which the derivations part.
    pub origin: RuleId,
    pub trace: Trace,
    /// Terminals since the base began.
    pub length: usize,
    /// A penalty that only orders the search.
    pub delay: usize,
    /// Steps since the last terminal.
    pub idle_steps: usize,
}

impl Pair {
    /// Whether both derivations are at the same point with the same stack.
    pub fn has_met(&self) -> bool {
        self.sides[0] == self.sides[1]
    }

    /// Equal for pairs that have the same future.
    pub fn key(&self) -> u128 {
        let [a, b] = self.sides;
        pack(&[a.point.0, a.stack.0, b.point.0, b.stack.0, self.trace.0])
    }
}

/// Up to five ids as one number, which is quick to compare unoptimised. The work bounds every id.
pub fn pack(ids: &[usize]) -> u128 {
    ids.iter().fold(0, |key, &id| key << 25 | id as u128)
}
