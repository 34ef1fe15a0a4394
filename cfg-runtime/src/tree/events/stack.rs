//! The frames and the tail calls that a stream is inside.

use crate::tree::forest::Full;
use crate::tree::transducer::Frame;

/// A frame takes one entry. The nodes that wait for an `Unwind` take two for each run of one rule: the
/// rule, and how many more there are.
#[derive(Clone, Copy)]
pub struct Stack {
    pub top: Frame,
    pub len: usize,
}

/// Beside a rule: the last of its run is the last that the `Unwind` closes.
const FIRST_TAIL: u16 = 1 << 15;

impl Stack {
    pub const EMPTY: Self = Self {
        top: Frame::BOTTOM,
        len: 0,
    };

    #[inline(always)]
    pub fn push(&mut self, entries: &mut [u16], frame: Frame) -> Result<(), Full> {
        *entries.get_mut(self.len).ok_or(Full)? = self.top.0;
        (self.top, self.len) = (frame, self.len + 1);
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self, entries: &[u16]) {
        self.len = self.len.wrapping_sub(1);
        self.top = Frame(entries.get(self.len).copied().unwrap_or(0));
    }

    pub fn push_tail(
        &mut self,
        entries: &mut [u16],
        rule: u16,
        is_first: bool,
    ) -> Result<(), Full> {
        match entries.get_mut(..self.len) {
            Some([.., last, more])
                if !is_first && *more < u16::MAX && *last & !FIRST_TAIL == rule =>
            {
                *more += 1
            }
            _ => {
                let free = entries
                    .get_mut(self.len..)
                    .and_then(<[u16]>::first_chunk_mut);
                *free.ok_or(Full)? = [if is_first { rule | FIRST_TAIL } else { rule }, 0];
                self.len += 2;
            }
        }
        Ok(())
    }

    /// The rule of the innermost node that waits, and whether it is the last.
    pub fn pop_tail(&mut self, entries: &mut [u16]) -> (u16, bool) {
        let Some([.., rule, more]) = entries.get_mut(..self.len) else {
            return (0, true);
        };
        let is_last = *more == 0 && *rule & FIRST_TAIL != 0;
        match more.checked_sub(1) {
            Some(fewer) => *more = fewer,
            None => self.len -= 2,
        }
        (*rule & !FIRST_TAIL, is_last)
    }
}
