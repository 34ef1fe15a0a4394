//! Parse trees in fixed memory.

use crate::bits::Word;
use crate::cyk::Kernel;
use crate::error::Error;
use crate::grammar::{Compiled, Grammar};
use crate::node::Tree;
use crate::tree::{CompiledTrees, assert_fits, derive, diagnose};
use core::fmt;
use core::marker::PhantomData;

/// Builds a [`Tree`] in `SLOTS` working entries of four bytes each.
///
/// Each grammar's module has an alias for its own: `command::Parser::<SLOTS>`. The module's
/// `slots_for(len)` is a number that always suffices, and [`Tree::slots_used`] tells what an input
/// took. For a grammar that nests, the bound can be far above any real need. The slots are inside
/// this type, so put a large one in a `static`.
///
/// ```
/// cfg_runtime::cfg_grammar! {
///     grammar setting {
///         line      -> key "=" value;
///         pub key   -> ['a'..='z']+;
///         pub value -> ['0'..='9']+;
///     }
/// }
///
/// let mut parser = setting::Parser::<{ setting::slots_for(80) }>::new();
/// let tree = parser.parse("rate=50")?;
/// let value = tree.root().find(setting::Rule::Value);
/// assert_eq!(value.and_then(|node| node.as_str()), Some("50"));
/// # Ok::<(), cfg_runtime::Error>(())
/// ```
pub struct Parser<G: Grammar, const SLOTS: usize> {
    slots: [Word; SLOTS],
    grammar: PhantomData<fn() -> G>,
}

impl<G: Grammar, const SLOTS: usize> Parser<G, SLOTS> {
    /// A parser, which can be used for any number of inputs in turn.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            slots: [0; SLOTS],
            grammar: PhantomData,
        }
    }

    /// The tree of the whole of `input`. It borrows this parser, and its text borrows only the input.
    ///
    /// # Errors
    ///
    /// The same rejection as `check` gives, however few the slots. Otherwise
    /// [`Capacity`](crate::ErrorKind::Capacity) if they ran out, or if `check` has no verdict.
    pub fn parse<'input>(
        &mut self,
        input: &'input (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Tree<'_, 'input, G::Rule>, Error> {
        assert_fits::<G::Trees>();
        let (source, input) = (&G::Trees::SOURCE, input.as_ref());
        match derive(source, input, &mut self.slots) {
            Ok(derivation) => Ok(Tree::new(derivation, input)),
            Err(offset) => Err(failure::<G>(input, offset)),
        }
    }
}

/// Out of line, so that its chart is on the stack only when it is needed.
#[inline(never)]
fn failure<G: Grammar>(input: &[u8], offset: usize) -> Error {
    diagnose(&mut Kernel::default(), &G::Tables::SOURCE, input, offset)
}

impl<G: Grammar, const SLOTS: usize> Default for Parser<G, SLOTS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<G: Grammar, const SLOTS: usize> Clone for Parser<G, SLOTS> {
    /// A parser keeps nothing from one input to the next.
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl<G: Grammar, const SLOTS: usize> fmt::Debug for Parser<G, SLOTS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("slots", &SLOTS).finish()
    }
}

/// A polynomial in the length of the input that bounds the slots for its tree.
#[derive(Clone, Copy)]
pub struct SlotBound {
    /// In sixteenths of a slot, the lowest power first.
    pub terms: [u64; 4],
    /// Sixteenths to take off the sum.
    pub rebate: u64,
}

impl SlotBound {
    /// The bound for `len` bytes, or `usize::MAX` if it is larger.
    pub const fn at(&self, len: usize) -> usize {
        let mut sum: u64 = 0;
        let mut power = self.terms.len();
        while power > 0 {
            power -= 1;
            sum = sum
                .saturating_mul(len as u64)
                .saturating_add(self.terms[power]);
        }
        let slots = sum.saturating_sub(self.rebate) / 16;
        if sum == u64::MAX || slots > usize::MAX as u64 {
            usize::MAX
        } else {
            slots as usize
        }
    }
}
