//! The chart for `#[ram(N)]`: one list of words that holds a [`Shape`], the rows in use, the live
//! items, and in what is left the workspace of a step.
//!
//! Sets are only as wide as the number of columns asks. The list grows as it is needed, so a large
//! pool costs no time to clear.

mod collect;
mod reach;

use super::columns::Columns;
use super::completion::Goal;
use super::entry::{self, HALF, lower_half, upper_half};
use super::layout::{Layout, Narrow, Wide, width_for};
use super::scan::scan;
use super::step::{Attempt, Halt, Outcome};
use super::workspace::{Workspace, is_row};
use crate::bits::{self, WORD_BITS, Word};
use crate::cyk::Stuck;
use crate::cyk::storage::{Config, List};
use crate::table::{CallId, Class, Code, State};

pub struct Pool<S: Config>(S::Pool);

/// The first words of a pool. An empty pool counts as all zeroes.
#[derive(Clone, Copy)]
struct Shape {
    /// The words in a set.
    width: usize,
    /// How many rows there are.
    rows: usize,
    /// The words that the items take.
    item_words: usize,
}

impl Shape {
    const WORDS: usize = 3;

    #[inline(always)]
    fn stride(self) -> usize {
        1 + self.width
    }

    /// Where the row of this index starts.
    #[inline(always)]
    fn row_at(self, index: usize) -> usize {
        Self::WORDS + index * self.stride()
    }

    #[inline(always)]
    fn items_at(self) -> usize {
        self.row_at(self.rows)
    }

    #[inline(always)]
    fn end(self) -> usize {
        self.items_at() + self.item_words
    }
}

#[inline(always)]
fn row_head(call: usize, column: usize) -> Word {
    call as Word | (column as Word) << HALF
}

impl<S: Config> Pool<S> {
    pub const NEW: Self = Self(List::NEW);

    #[inline(always)]
    pub fn empty() -> Self {
        Self(List::empty())
    }

    pub fn clear(&mut self) {
        self.0.keep(0);
    }

    #[inline(always)]
    fn shape(&self) -> Shape {
        let words = self.0.view().first_chunk().unwrap_or(&[0; Shape::WORDS]);
        let &[width, rows, item_words] = words;
        Shape {
            width: width as usize,
            rows: rows as usize,
            item_words: item_words as usize,
        }
    }

    #[inline(always)]
    fn set_shape(&mut self, shape: Shape) {
        if let Some(words) = self.0.view_mut().first_chunk_mut() {
            *words = [
                shape.width as Word,
                shape.rows as Word,
                shape.item_words as Word,
            ];
        }
    }

    #[inline(always)]
    fn columns<'a>(&'a self, config: &'a S) -> Columns<'a, S, Wide> {
        let shape = self.shape();
        let rows = self.0.view().get(Shape::WORDS..shape.items_at());
        Columns::new(config, Wide(shape.width), rows.unwrap_or(&[]), shape.rows)
    }

    /// The items, and the width of their sets.
    #[inline(always)]
    pub fn items(&self, _: &S) -> (&[Word], usize) {
        let shape = self.shape();
        let items = self.0.view().get(shape.items_at()..shape.end());
        (items.unwrap_or_default(), shape.width)
    }

    #[inline(always)]
    fn items_mut(&mut self) -> &mut [Word] {
        let shape = self.shape();
        let items = self.0.view_mut().get_mut(shape.items_at()..shape.end());
        items.unwrap_or_default()
    }

    /// How many columns there are.
    #[inline(always)]
    fn count(&self) -> usize {
        let shape = self.shape();
        let top = shape.rows.checked_sub(1);
        let head = top.and_then(|top| self.0.view().get(shape.row_at(top)));
        head.map_or(0, |&head| upper_half(head) + 1)
    }

    /// Makes the list at least this long, and tells whether the pool has so many `words`.
    fn reserve(&mut self, config: &S, words: usize) -> bool {
        /// Enough for most steps, so that few are tried twice.
        const SPARE: usize = 64;
        let len = self.0.view().len();
        if len < words {
            let wanted = words.saturating_add(SPARE).min(config.pool_words());
            self.0.append_zeroes(wanted.saturating_sub(len));
        }
        words <= self.0.view().len()
    }

    #[inline(always)]
    pub fn is_crowded(&self, _: &S) -> bool {
        self.shape().item_words > self.shape().stride()
    }

    #[inline(always)]
    pub fn has_columns(&self, _: &S) -> bool {
        self.shape().rows > 0
    }

    /// The frames are only a cache of the top columns.
    #[inline(always)]
    pub fn room_for_frames(&self, config: &S) -> usize {
        config.capacity()
    }

    pub fn adopt(&mut self, config: &S, state: State, frames: &[S::Code]) -> Result<(), Stuck> {
        if self.0.view().is_empty() {
            let width = width_for(config, 0);
            self.reserve(config, Shape::WORDS + 1 + width);
            self.set_shape(Shape {
                width,
                rows: 0,
                item_words: 1 + width,
            });
            self.items_mut().fill(1);
        }
        // The item's starts are those of the machine that made the first call.
        let resume = |call: &S::Code| config.table().call(CallId(call.widen())).resume;
        let outermost = frames.first().map_or(state, resume);
        *self.items_mut().first_mut().ok_or(Stuck::Full)? = outermost.0 as Word;
        if frames.is_empty() {
            return Ok(());
        }
        if !self.make_room_for_columns(config, frames.len()) {
            return Err(Stuck::Full);
        }
        let mut shape = self.shape();
        for (column, call) in (self.count()..usize::MAX).zip(frames) {
            // The item becomes the row, and a new item follows it.
            let rest = self.0.view_mut().get_mut(shape.items_at()..);
            let mut entries = entry::each_mut(rest.unwrap_or_default(), shape.width);
            if let (Some(row), Some(item)) = (entries.next(), entries.next()) {
                (*row.0, *item.0) = (row_head(call.widen(), column), state.0 as Word);
                bits::clear(item.1, shape.width);
                bits::insert(item.1, column);
                shape.rows += 1;
            }
        }
        self.set_shape(shape);
        Ok(())
    }

    #[inline(always)]
    pub fn scan(&mut self, config: &S, class: Class) -> Option<State> {
        let shape = self.shape();
        // A wide pool is rare, and a whole step serves it as well.
        let width = Some(Narrow.width(config)).filter(|&narrow| narrow == shape.width)?;
        let (state, item_words) = scan(config, self.items_mut(), width, class)?;
        self.set_shape(Shape {
            item_words,
            ..shape
        });
        Some(state)
    }

    /// Gives up only when the least that the live items need does not fit.
    #[inline(never)]
    pub fn step(&mut self, config: &S, class: Class) -> Result<State, Stuck> {
        let (mut may_share, mut is_compact) = (true, false);
        loop {
            let (attempt, width) = (Attempt { class, may_share }, self.shape().width);
            let stepped = match width == Narrow.width(config) || config.table().calls.is_empty() {
                true => self.try_step(config, Narrow, attempt),
                false => self.try_wide_step(config, attempt),
            };
            let len = self.0.view().len();
            match stepped {
                Ok(state) => return Ok(state),
                Err(Halt::NoMove) => return Err(Stuck::NoMove),
                Err(Halt::NoCopy) => may_share = false,
                Err(Halt::NoRoom) if len < config.pool_words() => {
                    self.reserve(config, len.saturating_add(len / 2 + 1));
                }
                _ if !core::mem::replace(&mut is_compact, true) => self.collect_garbage(config),
                Err(Halt::NoColumn) if self.set_width(config, width + 1) => {}
                _ => return Err(Stuck::Full),
            }
        }
    }

    #[inline(never)]
    fn try_wide_step(&mut self, config: &S, attempt: Attempt) -> Result<State, Halt> {
        let width = self.shape().width;
        let state = self.try_step(config, Wide(width), attempt)?;
        // Narrow sets are quicker. The margin keeps input from flipping the width to and fro.
        if width > 1 + self.count() / (WORD_BITS / 2) {
            self.set_width(config, width_for(config, self.count()));
        }
        Ok(state)
    }

    #[inline(always)]
    fn try_step(
        &mut self,
        config: &S,
        layout: impl Layout,
        attempt: Attempt,
    ) -> Result<State, Halt> {
        let width = layout.width(config);
        let mut shape = Shape {
            width,
            ..self.shape()
        };
        let words = self.0.view_mut();
        let (stored, scratch) = words
            .split_at_mut_checked(shape.end())
            .ok_or(Halt::NoRoom)?;
        let (rows, items) = stored
            .split_at_checked(shape.items_at())
            .ok_or(Halt::NoRoom)?;
        let rows = rows.get(Shape::WORDS..).unwrap_or(&[]);
        let columns = Columns::new(config, layout, rows, shape.rows);
        let (mut workspace, mut temporaries) =
            Workspace::new(config, layout, scratch).ok_or(Halt::NoRoom)?;
        let outcome = workspace.step(items, attempt, &columns, &mut temporaries)?;
        let Outcome { kept, adds_column } = outcome;
        if adds_column && kept == width * WORD_BITS {
            return Err(Halt::NoColumn);
        }
        workspace.predict(attempt.class, outcome, &columns, &mut temporaries)?;

        let mut from = shape.end() + 2 * width;
        let end = from
            + if adds_column {
                workspace.lower().len()
            } else {
                0
            };
        let state = workspace.some_state();
        shape.item_words = workspace.items().len();
        shape.rows = columns.pooled_rows_below(kept);

        while from < end {
            if let Some(head) = words.get_mut(from).filter(|head| is_row(**head)) {
                *head = row_head(lower_half(*head), kept);
                bits::move_words(words, from, shape.items_at(), shape.stride());
                shape.rows += 1;
            }
            from += shape.stride();
        }
        let new_items = words.len().saturating_sub(shape.item_words);
        bits::move_words(words, new_items, shape.items_at(), shape.item_words);
        self.set_shape(shape);
        Ok(state)
    }

    pub fn survey(&self, config: &S, lone: Option<State>, visit: &mut dyn FnMut(State)) {
        let mut marks = List::empty();
        self.reach(config, Goal::Survey, lone, visit, &mut marks);
    }
}

impl<S: Config> Clone for Pool<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}
