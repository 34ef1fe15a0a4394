//! Settles a doubt at run time, in a chart that lasts only as long as the doubt does.
//!
//! [`Forest::begin`] takes over from a lone item, and [`Forest::step`] takes terminals until one item
//! is left with one chain of callers. [`Forest::next`] then gives the nodes that were chosen meanwhile.

mod arena;
mod chart;
mod choice;
mod closure;
mod output;
mod prune;
mod record;
mod settle;
mod shift;

pub use arena::{Arena, Full};
pub use output::Output;

use super::TreeSource;
use crate::bits::Word;
use crate::table::{CallId, Class, State};
use arena::Extent;
use chart::Chart;
use prune::Allowance;
use record::{Link, Origin};

/// One doubt. Every method must be given the same source and the same memory.
#[derive(Clone, Copy)]
pub struct Forest {
    extent: Extent,
    /// How many calls were open when the doubt began. They are the first words of the memory.
    depth: usize,
    /// Where the root started.
    root: Origin,
    /// The column of the last terminal.
    column: Origin,
    allowance: Allowance,
    /// Where the next output happens.
    position: Word,
    /// Where the outputs end. They start at the top of the high stack.
    output_end: usize,
}

/// The lone item that met a choice.
pub struct Fork<Calls> {
    /// The calls that it is inside, outermost first.
    pub calls: Calls,
    /// How many of the innermost open machines, the root among them, have taken no terminal yet.
    pub empty: usize,
    pub state: State,
}

/// What a terminal led to.
#[derive(Clone, Copy)]
pub enum Progress {
    /// It was taken, and the doubt goes on.
    Doubtful,
    /// It was taken, and one reading is left.
    Settled {
        /// The state after the terminal.
        state: State,
        /// How many of the fork's calls are still open.
        kept: usize,
        /// Whether the input has another tree, if it has any.
        is_ambiguous: bool,
    },
    /// It was the end of a sentence. The last output closes the root.
    Accepted { is_ambiguous: bool },
    /// No sentence has it here.
    Rejected,
}

impl Forest {
    /// No doubt.
    pub const EMPTY: Self = Self {
        extent: Extent::EMPTY,
        depth: 0,
        root: Origin(0),
        column: Origin(0),
        allowance: Allowance::NONE,
        position: 0,
        output_end: 0,
    };

    /// Starts a doubt at `fork`, and takes the terminal of `class` that starts at `position`.
    pub fn begin<S: TreeSource>(
        &mut self,
        source: &S,
        memory: &mut [Word],
        fork: Fork<impl Iterator<Item = CallId>>,
        class: Class,
        position: Word,
    ) -> Result<Progress, Full> {
        let mut arena = Arena::new(memory);
        for call in fork.calls {
            arena.push_low([call.0 as Word])?;
        }
        *self = Self {
            extent: arena.extent(),
            depth: arena.low,
            ..Self::EMPTY
        };
        let first = Some((fork.state, fork.empty));
        self.take(source, memory, first, class, position)
    }

    /// Takes the next terminal, which is of `class` and starts at `position`.
    pub fn step<S: TreeSource>(
        &mut self,
        source: &S,
        memory: &mut [Word],
        class: Class,
        position: Word,
    ) -> Result<Progress, Full> {
        self.take(source, memory, None, class, position)
    }

    /// The fewest words of memory that would have done since [`begin`](Self::begin).
    pub fn words_needed(&self) -> usize {
        self.extent.most_used
    }

    #[inline(never)]
    fn take<S: TreeSource>(
        &mut self,
        source: &S,
        memory: &mut [Word],
        first: Option<(State, usize)>,
        class: Class,
        position: Word,
    ) -> Result<Progress, Full> {
        let mut chart = Chart {
            source,
            arena: Arena::resume(memory, self.extent),
            forest: self,
            class,
            empty_from: Origin(0),
            vacant: Link::NONE,
        };
        match first {
            Some((state, empty)) => chart.start(state, empty, position)?,
            None => chart.shift(position)?,
        }
        chart.close()?;
        let progress = chart.settle()?;
        self.extent = chart.arena.extent();
        Ok(progress)
    }
}
