//! The part of the CYK chart that can still matter.
//!
//! An *item* is a state and its *starts*: the places where its machine may have started, as a set
//! of bits. Only a place where a machine starts has a bit, and a *column*. The column has a *row*
//! for each call made there, which holds the starts of the item that made it. So columns refer
//! only to themselves and to lower ones.
//!
//! Machine 0 starts only once and needs no column. Its sets have bit 0, so that they are not empty.
//!
//! One [`step`] serves two layouts. A [`Grid`] has room for the worst input of some length. A
//! [`Pool`] has a number of bytes, and holds only the rows that are in use.

mod columns;
mod completion;
mod entry;
mod grid;
mod layout;
mod pool;
mod scan;
mod step;
mod workspace;

use super::Stuck;
use super::storage::{Config, List};
use crate::table::{Class, Machine, State};
use grid::Grid;
use pool::Pool;

/// At most one layout is in use, and in firmware the other takes no RAM and no flash.
pub struct Chart<S: Config> {
    grid: Grid<S>,
    pool: Pool<S>,
}

#[inline(always)]
fn is_pooled<S: Config>(config: &S) -> bool {
    S::Pool::IS_USED && config.pool_words() > 0
}

/// Calls a method of the layout that is in use, or gives the last argument if there is no chart.
macro_rules! on_layout {
    ($chart:ident.$method:ident($config:ident $(, $argument:expr)*), $without_chart:expr) => {
        if S::Pool::IS_USED && is_pooled($config) {
            $chart.pool.$method($config $(, $argument)*)
        } else if S::Items::IS_USED {
            $chart.grid.$method($config $(, $argument)*)
        } else {
            $without_chart
        }
    };
}

impl<S: Config> Chart<S> {
    pub const NEW: Self = Self {
        grid: Grid::NEW,
        pool: Pool::NEW,
    };

    /// The same, without the time that it takes to copy a large constant.
    #[inline(always)]
    pub fn empty() -> Self {
        Self {
            grid: Grid::empty(),
            pool: Pool::empty(),
        }
    }

    pub fn clear(&mut self) {
        self.grid.clear();
        self.pool.clear();
    }

    /// Whether more than one item is live. The state of a lone item is the kernel's to keep.
    #[inline(always)]
    pub fn is_crowded(&self, config: &S) -> bool {
        on_layout!(self.is_crowded(config), false)
    }

    /// The states of the items of a crowded chart.
    #[inline(always)]
    pub fn states(&self, config: &S) -> impl Iterator<Item = State> {
        let (items, width) = on_layout!(self.items(config), (&[][..], 0));
        entry::each(items, width).map(|(head, _)| entry::state_of(head))
    }

    /// Whether a lone item may have callers other than its frames.
    #[inline(always)]
    pub fn has_columns(&self, config: &S) -> bool {
        on_layout!(self.has_columns(config), false)
    }

    /// How many frames a lone item may have.
    #[inline(always)]
    pub fn room_for_frames(&self, config: &S) -> usize {
        on_layout!(self.room_for_frames(config), config.capacity())
    }

    /// Takes over the lone item, if there is one, and makes a column of each of its `frames`.
    /// Leaves them to the kernel if it fails.
    #[inline(always)]
    pub(super) fn adopt(
        &mut self,
        config: &S,
        state: State,
        frames: &[S::Code],
    ) -> Result<(), Stuck> {
        if self.is_crowded(config) {
            return Ok(());
        }
        on_layout!(self.adopt(config, state, frames), Err(Stuck::Full))
    }

    /// Takes a byte of `class` and returns a live state. If it fails, the same items are live.
    #[inline(always)]
    pub(super) fn step(&mut self, config: &S, class: Class) -> Result<State, Stuck> {
        if self.is_crowded(config)
            && let Some(state) = on_layout!(self.scan(config, class), None)
        {
            return Ok(state);
        }
        on_layout!(self.step(config, class), Err(Stuck::NoMove))
    }

    /// Shows `visit` every state that is live once all machines that can finish have, and tells
    /// whether machine 0 can. `lone` is the state of the only item, unless the chart is crowded.
    pub fn survey(&self, config: &S, lone: State, visit: &mut dyn FnMut(State)) -> bool {
        let table = config.table();
        let lone = (!self.is_crowded(config)).then_some(lone);
        let mut is_sentence = false;
        let mut visit = |state| {
            is_sentence |= table.is_final(state) && table.owner(state) == Machine::ROOT;
            visit(state);
        };
        on_layout!(self.survey(config, lone, &mut visit), ());
        is_sentence
    }
}

impl<S: Config> Clone for Chart<S> {
    fn clone(&self) -> Self {
        Self {
            grid: self.grid.clone(),
            pool: self.pool.clone(),
        }
    }
}
