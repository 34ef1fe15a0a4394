//! Encodes machines in the format that `table.rs` in the runtime defines.

pub(crate) mod actions;
mod comb;
mod encode;
mod inherit;
mod lookahead;
mod rows;
mod runs;
mod transducer;

use crate::automaton::network::Linked;
use crate::budget::{Budget, TooLarge};
use actions::Actions;
use encode::{Encoded, Encoder};
use rows::Rows;
pub use transducer::Step;

/// The runtime's `Table`, with arrays of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Table {
    /// Whether codes take two bytes. If not, each is truncated to one.
    pub wide: bool,
    pub classes: [u8; 256],
    pub flag_bits: u32,
    pub runs: usize,
    pub escapes: usize,
    pub cells: Vec<u16>,
    pub layout: Layout,
    pub calls: Vec<[u16; 3]>,
    pub callers: Vec<u16>,
    pub forks: Vec<u16>,
    pub start: usize,
    pub finals: usize,
    pub states: usize,
    pub owner_class: usize,
    pub most_items: usize,
    pub depth: Option<usize>,
}

/// The runtime's `Layout`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Layout {
    Dense(usize),
    Tagged(u32),
    Labelled(Vec<u8>, Option<usize>),
}

impl Table {
    /// Encodes `actions`.
    pub(crate) fn new(
        linked: &Linked,
        actions: &Actions,
        budget: Budget,
    ) -> Result<Self, TooLarge> {
        Ok(Self::encode(&Rows::new(linked, actions), budget)?.0)
    }

    /// Each layout is slower than the one before, so it is taken only for a table that is large for
    /// the `budget`, and only if it saves a quarter.
    fn encode(rows: &Rows, budget: Budget) -> Result<Encoded, TooLarge> {
        let encoder = Encoder { rows };
        let large = budget.0.min(Budget::NORMAL.0);
        let smaller =
            |table: Option<Encoded>, large: usize, other: &dyn Fn() -> Option<Encoded>| {
                let bytes = table.as_ref().map_or(usize::MAX, |it| it.0.bytes());
                let other = (bytes > large).then(other).flatten();
                other.filter(|it| it.0.bytes() < bytes / 4 * 3).or(table)
            };
        let table = smaller(encoder.dense(), large, &|| encoder.packed());
        smaller(table, 16 * large, &|| encoder.inherited()).ok_or(TooLarge)
    }

    /// The size of the arrays.
    pub fn bytes(&self) -> usize {
        let codes = self.cells.len() + 3 * self.calls.len() + self.callers.len() + self.forks.len();
        let labels = match &self.layout {
            Layout::Labelled(labels, _) => labels.len(),
            _ => 0,
        };
        self.classes.len() + labels + codes * if self.wide { 2 } else { 1 }
    }
}
