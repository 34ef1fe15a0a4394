//! The chart for `#[capacity(N)]`: `N` columns, each with a row for every call, and room for every
//! item that can be live. The workspace of a step is on the stack.

mod collect;

use super::columns::{Columns, column_words};
use super::completion::Goal;
use super::entry::{self, call_of, state_of};
use super::layout::{InGrid, Layout};
use super::scan::scan;
use super::step::{Attempt, Halt, Outcome};
use super::workspace::Workspace;
use crate::bits::{self, Word};
use crate::cyk::Stuck;
use crate::cyk::storage::{Config, List};
use crate::table::{Class, Code, State};

pub struct Grid<S: Config> {
    items: S::Items,
    columns: S::Columns,
}

#[inline(always)]
fn width(config: &impl Config) -> usize {
    InGrid.width(config)
}

/// The scratch that is enough for most steps, and quick to clear.
#[inline(always)]
fn usual_scratch(config: &impl Config) -> usize {
    const USUAL_ENTRIES: usize = 20;
    (config.scratch_words()).min(USUAL_ENTRIES * (1 + width(config)))
}

/// Makes `scratch` enough for every step, and tells whether it was not.
#[inline(always)]
fn extend<S: Config>(scratch: &mut S::Scratch, config: &S) -> bool {
    let missing = config.scratch_words().saturating_sub(scratch.view().len());
    scratch.append_zeroes(missing);
    missing > 0
}

impl<S: Config> Grid<S> {
    pub const NEW: Self = Self {
        items: List::NEW,
        columns: List::NEW,
    };

    #[inline(always)]
    pub fn empty() -> Self {
        Self {
            items: List::empty(),
            columns: List::empty(),
        }
    }

    pub fn clear(&mut self) {
        self.items.keep(0);
        self.columns.keep(0);
    }

    #[inline(always)]
    pub fn is_crowded(&self, config: &S) -> bool {
        self.items.view().len() > 1 + width(config)
    }

    /// The items, and the width of their sets.
    #[inline(always)]
    pub fn items(&self, config: &S) -> (&[Word], usize) {
        (self.items.view(), width(config))
    }

    #[inline(always)]
    pub fn has_columns(&self, _: &S) -> bool {
        !self.columns.view().is_empty()
    }

    /// Each frame may become a column.
    #[inline(always)]
    pub fn room_for_frames(&self, config: &S) -> usize {
        config.capacity().saturating_sub(self.count(config))
    }

    /// How many columns there are.
    #[inline(always)]
    fn count(&self, config: &S) -> usize {
        let words = self.columns.view().len();
        words.checked_div(column_words(config)).unwrap_or(0)
    }

    pub fn adopt(&mut self, config: &S, state: State, frames: &[S::Code]) -> Result<(), Stuck> {
        let width = width(config);
        if self.items.view().is_empty() {
            (0..1 + width).for_each(|word| self.items.append(&[Word::from(word == 1)]));
        }
        let first_free = self.count(config);
        let (head, starts) = self.items.view_mut().split_first_mut().ok_or(Stuck::Full)?;
        *head = state.0 as Word;
        for (column, call) in (first_free..usize::MAX).zip(frames) {
            let rows = add_column(&mut self.columns, config, column);
            bits::union(bits::row_mut(rows, call.widen(), width), starts, width);
            starts.fill(0);
            bits::insert(starts, column);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn scan(&mut self, config: &S, class: Class) -> Option<State> {
        let (state, len) = scan(config, self.items.view_mut(), width(config), class)?;
        self.items.keep(len);
        Some(state)
    }

    #[inline(never)]
    pub fn step(&mut self, config: &S, class: Class) -> Result<State, Stuck> {
        let mut scratch = S::Scratch::empty();
        scratch.append_zeroes(usual_scratch(config));
        let mut may_share = true;
        loop {
            match self.try_step(config, Attempt { class, may_share }, scratch.view_mut()) {
                Ok(state) => return Ok(state),
                Err(Halt::Rejected) => return Err(Stuck::NoMove),
                Err(Halt::NotACopy) => may_share = false,
                Err(Halt::Overflow) if extend(&mut scratch, config) => {}
                Err(Halt::Overflow | Halt::OutOfColumns) => return Err(Stuck::Full),
            }
        }
    }

    #[inline(always)]
    fn try_step(
        &mut self,
        config: &S,
        attempt: Attempt,
        scratch: &mut [Word],
    ) -> Result<State, Halt> {
        let (width, has_all_scratch) = (width(config), scratch.len() >= config.scratch_words());
        let (mut workspace, mut temporaries) =
            Workspace::new(config, InGrid, scratch).ok_or(Halt::Overflow)?;
        let (items, columns) = (self.items.view(), self.columns(config));
        let mut outcome = workspace.step(items, attempt, &columns, &mut temporaries)?;
        if outcome.adds_column && outcome.kept == config.capacity() {
            // Once columns are renumbered, the step cannot be tried again.
            if !has_all_scratch {
                return Err(Halt::Overflow);
            }
            outcome.kept = self.collect_garbage(&mut workspace, &mut temporaries)?;
        }
        workspace.predict(
            attempt.class,
            outcome,
            &self.columns(config),
            &mut temporaries,
        )?;

        let Outcome { kept, adds_column } = outcome;
        self.columns.keep(kept * column_words(config));
        if adds_column {
            let rows = add_column(&mut self.columns, config, kept);
            for (head, starts) in workspace.rows() {
                bits::assign(bits::row_mut(rows, call_of(head).0, width), starts, width);
            }
        }
        self.items.keep(0);
        self.items.append(workspace.items());
        Ok(workspace.some_state())
    }

    #[inline(always)]
    fn columns<'a>(&'a self, config: &'a S) -> Columns<'a, S, InGrid> {
        Columns::new(config, InGrid, self.columns.view(), 0)
    }

    pub fn survey(&self, config: &S, lone: Option<State>, visit: &mut dyn FnMut(State)) {
        let mut scratch = S::Scratch::empty();
        scratch.append_zeroes(usual_scratch(config));
        while let Some((mut workspace, mut temporaries)) =
            Workspace::new(config, InGrid, scratch.view_mut())
        {
            for (head, starts) in entry::each(self.items.view(), width(config)) {
                workspace.consider(Goal::Survey, lone.unwrap_or(state_of(head)), starts);
            }
            workspace.complete(Goal::Survey, &self.columns(config), &mut temporaries);
            for (head, _) in entry::each(workspace.items(), width(config)) {
                visit(state_of(head));
            }
            if !(workspace.overflowed && extend(&mut scratch, config)) {
                return;
            }
        }
    }
}

/// Appends the empty column of this number, and gives its rows.
#[inline(always)]
fn add_column<'a, S: Config>(
    columns: &'a mut S::Columns,
    config: &S,
    column: usize,
) -> &'a mut [Word] {
    columns.append_zeroes(column_words(config));
    bits::row_mut(columns.view_mut(), column, column_words(config))
}

impl<S: Config> Clone for Grid<S> {
    fn clone(&self) -> Self {
        Self {
            items: self.items.clone(),
            columns: self.columns.clone(),
        }
    }
}
