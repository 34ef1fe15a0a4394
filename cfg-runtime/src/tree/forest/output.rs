//! The nodes of a settled doubt, packed so that the chart can be freed before they are read.
//!
//! An output is one word: its kind, its rule or call, and the distance to the next output. A distance
//! too long for that follows in a word of its own.

use super::Forest;
use super::arena::{Arena, Full};
use crate::bits::Word;
use crate::table::CallId;

/// What happened during a doubt. A rule is a place among the shown rules.
#[derive(Clone, Copy)]
pub enum Output {
    /// A node of this rule starts at this position.
    Open(usize, Word),
    /// The innermost open node, which is of this rule, ends at this position.
    Close(usize, Word),
    /// This call is still open. If its callee is shown, its `Open` comes next.
    Call(CallId),
}

const OPEN: Word = 1 << 16;
const CLOSE: Word = 1 << 17;
const DISTANCE_SHIFT: u32 = 18;
const FAR: Word = Word::MAX >> DISTANCE_SHIFT;

impl Forest {
    /// Puts `output` before those that are on the high stack.
    pub(super) fn prepend(&mut self, arena: &mut Arena<'_>, output: Output) -> Result<(), Full> {
        let (word, position) = match output {
            Output::Open(rule, position) => (OPEN | rule as Word, position),
            Output::Close(rule, position) => (CLOSE | rule as Word, position),
            Output::Call(call) => (call.0 as Word, self.position),
        };
        let distance = self.position.wrapping_sub(position);
        self.position = position;
        if distance >= FAR {
            arena.push_high([distance])?;
        }
        arena.push_high([word | distance.min(FAR) << DISTANCE_SHIFT])
    }

    /// The next output of a doubt that was settled or accepted.
    pub fn next(&mut self, memory: &[Word]) -> Option<Output> {
        let mut pop = || {
            let word = *memory.get(..self.output_end)?.get(self.extent.high)?;
            self.extent.high += 1;
            Some(word)
        };
        let word = pop()?;
        let distance = match word >> DISTANCE_SHIFT {
            FAR => pop()?,
            near => near,
        };
        let (id, position) = (usize::from(word as u16), self.position);
        self.position = position.wrapping_add(distance);
        Some(match word & (OPEN | CLOSE) {
            OPEN => Output::Open(id, position),
            CLOSE => Output::Close(id, position),
            _ => Output::Call(CallId(id)),
        })
    }

    /// Gives up the first `low` and the last `high` words of `memory`, while outputs are read.
    pub fn make_room(&mut self, memory: &mut [Word], low: usize, high: usize) -> Result<(), Full> {
        let mut arena = Arena::resume(memory, self.extent);
        let unread = self.output_end - arena.high;
        let needed = low + unread + high;
        let spare = arena.len().checked_sub(needed).ok_or(Full)?;
        arena.most_used = arena.most_used.max(needed);
        if arena.high < low || self.output_end > arena.len() - high {
            arena.move_high(self.output_end, low + spare / 2);
            self.output_end = arena.high + unread;
        }
        self.extent = arena.extent();
        Ok(())
    }
}
