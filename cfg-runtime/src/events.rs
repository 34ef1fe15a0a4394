//! A tree as a stream.

use crate::bits::Word;
use crate::error::Error;
use crate::grammar::{Grammar, Rule};
use crate::tree::events::{Buffers, Owner, Stream};
use crate::tree::{CompiledTrees, assert_fits};
use core::fmt;

/// A part of a tree, in the order of the input. A *leaf rule* is a shown rule that can hold no shown
/// rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Event<'a, R> {
    /// A node of a leaf rule whose text is short enough to come whole.
    Leaf(R, &'a [u8]),
    /// The start of any other node.
    Enter(R),
    /// The next piece of a longer leaf's text, between its `Enter` and its `Exit`. It is never empty,
    /// and may end within a character.
    Text(&'a [u8]),
    /// The end of the node that was entered last.
    Exit(R),
}

/// Gives the tree that a [`Parser`](crate::Parser) would as [`Event`]s, from input of any length that
/// arrives in chunks.
///
/// Each grammar's module has an alias for its own: `command::Events::<TEXT>`. A leaf of up to `TEXT`
/// bytes comes whole. `SLOTS` words of four bytes hold the nodes of a doubt, and `HELD` bytes its text
/// between two chunks. In the alias both have defaults, which are 0 if the grammar has no use for them.
///
/// ```
/// use cfg_runtime::Event;
///
/// cfg_runtime::cfg_grammar! {
///     grammar row {
///         row       -> field ("," field)*;
///         pub field -> ['0'..='9']+;
///     }
/// }
///
/// let mut events = row::Events::<16>::new();
/// let mut bytes = 0;
/// let mut handle = |event: Event<'_, row::Rule>| {
///     if let Event::Leaf(row::Rule::Field, text) = event {
///         bytes += text.len();
///     }
/// };
/// for chunk in ["12,3", "45,6"] {
///     let mut rest = chunk.as_bytes();
///     while let Some(event) = events.next(&mut rest)? {
///         handle(event);
///     }
/// }
/// while let Some(event) = events.finish()? {
///     handle(event);
/// }
/// assert_eq!(bytes, 6);
/// # Ok::<(), cfg_runtime::Error>(())
/// ```
pub struct Events<G: Grammar, const TEXT: usize, const SLOTS: usize = 256, const HELD: usize = 256>
{
    stream: Stream<G::Trees>,
    stack: <G::Trees as CompiledTrees>::Stack,
    slots: [Word; SLOTS],
    text: [u8; TEXT],
    held: [u8; HELD],
}

impl<G: Grammar, const TEXT: usize, const SLOTS: usize, const HELD: usize>
    Events<G, TEXT, SLOTS, HELD>
{
    /// A stream that has seen no input.
    #[must_use]
    pub const fn new() -> Self {
        assert_fits::<G::Trees>();
        Self {
            stream: Stream::NEW,
            stack: G::Trees::STACK,
            slots: [0; SLOTS],
            text: [0; TEXT],
            held: [0; HELD],
        }
    }

    /// The next event that is certain, or `None` once `rest` is used up. Until then, pass `rest` again
    /// as this leaves it. After the root's `Exit` it is what follows the sentence.
    ///
    /// # Errors
    ///
    /// Those of `check`, or [`Capacity`](crate::ErrorKind::Capacity) if nesting or a doubt outgrows the
    /// memory. Every later call gives the same error, until [`reset`](Self::reset).
    #[inline(always)]
    pub fn next<'a, 'chunk: 'a>(
        &'a mut self,
        rest: &mut &'chunk [u8],
    ) -> Result<Option<Event<'a, G::Rule>>, Error> {
        Stream::next(self, rest)
    }

    /// Ends the input, and gives the next of the events that are left, or `None` after the last.
    ///
    /// # Errors
    ///
    /// As [`next`](Self::next), and [`UnexpectedEnd`](crate::ErrorKind::UnexpectedEnd).
    #[inline(always)]
    pub fn finish(&mut self) -> Result<Option<Event<'_, G::Rule>>, Error> {
        Stream::finish(self)
    }

    /// Forgets all input and any error.
    pub fn reset(&mut self) {
        self.stream = Stream::NEW;
    }
}

impl<G: Grammar, const TEXT: usize, const SLOTS: usize, const HELD: usize> Owner<G::Trees>
    for Events<G, TEXT, SLOTS, HELD>
{
    type Rule = G::Rule;

    #[inline(always)]
    fn rule(&self, place: u16) -> G::Rule {
        let rule = G::Rule::ALL.get(usize::from(place));
        rule.copied().unwrap_or(G::Rule::START)
    }

    #[inline(always)]
    fn parts(&mut self) -> (&mut Stream<G::Trees>, G::Trees, Buffers<'_>) {
        let buffers = Buffers {
            text: &mut self.text,
            held: &mut self.held,
            slots: &mut self.slots,
            stack: self.stack.as_mut(),
        };
        (&mut self.stream, G::Trees::SOURCE, buffers)
    }
}

impl<G: Grammar, const TEXT: usize, const SLOTS: usize, const HELD: usize> Default
    for Events<G, TEXT, SLOTS, HELD>
{
    fn default() -> Self {
        Self::new()
    }
}

impl<G: Grammar, const TEXT: usize, const SLOTS: usize, const HELD: usize> Clone
    for Events<G, TEXT, SLOTS, HELD>
{
    fn clone(&self) -> Self {
        Self {
            stream: self.stream.clone(),
            stack: self.stack.clone(),
            ..*self
        }
    }
}

impl<G: Grammar, const TEXT: usize, const SLOTS: usize, const HELD: usize> fmt::Debug
    for Events<G, TEXT, SLOTS, HELD>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Events").finish_non_exhaustive()
    }
}
