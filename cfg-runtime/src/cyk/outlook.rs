//! What may come after the bytes that were taken. A fault makes no difference here.

use super::Kernel;
use super::storage::{Config, List};
use crate::bits::{self, WORD_BITS};
use crate::byte_set::{ByteSet, CLASS_WORDS};
use crate::table::{Class, State};

impl<S: Config> Kernel<S> {
    /// Whether the bytes taken are a sentence.
    #[inline]
    pub fn is_complete(&self, config: &S) -> bool {
        self.survey(config, |_| {})
    }

    /// Whether any byte may come next.
    #[inline]
    pub fn can_extend(&self, config: &S) -> bool {
        let table = config.table();
        let mut can = false;
        self.survey(config, |state| {
            let mut classes = (0..table.class_count).map(Class);
            can = can
                || !table.is_dead_end(state)
                    && classes.any(|class| table.has_move(table.cell(state, class)));
        });
        can
    }

    #[inline(always)]
    pub(super) fn next_bytes(&self, config: &S) -> ByteSet {
        let table = config.table();
        let Some(alphabet) = config
            .alphabet()
            .filter(|_| table.class_count <= WORD_BITS * CLASS_WORDS)
        else {
            let mut bytes = ByteSet::EMPTY;
            self.survey(config, |state| {
                let state = table.in_bounds(state);
                bytes.add_where(|byte| table.has_move(table.cell_for(state, byte)));
            });
            return bytes;
        };
        // The set refers to the row of the last state, unless rows have labels. The others are looked up.
        let (mut classes, mut last) = ([0; CLASS_WORDS], None);
        self.survey(config, |state| {
            let looked_up = match table.labels {
                _ if !table.calls.is_empty() && table.is_dead_end(state) => None,
                [] => last.replace(state),
                _ => Some(state),
            };
            if let Some(state) = looked_up {
                let moves = |&class: &usize| table.has_move(table.cell(state, Class(class)));
                for class in (0..table.class_count).filter(moves) {
                    bits::insert(&mut classes, class);
                }
            }
        });
        ByteSet::of_classes(alphabet, classes, last.map(|state| state.0 * table.stride))
    }

    /// Shows `visit` every state that is live once all machines that can finish have, and tells
    /// whether machine 0 can.
    #[inline(always)]
    fn survey(&self, config: &S, mut visit: impl FnMut(State)) -> bool {
        let table = config.table();
        let mut state = self.state(config);
        if !self.chart.is_crowded(config) {
            let mut frames = self.frames.view().iter();
            loop {
                visit(state);
                if !table.is_final(state) {
                    return false;
                }
                let Some(&frame) = frames.next_back() else {
                    break;
                };
                state = Self::resume_state(config, frame);
            }
            if !self.chart.has_columns(config) {
                return true;
            }
        }
        self.chart.survey(config, state, &mut visit)
    }
}
