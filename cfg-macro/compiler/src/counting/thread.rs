//! One reading of the input, with what it keeps in the registers.

use super::signals::{Bound, Counter};
use crate::automaton::StateId;
use crate::grammar::count::{Encoding, NumberId};

/// The order puts threads that differ only in `rounds` side by side.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Thread {
    pub state: StateId,
    /// Where to go on after each callee that is being read as part of its caller.
    pub stack: Vec<StateId>,
    /// Sorted.
    pub numbers: Vec<Kept>,
    pub rounds: Option<(Counter, Remaining)>,
}

/// A number that a field may yet need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kept {
    pub number: NumberId,
    /// `None` before its first byte.
    pub register: Option<u8>,
    /// `None` once it is complete.
    pub reading: Option<Encoding>,
}

/// How many rounds are left, from most to fewest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Remaining {
    /// All, which takes no register yet.
    All,
    /// All but the one that has just ended. The register is about to be loaded.
    AllButOne,
    /// What the register holds.
    Held,
    /// One less, which the register is about to hold.
    OneLess,
    Nothing,
}

impl Thread {
    pub fn at(state: StateId) -> Self {
        Self {
            state,
            stack: Vec::new(),
            numbers: Vec::new(),
            rounds: None,
        }
    }

    pub fn moved_to(&self, state: StateId) -> Self {
        Self {
            state,
            ..self.clone()
        }
    }

    pub fn register(&self, number: NumberId) -> Option<u8> {
        self.numbers.iter().find(|it| it.number == number)?.register
    }

    pub fn uses_registers(&self) -> bool {
        !self.numbers.is_empty() || self.rounds.is_some()
    }
}

/// Sorts `threads`, and drops those that are subsumed. Of two at one place in `x{0,80}`, the one with more
/// rounds left can do all that the other can. In `x{80,}` it is the one with fewer.
pub fn drop_subsumed(threads: &mut Vec<Thread>) {
    threads.sort_unstable();
    threads.dedup_by(|later, earlier| {
        let counter = |thread: &Thread| thread.rounds.map(|rounds| rounds.0);
        let same_place = (later.state, &later.stack, &later.numbers, counter(later))
            == (
                earlier.state,
                &earlier.stack,
                &earlier.numbers,
                counter(earlier),
            );
        match counter(later).map(|counter| counter.bound) {
            _ if !same_place => false,
            Some(Bound::AtMost) => true,
            Some(Bound::AtLeast) => {
                earlier.rounds = later.rounds;
                true
            }
            Some(Bound::Exactly) | None => later.rounds == earlier.rounds,
        }
    });
}
