//! Limits on the passes that can explode. The language never depends on them.

use std::fmt;

/// How many states one step of shrinking may add to save work at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget(pub(crate) usize);

impl Budget {
    /// What the macro uses.
    pub const NORMAL: Self = Self(1024);
    /// For a second try at a grammar that needs a chart.
    pub(crate) const GENEROUS: Self = Self(8192);
    /// Runs out halfway through even a small grammar, for tests.
    pub const TINY: Self = Self(4);
    /// No shrinking: every rule stays a machine.
    pub const ZERO: Self = Self(0);

    /// Builds with this budget and ever smaller ones until the result's `bytes` suit a
    /// microcontroller. Failing that, gives the smallest.
    pub(crate) fn fit<T>(
        self,
        build: impl Fn(Self) -> Result<T, TooLarge>,
        bytes: impl Fn(&T) -> usize,
    ) -> Result<T, TooLarge> {
        const GOOD_SIZE: usize = 60 * 1024;
        let mut results = Vec::new();
        let smaller = [256, 128, 32, 0].into_iter().filter(|&it| it < self.0);
        for budget in std::iter::once(self).chain(smaller.map(Self)) {
            match build(budget) {
                Ok(result) if bytes(&result) <= GOOD_SIZE => return Ok(result),
                result => results.extend(result),
            }
        }
        results.into_iter().min_by_key(bytes).ok_or(TooLarge)
    }

    pub(crate) fn fuel(self) -> Fuel {
        Fuel(if self == Self::ZERO { 0 } else { 1_000_000 })
    }
}

/// The work left for shrinking a whole grammar, counted in states and moves visited. A clock would
/// make builds differ.
pub(crate) struct Fuel(usize);

impl Fuel {
    pub fn burn(&mut self, work: usize) {
        self.0 = self.0.saturating_sub(work);
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

/// The grammar does not fit in a table, however it is shrunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(
            "the grammar is too large: its table needs more than 65,535 states, calls and choices",
        )
    }
}

impl std::error::Error for TooLarge {}
