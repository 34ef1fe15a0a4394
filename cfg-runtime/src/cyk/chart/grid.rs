//! The chart for `#[capacity(N)]`: `N` columns, each with a row for every call, and room for every
//! item that can be live. The workspace of a step is on the stack.

use super::columns::Columns;
use super::completion::{Goal, Temporaries, lay_out};
use super::entry::{self, call_of, renumber, state_of};
use super::scan::scan;
use super::step::Halt;
use super::workspace::{Workspace, is_row};
use crate::bits::{self, WORD_BITS, Word};
use crate::cyk::Stuck;
use crate::cyk::storage::{Config, List};
use crate::table::{CallId, Class, Code, State};

pub struct Grid<S: Config> {
    items: S::Items,
    columns: S::Columns,
}

/// The words in a set.
#[inline(always)]
pub fn width<S: Config>(config: &S) -> usize {
    match config.table().calls.len() {
        0 => 0,
        _ => config.capacity().div_ceil(WORD_BITS),
    }
}

#[inline(always)]
pub fn column_words<S: Config>(config: &S) -> usize {
    config.table().calls.len() * width(config)
}

/// Runs `work` on a little scratch, which is quick to clear, and on all of it if that was too little.
#[inline(always)]
fn with_scratch<S: Config, T>(
    config: &S,
    mut work: impl FnMut(&mut Workspace<'_, S>, &mut Temporaries) -> Result<T, Halt>,
) -> Result<T, Halt> {
    const USUAL_ENTRIES: usize = 24;
    let (all, width) = (config.scratch_words(), width(config));
    let usual = all.min(USUAL_ENTRIES * (1 + width));
    let mut scratch = S::Scratch::empty();
    scratch.append_zeroes(usual);
    loop {
        let (mut temporaries, mut workspace) =
            lay_out(config, scratch.view_mut(), width).ok_or(Halt::NoRoom)?;
        match work(&mut workspace, &mut temporaries) {
            Err(Halt::NoRoom) if usual < all && scratch.view().len() == usual => {
                scratch.append_zeroes(all - usual);
            }
            outcome => return outcome,
        }
    }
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
        let width = width(config);
        let stepped = with_scratch(config, |workspace, temporaries| {
            let columns = Columns::of_grid(config, self.columns.view());
            let outcome = workspace.step(self.items.view(), class, &columns, temporaries)?;
            let mut kept = outcome.kept;
            if outcome.adds_column && kept == config.capacity() {
                kept = self.collect_garbage(workspace, temporaries)?;
            }
            self.columns.keep(kept * column_words(config));
            if outcome.adds_column {
                workspace.settle(kept);
                let rows = add_column(&mut self.columns, config, kept);
                for (head, starts) in workspace.rows() {
                    bits::union(bits::row_mut(rows, call_of(head).0, width), starts, width);
                }
            }
            self.items.keep(0);
            self.items.append(workspace.items());
            Ok(outcome.state)
        });
        stepped.map_err(|halt| match halt {
            Halt::NoMove => Stuck::NoMove,
            Halt::NoRoom | Halt::NoColumn => Stuck::Full,
        })
    }

    /// Deletes the columns of a full chart that nothing in the `workspace` can return to, and tells
    /// how many are left.
    #[cold]
    fn collect_garbage(
        &mut self,
        workspace: &mut Workspace<'_, S>,
        temporaries: &mut Temporaries,
    ) -> Result<usize, Halt> {
        let (config, width) = (workspace.config, workspace.width());
        workspace.clear_agenda();
        let (lower, upper) = workspace.lens();
        let mut at = 0;
        while at < lower + upper {
            let (list, start) = match at.checked_sub(lower) {
                None => (workspace.lower(), at),
                Some(start) => (workspace.items(), start),
            };
            if let Some(&[head, ref starts @ ..]) = list.get(start..)
                && is_row(head)
            {
                let state = match at < lower {
                    true => workspace.resume_state(head),
                    false => state_of(head),
                };
                bits::assign(temporaries.sum, starts, width);
                workspace.consider(Goal::Liveness, state, temporaries.sum);
            }
            at += 1 + width;
        }
        let columns = Columns::of_grid(config, self.columns.view());
        workspace.complete(Goal::Liveness, &columns, temporaries);
        if workspace.overflowed {
            return Err(Halt::NoRoom);
        }
        for column in (0..config.capacity()).rev() {
            if !workspace.has_finished(column) {
                self.delete_column(workspace, column);
            }
        }
        let kept = Some(self.count(config)).filter(|&kept| kept < config.capacity());
        kept.ok_or(Halt::NoColumn)
    }

    /// Deletes `column` and renumbers those above it, here and in the `workspace`.
    fn delete_column(&mut self, workspace: &mut Workspace<'_, S>, column: usize) {
        let (config, width) = (workspace.config, workspace.width());
        let resume = |call| config.table().call(call).resume;
        let (size, last) = (column_words(config), self.count(config).saturating_sub(1));
        for place in column..last {
            let words = self.columns.view_mut();
            bits::move_words(words, (place + 1) * size, place * size, size);
            let rows = bits::row_mut(words, place, size).chunks_exact_mut(width.max(1));
            for (call, starts) in rows.enumerate() {
                renumber(config, resume(CallId(call)), starts, column);
            }
        }
        self.columns.keep(last * size);
        for (head, starts) in entry::each_mut(workspace.lower_mut(), width) {
            if is_row(*head) {
                renumber(config, resume(call_of(*head)), starts, column);
            }
        }
        for (head, starts) in entry::each_mut(workspace.items_mut(), width) {
            renumber(config, state_of(*head), starts, column);
        }
    }

    pub fn survey(&self, config: &S, lone: Option<State>, visit: &mut dyn FnMut(State)) {
        // All of the scratch has room for every item, every call and every machine.
        let _ = with_scratch(config, |workspace, temporaries| {
            for (head, starts) in entry::each(self.items.view(), width(config)) {
                workspace.consider(Goal::Survey, lone.unwrap_or(state_of(head)), starts);
            }
            let columns = Columns::of_grid(config, self.columns.view());
            workspace.complete(Goal::Survey, &columns, temporaries);
            if workspace.overflowed {
                return Err(Halt::NoRoom);
            }
            entry::each(workspace.items(), width(config)).for_each(|it| visit(state_of(it.0)));
            Ok(())
        });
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
