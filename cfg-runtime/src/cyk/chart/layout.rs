//! How wide the sets of a chart are. Where the type says so, loops over sets are unrolled.

use crate::bits::WORD_BITS;
use crate::cyk::storage::Config;

pub trait Layout: Copy {
    /// Whether rows are entries, rather than in the places of their calls.
    const IS_POOLED: bool;
    /// The words in a set.
    fn width(self, config: &impl Config) -> usize;
}

/// The words for a set of so many `columns`. A grammar without calls has no columns.
#[inline(always)]
pub fn width_for(config: &impl Config, columns: usize) -> usize {
    match config.table().calls.len() {
        0 => 0,
        _ => columns.div_ceil(WORD_BITS).max(1),
    }
}

/// A bit for each column that the capacity allows.
#[derive(Clone, Copy)]
pub struct InGrid;

impl Layout for InGrid {
    const IS_POOLED: bool = false;

    #[inline(always)]
    fn width(self, config: &impl Config) -> usize {
        width_for(config, config.capacity())
    }
}

/// A pool whose columns fit one word, as they do for nearly all real input.
#[derive(Clone, Copy)]
pub struct Narrow;

impl Layout for Narrow {
    const IS_POOLED: bool = true;

    #[inline(always)]
    fn width(self, config: &impl Config) -> usize {
        width_for(config, 1)
    }
}

/// A pool of any width.
#[derive(Clone, Copy)]
pub struct Wide(pub usize);

impl Layout for Wide {
    const IS_POOLED: bool = true;

    #[inline(always)]
    fn width(self, _: &impl Config) -> usize {
        self.0
    }
}
