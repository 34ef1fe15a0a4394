//! Reads the stored columns, in either layout.
//!
//! In a grid, each column is a set for every call, so a row's place tells what it is. In a pool,
//! the rows are entries in the order of their columns, whose numbers are in their heads.

use super::entry::{self, call_of, upper_half};
use super::{grid, is_pooled};
use crate::bits::{self, Word};
use crate::cyk::storage::Config;
use crate::table::CallId;
use core::ops::Range;

pub struct Columns<'a, S> {
    config: &'a S,
    words: &'a [Word],
    /// Only a pool needs these: how many rows there are, and the words in a set.
    pooled_rows: usize,
    pooled_width: usize,
}

impl<'a, S: Config> Columns<'a, S> {
    #[inline(always)]
    pub fn of_grid(config: &'a S, words: &'a [Word]) -> Self {
        Self::of_pool(config, words, 0, 0)
    }

    #[inline(always)]
    pub fn of_pool(config: &'a S, words: &'a [Word], rows: usize, width: usize) -> Self {
        Self {
            config,
            words,
            pooled_rows: rows,
            pooled_width: width,
        }
    }

    /// The words in a set.
    #[inline(always)]
    pub fn width(&self) -> usize {
        match is_pooled(self.config) {
            true => self.pooled_width,
            false => grid::width(self.config),
        }
    }

    /// Shows `visit` each row in use that is for one of `calls` and in one of `columns`.
    #[inline(always)]
    pub fn each_row(
        &self,
        columns: &[Word],
        calls: Range<usize>,
        mut visit: impl FnMut(CallId, &[Word]),
    ) {
        if is_pooled(self.config) {
            for (_, call, starts) in self.pooled_rows_in(columns, calls) {
                visit(call, starts);
            }
            return;
        }
        let width = self.width();
        for column in bits::members(columns) {
            let rows = self.grid_column(column);
            let rows = rows.get(calls.start * width..calls.end * width);
            let rows = rows.unwrap_or_default().chunks_exact(width.max(1));
            for (index, starts) in rows.enumerate() {
                if !bits::is_empty(starts) {
                    visit(CallId(calls.start + index), starts);
                }
            }
        }
    }

    /// Adds to `sum` the rows of `call` in `columns`.
    #[inline(always)]
    pub fn gather(&self, sum: &mut [Word], columns: &[Word], call: CallId) {
        let width = self.width();
        if is_pooled(self.config) {
            for (_, _, starts) in self.pooled_rows_in(columns, call.0..call.0 + 1) {
                bits::union(sum, starts, width);
            }
        } else if let (Some(sum), Some(rows), Some(columns)) = (
            sum.get_mut(..width),
            self.words.get(call.0 * width..),
            columns.get(..width),
        ) {
            bits::gather(sum, rows, columns, grid::column_words(self.config));
        }
    }

    /// The row of `call` in `column`, which may be empty or missing if it is not in use.
    #[inline(always)]
    pub fn row(&self, column: usize, call: CallId) -> Option<&[Word]> {
        if is_pooled(self.config) {
            let mut rows = self.pooled_rows_between(column, column);
            rows.find(|row| call_of(row.1) == call).map(|row| row.2)
        } else {
            Some(bits::row(self.grid_column(column), call.0, self.width()))
        }
    }

    /// How many rows of `column` are in use.
    #[inline(always)]
    pub fn rows_in_use(&self, column: usize) -> usize {
        if is_pooled(self.config) {
            self.pooled_rows_between(column, column).count()
        } else {
            let rows = self.grid_column(column).chunks_exact(self.width().max(1));
            rows.filter(|row| !bits::is_empty(row)).count()
        }
    }

    #[inline(always)]
    fn grid_column(&self, column: usize) -> &[Word] {
        bits::row(self.words, column, grid::column_words(self.config))
    }

    /// The head and set of a pool's row.
    #[inline(always)]
    pub fn pooled_row(&self, index: usize) -> Option<(Word, &'a [Word])> {
        let rest = self.words.get(index * (1 + self.pooled_width)..)?;
        entry::each(rest, self.pooled_width).next()
    }

    /// How many rows a pool has in its first `columns` columns.
    #[inline(always)]
    pub fn pooled_rows_below(&self, columns: usize) -> usize {
        let is_below = |index: usize| {
            let head = self.words.get(index * (1 + self.pooled_width));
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
        let lowest = bits::members(columns).next().unwrap_or(usize::MAX);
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
        let stride = 1 + self.pooled_width;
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
