//! What each cell holds, before states are given their codes.

use super::actions::{Action, Actions, CallId, Class, Move};
use super::runs::Runs;
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, StateId};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Entry {
    State(StateId),
    Run(usize),
    Call(CallId),
    /// An offset in [`Rows::forks`].
    Fork(usize),
    Machine(MachineId),
    Miss,
}

impl From<Move> for Entry {
    fn from(step: Move) -> Self {
        match step {
            Move::Shift(target) => Self::State(target),
            Move::Call(call) => Self::Call(call),
        }
    }
}

/// A state's cells, in the order of their classes. Those left out are misses.
pub type Row = Vec<(Class, Entry)>;

pub struct Rows {
    pub rows: Vec<Row>,
    /// The classes, and after them a column for the state's machine if there are forks.
    pub columns: usize,
    /// The moves of each distinct fork, and a miss after them.
    pub forks: Vec<Entry>,
    pub runs: Runs,
    /// The bits that a class leaves free in a byte.
    pub flag_bits: u32,
}

impl Rows {
    pub fn new(linked: &Linked, actions: &Actions) -> Self {
        let (mut forks, mut offsets) = (Vec::new(), HashMap::new());
        let mut entry = |action| match action {
            &Action::Only(only) => Entry::from(only),
            Action::Fork(moves) => Entry::Fork(*offsets.entry(moves).or_insert_with(|| {
                let offset = forks.len();
                forks.extend(moves.iter().copied().map(Entry::from));
                forks.push(Entry::Miss);
                offset
            })),
        };
        let mut rows: Vec<Row> = (actions.rows.iter())
            .map(|row| row.iter().map(|it| (it.0, entry(&it.1))).collect())
            .collect();

        // Runs take only what is spare: bits beside the class, and codes that fit the same width.
        let codes = rows.len() + actions.calls.len() + forks.len();
        let spare_codes = usize::from(u8::MAX).checked_sub(codes);
        let flag_bits = u8::BITS - bits_for(actions.classes.len());
        let most_runs = spare_codes.unwrap_or(usize::MAX).min(flag_bits as usize);
        let runs = Runs::new(actions, most_runs);
        for (state, row) in rows.iter_mut().enumerate() {
            if let Some(run) = runs.of_state[state] {
                let loops = row
                    .iter_mut()
                    .filter(|it| it.1 == Entry::State(StateId(state)));
                loops.for_each(|it| it.1 = Entry::Run(run));
            }
            if !forks.is_empty() {
                row.push((Class(actions.columns), Entry::Machine(linked.owners[state])));
            }
        }
        Self {
            rows,
            columns: actions.columns + usize::from(!forks.is_empty()),
            forks,
            runs,
            flag_bits,
        }
    }
}

/// The bits that tell `count` things apart.
pub fn bits_for(count: usize) -> u32 {
    count.next_power_of_two().ilog2()
}
