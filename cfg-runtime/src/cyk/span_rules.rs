//! CYK as the textbook has it, over rules in strict Chomsky Normal Form. There is no lookahead and no
//! prediction, so every substring is considered.
//!
//! A cell is a nonterminal and a position, and has a bit for each last byte of a substring that the
//! nonterminal derives from there. So `A → B C` takes a word-wide OR for each split.

use crate::bits::{self, WORD_BITS, Word};
use core::ops::Range;

/// The rules. Nonterminal `stored + i` has the one rule `T → sets[i]`, and needs no cells.
#[derive(Clone, Copy)]
pub struct SpanRules<'a> {
    /// Sets of bytes, of 256 bits each.
    pub sets: &'a [u8],
    /// `A → sets[i]`
    pub terminals: &'a [[u16; 2]],
    /// `A → B C`, sorted by `B`.
    pub pairs: &'a [[u16; 3]],
    /// The nonterminal of each shown rule, and 1 if that rule derives the empty string too.
    pub shown: &'a [[u16; 2]],
    /// How many nonterminals have a cell for every position.
    pub kept: usize,
    /// How many have cells. Those past `kept` are never looked up more than a byte away, and have two.
    pub stored: usize,
}

impl SpanRules<'_> {
    /// The size of the table for up to `capacity` bytes.
    pub const fn words(&self, capacity: usize) -> usize {
        let cells = self.kept.saturating_mul(capacity);
        let cells = cells.saturating_add(2 * (self.stored - self.kept));
        cells.saturating_mul(capacity.div_ceil(WORD_BITS))
    }

    /// The index of a cell in the table for `len` bytes.
    #[inline]
    fn cell(&self, len: usize, nonterminal: usize, position: usize) -> usize {
        match nonterminal.checked_sub(self.kept) {
            None => nonterminal * len + position,
            Some(passing) => self.kept * len + 2 * passing + position % 2,
        }
    }

    fn set_has(&self, set: usize, byte: u8) -> bool {
        let bits = self.sets.get(32 * set + usize::from(byte / 8));
        bits.is_some_and(|bits| bits >> (byte % 8) & 1 != 0)
    }

    /// Fills `table`, which has at least the [`words`](Self::words) for `input`.
    pub fn fill(&self, table: &mut [Word], input: &[u8]) {
        let (len, width) = (input.len(), input.len().div_ceil(WORD_BITS));
        let cell = |nonterminal: u16, position| self.cell(len, nonterminal.into(), position);
        for (start, &byte) in input.iter().enumerate().rev() {
            for nonterminal in 0..self.stored {
                bits::row_mut(table, self.cell(len, nonterminal, start), width).fill(0);
            }
            for &[head, set] in self.terminals {
                if self.set_has(set.into(), byte) {
                    bits::insert(bits::row_mut(table, cell(head, start), width), start);
                }
            }
            // A split only adds substrings that end beyond it, so those up to it are all known.
            for split in start + 1..len {
                for &[head, left, right] in self.pairs {
                    let left_derives = match usize::from(left).checked_sub(self.stored) {
                        None => {
                            bits::contains(bits::row(table, cell(left, start), width), split - 1)
                        }
                        Some(set) if split == start + 1 => self.set_has(set, byte),
                        Some(_) => break,
                    };
                    if left_derives {
                        merge(table, width, cell(head, start), cell(right, split));
                    }
                }
            }
        }
    }

    /// Whether the shown rule at this place derives `span`, in a `table` filled for `len` bytes.
    pub fn derives(&self, table: &[Word], len: usize, rule: usize, span: Range<usize>) -> bool {
        match self.shown.get(rule) {
            _ if span.start > span.end || span.end > len => false,
            Some(&[_, derives_empty]) if span.is_empty() => derives_empty != 0,
            Some(&[nonterminal, _]) => {
                let cell = self.cell(len, nonterminal.into(), span.start);
                bits::contains(
                    bits::row(table, cell, len.div_ceil(WORD_BITS)),
                    span.end - 1,
                )
            }
            None => false,
        }
    }
}

/// Adds cell `from` to cell `to`.
fn merge(table: &mut [Word], width: usize, to: usize, from: usize) {
    for word in 0..width {
        let added = table.get(from * width + word).copied().unwrap_or(0);
        if let Some(known) = table.get_mut(to * width + word) {
            *known |= added;
        }
    }
}
