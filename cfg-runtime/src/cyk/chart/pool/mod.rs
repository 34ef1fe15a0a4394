//! The chart for `#[ram(N)]`: one list of words that holds a [`Shape`], the rows in use, the live
//! items, and in what is left the workspace of a step.
//!
//! Sets are only as wide as the number of columns asks. The list grows as it is needed, so a large
//! pool costs no time to clear.

mod collect;
mod reach;

use super::columns::Columns;
use super::completion::{Goal, lay_out};
use super::entry::{self, HALF, lower_half, upper_half};
use super::scan::scan;
use super::step::Halt;
use super::workspace::is_row;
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

/// The width of the sets of so many `columns`.
#[inline(always)]
fn width_for<S: Config>(config: &S, columns: usize) -> usize {
    match config.table().calls.len() {
        0 => 0,
        _ => columns.div_ceil(WORD_BITS).max(1),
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
    fn columns<'a>(&'a self, config: &'a S) -> Columns<'a, S> {
        let shape = self.shape();
        let rows = self.0.view().get(Shape::WORDS..shape.items_at());
        Columns::of_pool(config, rows.unwrap_or_default(), shape.rows, shape.width)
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
                bits::assign(item.1, &[], shape.width);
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
        let (state, item_words) = scan(config, self.items_mut(), shape.width, class)?;
        self.set_shape(Shape {
            item_words,
            ..shape
        });
        Some(state)
    }

    /// Gives up only when the least that the live items need does not fit.
    #[inline(never)]
    pub fn step(&mut self, config: &S, class: Class) -> Result<State, Stuck> {
        let mut is_compact = false;
        loop {
            let halt = match self.try_step(config, class) {
                Ok(state) => return Ok(state),
                Err(halt) => halt,
            };
            let (len, width) = (self.0.view().len(), self.shape().width);
            match halt {
                Halt::NoMove => return Err(Stuck::NoMove),
                Halt::NoRoom if len < config.pool_words() => {
                    self.reserve(config, len.saturating_add(len / 2 + 1));
                }
                _ if !core::mem::replace(&mut is_compact, true) => self.collect_garbage(config),
                Halt::NoColumn if self.set_width(config, width + 1) => {}
                _ => return Err(Stuck::Full),
            }
        }
    }

    #[inline(always)]
    fn try_step(&mut self, config: &S, class: Class) -> Result<State, Halt> {
        let mut shape = self.shape();
        let (width, stride) = (shape.width, shape.stride());
        let words = self.0.view_mut();
        let (stored, scratch) = words.split_at_mut_checked(shape.end()).unwrap_or_default();
        let (rows, items) = stored
            .split_at_checked(shape.items_at())
            .unwrap_or_default();
        let rows = rows.get(Shape::WORDS..).unwrap_or_default();
        let columns = Columns::of_pool(config, rows, shape.rows, width);
        let (mut temporaries, mut workspace) =
            lay_out(config, scratch, width).ok_or(Halt::NoRoom)?;
        let outcome = workspace.step(items, class, &columns, &mut temporaries)?;
        let (lower, item_words) = workspace.lens();
        let mut new_rows = shape.end() + 2 * width..shape.end() + 2 * width;
        if outcome.adds_column {
            if outcome.kept == width * WORD_BITS {
                return Err(Halt::NoColumn);
            }
            workspace.settle(outcome.kept);
            new_rows.end += lower;
        }

        shape.rows = columns.pooled_rows_below(outcome.kept);
        shape.item_words = item_words;
        while let Some(head) = words
            .get_mut(new_rows.clone())
            .and_then(|it| it.first_mut())
        {
            if is_row(*head) {
                *head = row_head(lower_half(*head), outcome.kept);
                bits::move_words(words, new_rows.start, shape.items_at(), stride);
                shape.rows += 1;
            }
            new_rows.start += stride;
        }
        let new_items = words.len().saturating_sub(item_words);
        bits::move_words(words, new_items, shape.items_at(), item_words);
        self.set_shape(shape);
        // Narrow sets are quicker. The margin keeps input from flipping the width to and fro.
        if width > 1 + outcome.kept / (WORD_BITS / 2) {
            self.set_width(config, width_for(config, self.count()));
        }
        Ok(outcome.state)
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
