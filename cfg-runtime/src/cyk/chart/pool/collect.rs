//! Makes room in a pool. Nothing here changes which items are live, or where they return to.

use super::{Pool, Shape};
use crate::bits;
use crate::cyk::chart::completion::Goal;
use crate::cyk::chart::entry::{self, HALF, call_of, renumber, state_of, upper_half};
use crate::cyk::chart::layout::width_for;
use crate::cyk::storage::{Config, List};
use crate::table::Machine;

impl<S: Config> Pool<S> {
    /// Makes room for so many more columns of one row each, and tells whether it could.
    pub(super) fn make_room_for_columns(&mut self, config: &S, columns: usize) -> bool {
        let end = |pool: &Self| pool.shape().end() + columns * pool.shape().stride();
        let width = |pool: &Self| width_for(config, pool.count() + columns);
        if width(self) > self.shape().width || !self.reserve(config, end(self)) {
            self.collect_garbage(config);
            return self.set_width(config, width(self)) && self.reserve(config, end(self));
        }
        true
    }

    /// Deletes the columns that no item can return to, and narrows the sets to those that are left.
    #[cold]
    pub(super) fn collect_garbage(&mut self, config: &S) {
        let mut marks = S::Scratch::empty();
        self.reach(config, Goal::Liveness, None, &mut |_| {}, &mut marks);
        // From the top, so that only rows that stay are moved, and those below keep their marks.
        let mut end = self.shape().rows;
        for column in (0..self.count()).rev() {
            let start = self.columns(config).pooled_rows_below(column);
            if !(start..end).any(|row| bits::contains(marks.view(), row)) {
                self.delete_column(config, column, start, end);
            }
            end = start;
        }
        self.set_width(config, width_for(config, self.count()));
    }

    /// Deletes `column`, whose rows go from `start` up to `end`, and renumbers those above it.
    fn delete_column(&mut self, config: &S, column: usize, start: usize, end: usize) {
        let mut shape = self.shape();
        let (from, to) = (shape.row_at(end), shape.row_at(start));
        let words = self.0.view_mut();
        bits::move_words(words, from, to, shape.end().saturating_sub(from));
        shape.rows = shape.rows.saturating_sub(end.saturating_sub(start));
        let above = words.get_mut(to..shape.items_at()).unwrap_or_default();
        for (head, starts) in entry::each_mut(above, shape.width) {
            if upper_half(*head) > column {
                *head -= 1 << HALF;
            }
            let resume = config.table().call(call_of(*head)).resume;
            // A row that refers to garbage is garbage, and no new row equals it. Emptying it keeps
            // that so. Then it makes no difference when garbage is collected, and more RAM never
            // gives fewer verdicts.
            if bits::contains(starts, column) && config.table().owner(resume) != Machine::ROOT {
                starts.fill(0);
            }
            renumber(config, resume, starts, column);
        }
        self.set_shape(shape);
        for (head, starts) in entry::each_mut(self.items_mut(), shape.width) {
            renumber(config, state_of(*head), starts, column);
        }
    }

    /// Gives every set this `width`, which has a bit for each column. Tells whether that fits.
    #[cold]
    pub(super) fn set_width(&mut self, config: &S, width: usize) -> bool {
        let old = self.shape();
        let items = entry::each(self.items(config).0, old.width).count();
        let new = Shape {
            width,
            rows: old.rows,
            item_words: items * (1 + width),
        };
        if !self.reserve(config, new.end()) {
            return false;
        }
        let (words, entries) = (self.0.view_mut(), old.rows + items);
        for done in 0..entries {
            let index = match width > old.width {
                true => entries - 1 - done,
                false => done,
            };
            let (to, kept) = (new.row_at(index), old.stride().min(new.stride()));
            bits::move_words(words, old.row_at(index), to, kept);
            let added = words.get_mut(to + kept..to + new.stride());
            added.unwrap_or_default().fill(0);
        }
        self.set_shape(new);
        true
    }
}
