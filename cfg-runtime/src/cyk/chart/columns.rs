//! Reads the stored columns, in either layout.
//!
//! In a grid, each column is a set for every call, so a row's place tells what it is. In a pool,
//! the rows are entries in the order of their columns, whose numbers are in their heads.

use super::entry::{self, call_of, upper_half};
use super::layout::{InGrid, Layout};
use crate::bits::{self, Word};
use crate::cyk::storage::Config;
use crate::table::CallId;
use core::ops::Range;

pub struct Columns<'a, S, L> {
    config: &'a S,
    layout: L,
    words: &'a [Word],
    /// How many rows there are, if they are in a pool.
    pooled_rows: usize,
}

/// The words in a column of a grid.
#[inline(always)]
pub fn column_words(config: &impl Config) -> usize {
    config.table().calls.len() * InGrid.width(config)
}

impl<'a, S: Config, L: Layout> Columns<'a, S, L> {
    #[inline(always)]
    pub fn new(config: &'a S, layout: L, words: &'a [Word], pooled_rows: usize) -> Self {
        Self {
            config,
            layout,
            words,
            pooled_rows,
        }
    }

    #[inline(always)]
    fn width(&self) -> usize {
        self.layout.width(self.config)
    }

    /// Shows `visit` each row of `column` that is in use and is for one of `calls`.
    #[inline(always)]
    pub fn each_row(
        &self,
        column: usize,
        calls: Range<usize>,
        mut visit: impl FnMut(CallId, &[Word]),
    ) {
        let width = self.width();
        if L::IS_POOLED {
            for (_, head, starts) in self.pooled_rows_between(column, column) {
                if calls.contains(&call_of(head).0) {
                    visit(call_of(head), starts);
                }
            }
            return;
        }
        let first = column * column_words(self.config);
        let Some(rows) = (self.words).get(first + calls.start * width..first + calls.end * width)
        else {
            return;
        };
        for (index, starts) in rows.chunks_exact(width.max(1)).enumerate() {
            if !bits::is_empty(starts) {
                visit(CallId(calls.start + index), starts);
            }
        }
    }

    /// Whether there is no column at all.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Adds to `sum` the rows of `call` in `columns`.
    #[inline(always)]
    pub fn gather(&self, sum: &mut [Word], columns: &[Word], call: CallId) {
        let width = self.width();
        if L::IS_POOLED {
            for (_, _, starts) in self.pooled_rows_in(columns, call.0..call.0 + 1) {
                bits::union(sum, starts, width);
            }
        } else if let (Some(sum), Some(rows), Some(columns)) = (
            sum.get_mut(..width),
            self.words.get(call.0 * width..),
            columns.get(..width),
        ) {
            bits::gather(sum, rows, columns, column_words(self.config));
        }
    }

    /// The row of `call` in `column`, which may be empty or missing if it is not in use.
    #[inline(always)]
    pub fn row(&self, column: usize, call: CallId) -> Option<&[Word]> {
        if L::IS_POOLED {
            let mut rows = self.pooled_rows_between(column, column);
            rows.find(|row| call_of(row.1) == call).map(|row| row.2)
        } else {
            Some(bits::row(self.grid_column(column), call.0, self.width()))
        }
    }

    /// How many rows of `column` are in use.
    #[inline(always)]
    pub fn rows_in_use(&self, column: usize) -> usize {
        if L::IS_POOLED {
            self.pooled_rows_between(column, column).count()
        } else {
            let rows = self.grid_column(column).chunks_exact(self.width().max(1));
            rows.filter(|row| !bits::is_empty(row)).count()
        }
    }

    #[inline(always)]
    fn grid_column(&self, column: usize) -> &[Word] {
        bits::row(self.words, column, column_words(self.config))
    }

    /// The head and set of a pool's row.
    #[inline(always)]
    pub fn pooled_row(&self, index: usize) -> Option<(Word, &'a [Word])> {
        let rest = self.words.get(index * (1 + self.width())..)?;
        entry::each(rest, self.width()).next()
    }

    /// How many rows a pool has in its first `columns` columns.
    #[inline(always)]
    pub fn pooled_rows_below(&self, columns: usize) -> usize {
        let is_below = |index: usize| {
            let head = self.words.get(index * (1 + self.width()));
            head.is_some_and(|&head| upper_half(head) < columns)
        };
        // No column is empty, and most searches are for the top.
        let (mut low, mut high) = (columns.min(self.pooled_rows), self.pooled_rows);
        let mut middle = high.wrapping_sub(1);
        while low < high {
            match is_below(middle) {
                true => low = middle + 1,
                false => high = middle,
            }
            middle = low.midpoint(high);
        }
        low
    }

    /// The index, call and set of each row of a pool that is for one of `calls` and in one of
    /// `columns`, from the top.
    #[inline(always)]
    pub fn pooled_rows_in(
        &self,
        columns: &[Word],
        calls: Range<usize>,
    ) -> impl Iterator<Item = (usize, CallId, &'a [Word])> {
        let lowest = bits::lowest(columns).unwrap_or(usize::MAX);
        let highest = bits::highest(columns).unwrap_or(0);
        self.pooled_rows_between(lowest, highest)
            .filter(move |&(_, head, _)| {
                calls.contains(&call_of(head).0) && bits::contains(columns, upper_half(head))
            })
            .map(|(index, head, starts)| (index, call_of(head), starts))
    }

    #[inline(always)]
    fn pooled_rows_between(
        &self,
        lowest: usize,
        highest: usize,
    ) -> impl Iterator<Item = (usize, Word, &'a [Word])> {
        let stride = 1 + self.width();
        let mut index = self.pooled_rows_below(highest + 1);
        let mut rows = self.words.get(..index * stride).unwrap_or_default();
        core::iter::from_fn(move || {
            let row;
            (rows, row) = rows.split_at_checked(rows.len().checked_sub(stride)?)?;
            let (&head, starts) = row.split_first()?;
            index -= 1;
            (upper_half(head) >= lowest).then_some((index, head, starts))
        })
    }
}
