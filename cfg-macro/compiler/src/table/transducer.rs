//! Encodes a deterministic automaton some of whose moves are left to its own driver.

use super::Table;
use super::actions::Class;
use super::rows::{Entry, Rows};
use crate::automaton::StateId;
use crate::budget::{Budget, TooLarge};
use crate::grammar::byte_set::ByteSet;

/// What a state of a transducer does on a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// Takes the byte and goes to the state with this row.
    Shift(usize),
    /// Stops before the byte, and gives the driver this number. Each number up to the highest takes
    /// a code.
    Escape(usize),
}

impl Table {
    /// Encodes `rows`, each of which has at most one step for each of `columns` classes, and gives
    /// the code of each state. State 0 is the start, and none is final.
    ///
    /// The `classes` cover every byte once. Those without bytes come last. They and the columns past
    /// them, such as the end of the input, can only be looked up by number.
    pub fn of_transducer(
        classes: &[ByteSet],
        columns: usize,
        rows: &[Vec<(usize, Step)>],
        budget: Budget,
    ) -> Result<(Self, Vec<usize>), TooLarge> {
        let mut escapes = 0;
        let mut entry = |step| match step {
            Step::Shift(target) => Entry::State(StateId(target)),
            Step::Escape(escape) => {
                escapes = escapes.max(escape + 1);
                Entry::Escape(escape)
            }
        };
        let row = |steps: &Vec<(usize, Step)>| {
            let mut row: Vec<_> = steps.iter().map(|it| (Class(it.0), entry(it.1))).collect();
            row.sort_unstable();
            row
        };
        let rows: Vec<_> = rows.iter().map(row).collect();
        let with_bytes = classes.iter().rposition(|class| !class.is_empty());
        let rows = Rows {
            accepting: vec![false; rows.len()],
            rows,
            classes: classes[..with_bytes.map_or(0, |last| last + 1)].to_vec(),
            columns,
            escapes,
            ..Rows::default()
        };
        Self::encode(&rows.with_runs(), budget)
    }
}
