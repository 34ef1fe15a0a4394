//! Follows the items of a pool back to their callers, however full it is.
//!
//! Completion needs a workspace, which a full pool lacks, and so does one that may only be read. A
//! bit for each row is enough to tell which callers are reached, and that much is kept on the stack.

use super::Pool;
use crate::bits::{self, WORD_BITS, Word};
use crate::cyk::chart::completion::Goal;
use crate::cyk::chart::entry::{self, call_of, state_of};
use crate::cyk::storage::{Config, List};
use crate::table::State;

impl<S: Config> Pool<S> {
    /// Shows `visit` the state of each item and of each caller that it resumes, perhaps more than
    /// once, and adds those callers' rows to the empty `marks`.
    pub(super) fn reach(
        &self,
        config: &S,
        goal: Goal,
        lone: Option<State>,
        visit: &mut dyn FnMut(State),
        marks: &mut S::Scratch,
    ) {
        let (table, columns) = (config.table(), self.columns(config));
        marks.append_zeroes(self.shape().rows.div_ceil(WORD_BITS));
        let marks = marks.view_mut();
        let (items, width) = self.items(config);
        let mut items = entry::each(items, width);
        // No marked row from here up is still to be visited. A row refers only to its own column
        // and to lower ones, so this never rises by more than a column once the items are done.
        let mut cursor: usize = 0;
        loop {
            let (state, starts): (State, &[Word]) = match items.next() {
                Some((head, starts)) => (lone.unwrap_or(state_of(head)), starts),
                None => {
                    let Some(index) = (0..cursor).rfind(|&it| bits::contains(marks, it)) else {
                        return;
                    };
                    let (head, starts) = columns.pooled_row(index).unwrap_or_default();
                    cursor = index;
                    (table.call(call_of(head)).resume, starts)
                }
            };
            visit(state);
            if let Some(machine) = goal.finished(config, state) {
                for (index, ..) in columns.pooled_rows_in(starts, table.calls_of(machine)) {
                    if bits::insert(marks, index) {
                        cursor = cursor.max(index + 1);
                    }
                }
            }
        }
    }
}
