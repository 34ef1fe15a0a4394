//! Runs a step in the free part of a pool, and moves its result into place.

use super::{Pool, Shape, row_head};
use crate::bits::{self, WORD_BITS};
use crate::cyk::Stuck;
use crate::cyk::chart::columns::Columns;
use crate::cyk::chart::entry::lower_half;
use crate::cyk::chart::layout::{Layout, Narrow, Wide, width_for};
use crate::cyk::chart::step::{Attempt, Halt, Outcome};
use crate::cyk::chart::workspace::{Workspace, is_row};
use crate::cyk::storage::{Config, List};
use crate::table::{Class, State};

impl<S: Config> Pool<S> {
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
                Err(Halt::Rejected) => return Err(Stuck::NoMove),
                Err(Halt::NotACopy) => may_share = false,
                Err(Halt::Overflow) if len < config.pool_words() => {
                    self.reserve(config, len.saturating_add(len / 2 + 1));
                }
                _ if !core::mem::replace(&mut is_compact, true) => self.collect_garbage(config),
                Err(Halt::OutOfColumns) if self.set_width(config, width + 1) => {}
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
            .ok_or(Halt::Overflow)?;
        let (rows, items) = stored
            .split_at_checked(shape.items_at())
            .ok_or(Halt::Overflow)?;
        let rows = rows.get(Shape::WORDS..).unwrap_or(&[]);
        let columns = Columns::new(config, layout, rows, shape.rows);
        let (mut workspace, mut temporaries) =
            Workspace::new(config, layout, scratch).ok_or(Halt::Overflow)?;
        let outcome = workspace.step(items, attempt, &columns, &mut temporaries)?;
        let Outcome { kept, adds_column } = outcome;
        if adds_column && kept == width * WORD_BITS {
            return Err(Halt::OutOfColumns);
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
}
