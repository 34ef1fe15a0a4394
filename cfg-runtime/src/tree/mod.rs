//! Finds the tree of an input, in a fixed number of slots.

mod direct;
mod fold;
mod forest;
mod outline;

pub mod private {
    pub use super::fold::{Halt, Reducer, fold};
    pub use super::{
        CompiledTrees, Derivation, NodeFormat, TreeSource, TreeTable, derive, diagnose,
    };
}

use crate::bits::Word;
use crate::cyk::Kernel;
use crate::cyk::storage::Source;
use crate::error::{Cause, Error, ErrorKind};
use crate::table::{Class, Code, Machine, Table};
use core::ops::Range;
use forest::{Arena, Full};

/// A grammar's rules with the shown ones kept apart. Machine 0 is the start rule, any machine may be
/// called or match nothing, and a callee need not go on with a shift.
#[derive(Clone, Copy)]
pub struct TreeTable<'a, C> {
    /// The machines.
    pub table: Table<'a, C>,
    /// The class that stands for the end of the input.
    pub end_class: usize,
    /// For each machine, its place among the shown rules; or, if it is hidden, any larger number.
    pub rules: &'a [u16],
    /// For each machine, bit 0 if its nodes count when they are empty, and bit 1 if when they are not.
    /// Trees with the fewest such nodes come first, which keeps cycles out of them.
    pub counted: &'a [u8],
    /// How many rules are shown.
    pub shown: usize,
    /// The first shown rule that stands for a note.
    pub notes: usize,
}

impl<C: Code> TreeTable<'_, C> {
    #[inline(always)]
    fn class_at(&self, input: &[u8], position: usize) -> Class {
        let byte = input.get(position);
        byte.map_or(Class(self.end_class), |&byte| self.table.class(byte))
    }

    #[inline(always)]
    fn rule(&self, machine: Machine) -> Option<usize> {
        let rule = usize::from(*self.rules.get(machine.0)?);
        (rule < self.shown).then_some(rule)
    }

    #[inline(always)]
    fn is_counted(&self, machine: Machine, is_empty: bool) -> bool {
        let bit = if is_empty { 1 } else { 2 };
        self.counted.get(machine.0).is_some_and(|it| it & bit != 0)
    }
}

/// Where to find a [`TreeTable`].
pub trait TreeSource {
    /// The width of the table's codes.
    type Code: Code;
    /// The rules.
    fn tree_table(&self) -> TreeTable<'_, Self::Code>;
}

/// A [`TreeSource`] that is fixed at compile time.
pub trait CompiledTrees: TreeSource + 'static {
    /// The only value of this type.
    const SOURCE: Self;
}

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

    /// The last word of a node whose subtree takes `words`.
    #[inline(always)]
    fn tag(self, rule: usize, words: usize) -> Result<Word, Full> {
        let size = (words / 3) as Word;
        let fits = size <= Word::MAX >> self.rule_bits;
        fits.then_some(size << self.rule_bits | rule as Word)
            .ok_or(Full)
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

/// Why there is no tree yet.
enum Stop {
    Rejected,
    Full,
}

impl From<Full> for Stop {
    fn from(_: Full) -> Self {
        Self::Full
    }
}

/// Finds the preferred tree of `input`, or the offset at which the search stopped.
pub fn derive<'a, S: TreeSource>(
    source: &S,
    input: &[u8],
    slots: &'a mut [Word],
) -> Result<Derivation<'a>, usize> {
    // Positions are stored in a word.
    let longest = Word::MAX as usize;
    if input.len() > longest {
        return Err(longest);
    }
    let mut arena = Arena::new(slots);
    let mut position = 0;
    let is_ambiguous =
        direct::follow(source, input, &mut arena, &mut position).map_err(|_| position)?;
    Ok(Derivation {
        slots_used: arena.most_used,
        nodes: arena.words.get(..arena.low).unwrap_or(&[]).as_chunks().0,
        is_ambiguous,
    })
}

/// The error for an `input` whose tree was given up at `offset`: the one that a fresh `kernel` finds,
/// or else `Capacity`.
#[cold]
pub fn diagnose<S: Source>(
    kernel: &mut Kernel<S>,
    source: &S,
    input: &[u8],
    offset: usize,
) -> Error {
    let (before, after) = input.split_at_checked(offset).unwrap_or((input, &[]));
    if let Err(error) = kernel.feed(source, before) {
        return error;
    }
    let out_of_memory = kernel.capacity_error(source);
    match kernel
        .feed(source, after)
        .and_then(|()| kernel.finish(source))
    {
        Ok(()) => Error {
            cause: Cause::Slots,
            ..out_of_memory
        },
        Err(error) if error.kind() == ErrorKind::Capacity => out_of_memory,
        Err(error) => error,
    }
}
