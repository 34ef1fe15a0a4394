//! Frees the columns of a full grid that nothing can return to.

use super::Grid;
use crate::bits;
use crate::cyk::chart::columns::column_words;
use crate::cyk::chart::completion::Goal;
use crate::cyk::chart::entry::{self, call_of, renumber, state_of};
use crate::cyk::chart::layout::InGrid;
use crate::cyk::chart::step::Halt;
use crate::cyk::chart::workspace::{Temporaries, Workspace, is_row};
use crate::cyk::storage::{Config, List};
use crate::table::CallId;

impl<S: Config> Grid<S> {
    /// Deletes the columns of a full chart that nothing in the `workspace` can return to, and tells
    /// how many are left.
    #[cold]
    pub(super) fn collect_garbage(
        &mut self,
        workspace: &mut Workspace<'_, S, InGrid>,
        temporaries: &mut Temporaries,
    ) -> Result<usize, Halt> {
        let (config, width) = (workspace.config, workspace.width());
        workspace.clear_agenda();
        let (lower, upper) = (workspace.lower().len(), workspace.items().len());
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
                bits::assign(temporaries.starts, starts, width);
                workspace.consider(Goal::Liveness, state, temporaries.starts);
            }
            at += 1 + width;
        }
        workspace.complete(Goal::Liveness, &self.columns(config), temporaries);
        for column in (0..config.capacity()).rev() {
            if !workspace.has_finished(column) {
                self.delete_column(workspace, column);
            }
        }
        let kept = Some(self.count(config)).filter(|&kept| kept < config.capacity());
        kept.ok_or(Halt::OutOfColumns)
    }

    /// Deletes `column` and renumbers those above it, here and in the `workspace`.
    fn delete_column(&mut self, workspace: &mut Workspace<'_, S, InGrid>, column: usize) {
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
}
