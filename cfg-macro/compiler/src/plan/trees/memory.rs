//! The memory that streams and folds get, unless their user says otherwise.

use super::Trees;
use crate::format::step::Op;

impl Trees {
    /// The frames for input that nests `capacity` deep.
    fn frames(&self, capacity: usize) -> usize {
        match (self.frames_all_calls, self.uses(Op::Push)) {
            (true, _) => self.call_depth + capacity * self.widest_cycle.min(4),
            (false, true) => capacity * self.needs.frames_per_level + self.needs.other_frames,
            (false, false) => 0,
        }
    }

    /// The slots that the runtime's `fold` needs for input that nests `capacity` deep.
    pub fn fold_slots(&self, capacity: usize) -> usize {
        const ENTRY: usize = 2;
        /// Enough for a doubt that lasts about `capacity` bytes.
        const FOREST_PER_BYTE: usize = 32;
        let frames = self.frames(capacity) * (1 + ENTRY * self.needs.frame_entries);
        let tails = if self.uses(Op::Unwind) {
            capacity * (1 + ENTRY)
        } else {
            0
        };
        let forest = if self.doubts.is_empty() {
            0
        } else {
            capacity * FOREST_PER_BYTE
        };
        ENTRY * self.needs.top_entries + frames.max(tails) + forest
    }

    /// The entries in the stack of an `Events`.
    pub fn stream_stack(&self, capacity: usize) -> usize {
        self.frames(capacity)
            + if self.uses(Op::Unwind) {
                2 * capacity
            } else {
                0
            }
    }

    /// The defaults for the `SLOTS` and the `HELD` bytes of an `Events`.
    pub fn stream_defaults(&self) -> (usize, usize) {
        let (slots, held) = match (
            self.doubts.is_empty(),
            self.uses(Op::Wrap),
            self.uses(Op::Mark),
        ) {
            (false, ..) => (1024, 256),
            (_, true, _) => (256, 256),
            (_, _, true) => (64, 128),
            _ => (0, 64),
        };
        (slots, if self.holds_text { held } else { 0 })
    }
}
