//! Encodes machines in the format that `table.rs` in the runtime defines.

pub(crate) mod actions;
mod comb;
mod encode;
mod lookahead;
mod runs;

use crate::budget::{Budget, TooLarge};
use crate::network::Linked;
use actions::Actions;
use encode::Encoder;

/// The runtime's `Table`, with arrays of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Table {
    /// Whether codes take two bytes. If not, each is truncated to one.
    pub wide: bool,
    pub classes: [u8; 256],
    pub flag_bits: u32,
    pub runs: usize,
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
}

/// The runtime's `Layout`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Layout {
    Dense(usize),
    Tagged(u32),
    Labelled(Vec<u8>),
}

impl Table {
    /// Encodes `actions`. A dense table is faster, so it is packed only if it has more bytes than
    /// `budget` has states, and packing saves a quarter.
    pub(crate) fn new(
        linked: &Linked,
        actions: &Actions,
        budget: Budget,
    ) -> Result<Self, TooLarge> {
        let encoder = Encoder::new(linked, actions);
        let dense = encoder.dense();
        let dense_bytes = encoder.bytes(&dense);
        let packed = (dense_bytes > budget.0).then(|| encoder.packed()).flatten();
        let packed = packed.filter(|packed| encoder.fits(packed));
        match packed.filter(|packed| encoder.bytes(packed) < dense_bytes / 4 * 3) {
            Some(packed) => Ok(encoder.encode(&packed)),
            None if encoder.fits(&dense) => Ok(encoder.encode(&dense)),
            None => Err(TooLarge),
        }
    }

    /// The size of the arrays.
    pub fn bytes(&self) -> usize {
        let codes = self.cells.len() + 3 * self.calls.len() + self.callers.len() + self.forks.len();
        let labels = match &self.layout {
            Layout::Labelled(labels) => labels.len(),
            _ => 0,
        };
        self.classes.len() + labels + codes * if self.wide { 2 } else { 1 }
    }
}
