//! What every grammar has in common.

use crate::cyk::Kernel;
use crate::cyk::storage::Config;
use crate::error::Error;
use crate::tree::CompiledTrees;
use crate::wire::Wire;
use core::fmt::{Debug, Display};
use core::hash::Hash;

/// Lets code be generic over grammars. The type `Grammar` in each grammar's module implements it.
///
/// The trait is sealed: only [`cfg_grammar!`](crate::cfg_grammar) implements it, and it can gain items.
///
/// ```
/// use cfg_runtime::{Grammar, cfg_grammar};
///
/// fn count_valid<G: Grammar>(lines: &[&str]) -> usize {
///     lines.iter().filter(|line| G::check(line).is_ok()).count()
/// }
///
/// cfg_grammar! { grammar binary { n -> ['0' | '1']+; } }
///
/// assert_eq!(count_valid::<binary::Grammar>(&["101", "12", "0"]), 2);
/// ```
pub trait Grammar: Sealed + Wire + Sized + 'static {
    /// The enum of the rules that show in trees.
    type Rule: Rule;

    #[doc(hidden)]
    type Tables: Compiled;

    #[doc(hidden)]
    type Trees: CompiledTrees;

    /// How many start positions may be open at once. Any input up to this long gets a verdict.
    /// Under `#[ram]` it is the length, at most 64, whose worst case fits, which may be 0.
    const CAPACITY: usize;

    /// The size of a [`Recognizer`](crate::Recognizer).
    const RAM_BYTES: usize = size_of::<Kernel<Self::Tables>>();

    /// The size of the tables that [`check`](Self::check) and [`Recognizer`](crate::Recognizer) use.
    const TABLE_BYTES: usize;

    /// Tells whether the whole of `input` is a sentence. The chart is on the stack.
    ///
    /// # Errors
    ///
    /// Where and why it is not, or [`Capacity`](crate::ErrorKind::Capacity) for no verdict.
    fn check(input: impl AsRef<[u8]>) -> Result<(), Error> {
        Kernel::default().check(&Self::Tables::SOURCE, input.as_ref())
    }
}

/// The enum `Rule` of some grammar.
///
/// The trait is sealed: only [`cfg_grammar!`](crate::cfg_grammar) implements it, and it can gain items.
pub trait Rule: Sealed + Copy + Eq + Ord + Hash + Debug + Display + Send + Sync + 'static {
    /// The start rule.
    #[doc(hidden)]
    const START: Self;

    /// Every shown rule, in the order of declaration.
    const ALL: &'static [Self];

    #[doc(hidden)]
    fn index(self) -> usize;

    /// The rule's name as the grammar spells it.
    fn name(self) -> &'static str;

    /// The rule's doc comment, or `""`.
    fn doc(self) -> &'static str;
}

/// Only generated code may name this, so nothing else can implement the traits that need it.
pub trait Sealed {}

/// A [`Config`] that is fixed at compile time, so that the kernel is specialised for it.
pub trait Compiled:
    Config<Frames: Send + Sync, Items: Send + Sync, Columns: Send + Sync, Pool: Send + Sync> + 'static
{
    /// The only value of this type.
    const SOURCE: Self;
}
