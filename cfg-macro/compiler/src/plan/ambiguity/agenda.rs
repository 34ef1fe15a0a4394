//! The order in which the search takes its pairs.
//!
//! Shortest first finds a short example soon. But expressions have exponentially many short and
//! fruitless pairs, which differ only deep in their stacks, and would use up the work before a long
//! example is reached. So the rules in which pairs part take turns, and each in turn offers its
//! shortest pair and its most novel.

use crate::grammar::RuleId;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

/// The penalty on a pair for each earlier one of its kind.
const EFFORT_PER_REPEAT: usize = 4;

/// A place in the search's list of pairs.
#[derive(Clone, Copy)]
pub struct PairId(pub usize);

/// Priorities in the high half, and pairs in the low. One number is quick to compare unoptimised.
type Queue = BinaryHeap<Reverse<u64>>;

pub struct Agenda {
    /// Two for each rule.
    queues: Vec<Queue>,
    /// The queues that are not empty.
    turns: VecDeque<usize>,
    /// How many pairs there have been of each kind.
    seen: BTreeMap<u128, usize>,
    is_taken: Vec<bool>,
}

impl Agenda {
    pub fn new(rules: usize) -> Self {
        Self {
            queues: vec![Queue::new(); 2 * rules],
            turns: VecDeque::new(),
            seen: BTreeMap::new(),
            is_taken: Vec::new(),
        }
    }

    /// Adds the next pair, which parted in `rule`. A lower `length` or `effort` comes sooner.
    pub fn add(&mut self, rule: RuleId, length: usize, effort: usize, kind: u128) {
        let seen = self.seen.entry(kind << 16 | rule.0 as u128).or_default();
        let priorities = [length, effort.saturating_add(*seen * EFFORT_PER_REPEAT)];
        *seen += 1;
        for (queue, priority) in (2 * rule.0..).zip(priorities) {
            if self.queues[queue].is_empty() {
                self.turns.push_back(queue);
            }
            let priority = u64::from(u32::try_from(priority).unwrap_or(u32::MAX));
            self.queues[queue].push(Reverse(priority << 32 | self.is_taken.len() as u64));
        }
        self.is_taken.push(false);
    }

    pub fn take(&mut self) -> Option<PairId> {
        loop {
            let queue = self.turns.pop_front()?;
            let pair = self.queues[queue].pop()?.0 as u32 as usize;
            if !self.queues[queue].is_empty() {
                self.turns.push_back(queue);
            }
            if !std::mem::replace(&mut self.is_taken[pair], true) {
                return Some(PairId(pair));
            }
        }
    }
}
