//! Writes the nodes of a tree into a parser's slots, in pre-order.

use super::forest::{Arena, Full};
use super::source::TreeSource;
use super::step::{MARK_SLOTS, NODE_SLOTS, Op};
use super::whole::{Consumer, transduce};
use crate::bits::Word;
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
            nodes: 0,
            open: 0,
            gaps: 0,
            leaves_gaps,
        };
        match transduce(source, input, &mut writer) {
            Ok(_) if writer.nodes > Word::MAX >> format.rule_bits => return Err(input.len()),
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

/// The low stack holds the nodes. Until one ends, it has its parent in place of its end.
///
/// The high stack holds frames and marks. A mark is its position, the number of the node that it
/// comes before, and the size of a gap there for the nodes that will wrap that one.
struct Writer<'a> {
    arena: Arena<'a>,
    format: NodeFormat,
    nodes: Word,
    /// The number of the innermost open node.
    open: Word,
    /// How many of the `nodes` are gaps.
    gaps: Word,
    leaves_gaps: bool,
}

/// In the tag of an open node: it is the outermost that `unwind` closes.
const FIRST_TAIL: Word = 1 << 16;

impl Writer<'_> {
    #[inline(always)]
    fn append(&mut self, node: Packed) -> Result<(), Full> {
        let free = self.arena.words.get_mut(self.arena.low..self.arena.high);
        *free.and_then(<[Word]>::first_chunk_mut).ok_or(Full)? = node;
        self.arena.low += NODE_SLOTS;
        self.nodes += 1;
        Ok(())
    }

    #[inline(always)]
    fn node(&mut self, number: Word) -> Result<&mut Packed, Full> {
        let nodes = self.arena.words.as_chunks_mut().0;
        nodes.get_mut(number as usize).ok_or(Full)
    }

    /// Moves the nodes from `from` on, so that they start at `to`. There is room.
    #[inline(always)]
    fn shift(&mut self, from: Word, to: Word) {
        let nodes = self.arena.words.as_chunks_mut::<NODE_SLOTS>().0;
        let nodes = core::cell::Cell::from_mut(nodes).as_slice_of_cells();
        let count = (self.nodes - from) as usize;
        let part = |start: Word| {
            nodes
                .get(start as usize..)
                .and_then(|rest| rest.get(..count))
                .unwrap_or(&[])
        };
        let pairs = part(from).iter().zip(part(to));
        if to > from {
            pairs.rev().for_each(|(old, new)| new.set(old.get()));
        } else {
            pairs.for_each(|(old, new)| new.set(old.get()));
        }
        self.nodes = to + count as Word;
        self.arena.low = self.nodes as usize * NODE_SLOTS;
    }

    /// Closes the `gap` at node `first`.
    #[cold]
    fn close_gap(&mut self, first: Word, gap: Word) {
        self.shift(first + gap, first);
        self.gaps -= gap;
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
        let free = self.arena.high - self.arena.low + self.gaps as usize * NODE_SLOTS;
        self.arena.most_used = self.arena.most_used.max(self.arena.len() - free);
    }

    #[inline(always)]
    fn open(&mut self, _: usize, start: Word) -> Result<(), Full> {
        let parent = core::mem::replace(&mut self.open, self.nodes);
        self.append([start, parent, 0])
    }

    #[inline(always)]
    fn close(&mut self, rule: usize, end: Word) -> Result<(), Full> {
        let tag = self.format.tag(rule, self.nodes - self.open);
        let [_, parent, old_tag] = self.node(self.open)?;
        *old_tag = tag;
        self.open = core::mem::replace(parent, end);
        Ok(())
    }

    #[inline(always)]
    fn leaf(&mut self, rule: usize, start: Word, end: Word) -> Result<(), Full> {
        self.append([start, end, self.format.tag(rule, 1)])
    }

    #[inline(always)]
    fn mark(&mut self, position: Word) -> Result<(), Full> {
        let free = self.arena.words.get_mut(self.arena.low..self.arena.high);
        *free
            .and_then(<[Word]>::last_chunk_mut::<MARK_SLOTS>)
            .ok_or(Full)? = [position, self.nodes, 0];
        self.arena.high -= MARK_SLOTS;
        Ok(())
    }

    #[inline(always)]
    fn marked(&self) -> Word {
        self.arena.word(self.arena.high)
    }

    #[inline(always)]
    fn wrap(&mut self, _: usize, adopts: bool) -> Result<(), Full> {
        /// Fewer nodes than this are moved for each that wraps them.
        const FEW: Word = 32;
        let [start, first, mut gap] = self.arena.read(self.arena.high);
        if gap == 0 {
            // A gap that grows with the list keeps left recursion linear.
            let (wrapped, free) = (self.nodes - first, self.arena.high - self.arena.low);
            let is_long = wrapped >= FEW && self.leaves_gaps && !adopts;
            gap = if is_long {
                (wrapped / 2).min((free / 8) as Word).max(1)
            } else {
                1
            };
            if free < NODE_SLOTS {
                return Err(Full);
            }
            self.shift(first, first + gap);
            self.gaps += gap;
        }
        (gap, self.gaps) = (gap - 1, self.gaps - 1);
        if adopts && gap > 0 {
            self.close_gap(first, core::mem::take(&mut gap));
        }
        let parent = core::mem::replace(&mut self.open, first + gap);
        *self.node(first + gap)? = [start, parent, 0];
        self.arena
            .write(self.arena.high + 1, [first + Word::from(adopts), gap]);
        Ok(())
    }

    #[inline(always)]
    fn unmark(&mut self) {
        let [_, first, gap] = self.arena.read(self.arena.high);
        if gap > 0 {
            self.close_gap(first, gap);
        }
        self.before_pop();
        self.arena.high += MARK_SLOTS;
    }

    #[inline(always)]
    fn tail(&mut self, rule: usize, is_first: bool) -> Result<(), Full> {
        self.node(self.open)?[2] = rule as Word | if is_first { FIRST_TAIL } else { 0 };
        Ok(())
    }

    #[inline(always)]
    fn unwind(&mut self, end: Word) -> Result<(), Full> {
        loop {
            let tag = self.node(self.open)?[2];
            self.close((tag % FIRST_TAIL) as usize, end)?;
            if tag >= FIRST_TAIL {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn note(&mut self, _: usize) -> Result<(), Full> {
        Ok(())
    }
}
