//! Writes the nodes of a tree into a parser's slots, in pre-order.

use super::forest::{Arena, Full};
use super::source::TreeSource;
use super::step::{MARK_SLOTS, NODE_SLOTS, Op};
use super::whole::{Consumer, transduce};
use crate::bits::{self, Word};
use core::mem::{replace, take};
use core::ops::Range;

/// A node: its start, its end, and its rule under the number of nodes that it spans.
pub type Packed = [Word; 3];

/// Reads and writes packed nodes.
#[derive(Clone, Copy)]
pub struct NodeFormat {
    rule_bits: u32,
}

impl NodeFormat {
    /// The format for a grammar with this many `shown` rules.
    #[inline(always)]
    pub const fn new(shown: usize) -> Self {
        Self {
            rule_bits: usize::BITS - shown.saturating_sub(1).leading_zeros(),
        }
    }

    /// The node's place among the shown rules.
    #[inline(always)]
    pub fn rule(self, node: &Packed) -> usize {
        (node[2] & ((1 << self.rule_bits) - 1)) as usize
    }

    /// How many nodes the subtree holds, this one included. They follow it, in pre-order.
    #[inline(always)]
    pub fn size(self, node: &Packed) -> usize {
        (node[2] >> self.rule_bits) as usize
    }

    /// The node's part of the input.
    #[inline(always)]
    pub fn span(self, node: &Packed) -> Range<usize> {
        node[0] as usize..node[1] as usize
    }

    /// The last word of a node whose subtree has `size` nodes.
    #[inline(always)]
    fn tag(self, rule: usize, size: Word) -> Word {
        size << self.rule_bits | rule as Word
    }
}

/// A tree, before it is given a grammar's types.
#[derive(Clone, Copy)]
pub struct Derivation<'a> {
    /// In pre-order.
    pub nodes: &'a [Packed],
    /// Whether the input has another tree.
    pub is_ambiguous: bool,
    /// The most slots that were in use at once.
    pub slots_used: usize,
}

/// Finds the preferred tree of `input`, or the offset at which the search stopped.
pub fn derive<'a, S: TreeSource>(
    source: &S,
    input: &[u8],
    slots: &'a mut [Word],
) -> Result<Derivation<'a>, usize> {
    let tables = source.transducer();
    let format = NodeFormat::new(tables.shown);
    let mut leaves_gaps = true;
    loop {
        let mut writer = Writer {
            arena: Arena::new(&mut *slots),
            format,
            open: 0,
            gaps: 0,
            leaves_gaps,
        };
        match transduce(source, input, &mut writer) {
            Ok(_) if nodes_in(writer.arena.low) > Word::MAX >> format.rule_bits => {
                return Err(input.len());
            }
            Ok(is_ambiguous) => {
                writer.before_pop();
                let Arena { low, most_used, .. } = writer.arena;
                return Ok(Derivation {
                    nodes: slots.get(..low).unwrap_or(&[]).as_chunks().0,
                    is_ambiguous,
                    slots_used: most_used,
                });
            }
            // The gaps may have taken the room that was missing.
            Err(_) if tables.uses(Op::Wrap) && writer.gaps > 0 => leaves_gaps = false,
            Err(offset) => return Err(offset),
        }
    }
}

/// How many nodes take so many `words`. An exact quotient is a product with the inverse, which spares a
/// Cortex-M0 a division.
#[inline(always)]
fn nodes_in(words: usize) -> Word {
    const INVERSE: Word = 0xaaaa_aaab;
    const _: () = assert!(INVERSE.wrapping_mul(NODE_SLOTS as Word) == 1);
    (words as Word).wrapping_mul(INVERSE)
}

/// The low stack holds the nodes. Until one ends, it has its parent's place instead of its end.
///
/// The high stack holds frames and marks. A mark is its position, the place of the node that it
/// comes before, and the size of a gap there for the nodes that will wrap that one.
struct Writer<'a> {
    arena: Arena<'a>,
    format: NodeFormat,
    /// The place of the innermost open node.
    open: Word,
    /// How many words the gaps take.
    gaps: usize,
    leaves_gaps: bool,
}

impl Writer<'_> {
    #[inline(always)]
    fn top_mark(&mut self) -> Result<&mut [Word; MARK_SLOTS], Full> {
        self.arena.get_mut(self.arena.high)
    }

    /// Puts `node` at `place`, and moves up those that were there.
    #[inline(always)]
    fn insert(&mut self, place: usize, node: Packed) -> Result<(), Full> {
        self.arena.take_low::<NODE_SLOTS>()?;
        let mut rest = self
            .arena
            .words
            .get_mut(place..self.arena.low)
            .ok_or(Full)?;
        // Word by word, since a whole node would be moved by a call of `memmove`.
        let [mut start, mut end, mut tag] = node;
        while let [old_start, old_end, old_tag, later @ ..] = rest {
            (start, end, tag) = (
                replace(old_start, start),
                replace(old_end, end),
                replace(old_tag, tag),
            );
            rest = later;
        }
        Ok(())
    }

    /// Changes the size of the gap at `place`. There is room.
    #[inline(always)]
    fn resize_gap(&mut self, place: usize, old: usize, new: usize) {
        #[cold]
        #[inline(never)]
        fn shift(words: &mut [Word], from: usize, to: usize, count: usize) {
            bits::move_words(words, from, to, count);
        }
        let count = self.arena.low - (place + old);
        shift(self.arena.words, place + old, place + new, count);
        self.arena.low = place + new + count;
        self.gaps = self.gaps - old + new;
    }
}

impl<'a> Consumer<'a> for Writer<'a> {
    const NODE_WORDS: usize = NODE_SLOTS;

    #[inline(always)]
    fn arena(&mut self) -> &mut Arena<'a> {
        &mut self.arena
    }

    #[inline(always)]
    fn before_pop(&mut self) {
        let free = self.arena.high - self.arena.low + self.gaps;
        self.arena.most_used = self.arena.most_used.max(self.arena.len() - free);
    }

    #[inline(always)]
    fn open(&mut self, _: usize, start: Word) -> Result<(), Full> {
        let parent = replace(&mut self.open, self.arena.low as Word);
        let [node_start, end, _] = self.arena.take_low()?;
        (*node_start, *end) = (start, parent);
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, rule: usize, end: Word) -> Result<(), Full> {
        let place = self.open as usize;
        let tag = self.format.tag(rule, nodes_in(self.arena.low - place));
        let [_, parent, old_tag] = self.arena.get_mut(place)?;
        *old_tag = tag;
        self.open = replace(parent, end);
        Ok(())
    }

    #[inline(always)]
    fn leaf(&mut self, rule: usize, start: Word, end: Word) -> Result<(), Full> {
        *self.arena.take_low()? = [start, end, self.format.tag(rule, 1)];
        Ok(())
    }

    #[inline(always)]
    fn mark(&mut self, position: Word) -> Result<(), Full> {
        *self.arena.take_high()? = [position, self.arena.low as Word, 0];
        Ok(())
    }

    #[inline(always)]
    fn marked(&self) -> Word {
        self.arena.word(self.arena.high)
    }

    #[inline(always)]
    fn wrap(&mut self, _: usize, adopts: bool) -> Result<(), Full> {
        /// Fewer words than this are moved for each node that wraps them.
        const FEW: usize = 32 * NODE_SLOTS;
        let [start, first, gap] = *self.top_mark()?;
        let (first, mut gap) = (first as usize, gap as usize);
        let node = [start, self.open, 0];
        let wrapped = self.arena.low - first;
        if gap == 0 && wrapped >= FEW && self.leaves_gaps && !adopts {
            // A gap that grows with the list keeps left recursion linear.
            let free = self.arena.high - self.arena.low;
            gap = (wrapped / 8).min(free / 8) * NODE_SLOTS;
            self.resize_gap(first, 0, gap);
        } else if gap > 0 && adopts {
            self.resize_gap(first, take(&mut gap), 0);
        }
        if gap == 0 {
            self.insert(first, node)?;
        } else {
            (gap, self.gaps) = (gap - NODE_SLOTS, self.gaps - NODE_SLOTS);
            *self.arena.get_mut(first + gap)? = node;
        }
        self.open = (first + gap) as Word;
        let first = first + if adopts { NODE_SLOTS } else { 0 };
        *self.top_mark()? = [start, first as Word, gap as Word];
        Ok(())
    }

    #[inline(always)]
    fn unmark(&mut self) -> Result<(), Full> {
        if let [_, first, gap @ (1..)] = *self.top_mark()? {
            self.resize_gap(first as usize, gap as usize, 0);
        }
        self.before_pop();
        self.arena.high += MARK_SLOTS;
        Ok(())
    }

    #[inline(always)]
    fn tail(&mut self, tail: Word) -> Result<(), Full> {
        let [_, _, tag] = self.arena.get_mut(self.open as usize)?;
        *tag = tail;
        Ok(())
    }

    #[inline(always)]
    fn take_tail(&mut self) -> Result<Word, Full> {
        let &mut [_, _, tail] = self.arena.get_mut(self.open as usize)?;
        Ok(tail)
    }

    #[inline(always)]
    fn note(&mut self, _: usize) -> Result<(), Full> {
        Ok(())
    }
}
