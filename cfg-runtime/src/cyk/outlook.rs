//! What may come after the bytes that were taken. A fault makes no difference here.

use super::Kernel;
use super::storage::{List, Source};
use crate::byte_set::ByteSet;
use crate::table::{CallId, Class, Code, State};

impl<S: Source> Kernel<S> {
    /// Whether the bytes taken are a sentence.
    #[inline]
    pub fn is_complete(&self, source: &S) -> bool {
        self.survey(source, |_| {})
    }

    /// Whether any byte may come next.
    #[inline]
    pub fn can_extend(&self, source: &S) -> bool {
        let table = source.table();
        let mut can = false;
        self.survey(source, |state| {
            let mut classes = (0..table.class_count).map(Class);
            can = can
                || state.0 >= table.dead_ends
                    && classes.any(|class| table.has_move(table.cell(state, class)));
        });
        can
    }

    #[cold]
    pub(super) fn next_bytes(&self, source: &S) -> ByteSet {
        let table = source.table();
        let mut bytes = ByteSet::EMPTY;
        self.survey(source, |state| {
            let state = table.in_bounds(state);
            bytes.add_where(|byte| table.has_move(table.cell(state, table.class(byte))));
        });
        bytes
    }

    /// Shows `visit` every state that is live once all machines that can finish have, and tells
    /// whether machine 0 can.
    #[inline(always)]
    fn survey(&self, source: &S, mut visit: impl FnMut(State)) -> bool {
        let table = source.table();
        let mut state = self.state(source);
        if !self.chart.is_crowded(source) {
            let mut frames = self.frames.view().iter();
            loop {
                visit(state);
                if !table.is_final(state) {
                    return false;
                }
                let Some(call) = frames.next_back() else {
                    break;
                };
                state = table.call(CallId(call.widen())).resume;
            }
            if !self.chart.has_columns(source) {
                return true;
            }
        }
        self.chart.survey(source, state, &mut visit)
    }
}
