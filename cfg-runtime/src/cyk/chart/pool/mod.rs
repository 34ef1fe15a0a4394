//! The chart for `#[ram(N)]`: one list of words that holds a [`Shape`], the rows in use, the live
//! items, and in what is left the workspace of a step.
//!
//! Sets are only as wide as the number of columns asks. The list grows as it is needed, so a large
//! pool costs no time to clear.

mod collect;
mod reach;
mod step;

use super::columns::Columns;
use super::completion::Goal;
use super::entry::{self, HALF, upper_half};
use super::layout::{Layout, Narrow, Wide, width_for};
use super::scan::scan;
use crate::bits::{self, Word};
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
