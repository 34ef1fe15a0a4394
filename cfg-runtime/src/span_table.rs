//! Every shown rule against every substring.

use crate::bits::Word;
use crate::cyk::span_rules::SpanRules;
use crate::error::{Cause, Error};
use crate::grammar::{Grammar, Rule};
use crate::recognizer::Recognizer;
use core::fmt;
use core::ops::Range;

/// A grammar that is marked `#[spans]`, for code that is generic over [`SpanTable`]s.
///
/// Only [`cfg_grammar!`](crate::cfg_grammar) may implement this trait, which can gain items.
#[diagnostic::on_unimplemented(note = "mark the grammar `#[spans]`")]
pub trait HasSpanTable: Grammar {
    #[doc(hidden)]
    type Cells: AsRef<[Word]> + AsMut<[Word]> + Clone + Send + Sync;
    #[doc(hidden)]
    const CELLS: Self::Cells;
    #[doc(hidden)]
    const RULES: SpanRules<'static>;
}

/// The textbook CYK table, for up to [`CAPACITY`](Grammar::CAPACITY) bytes.
///
/// The module of a grammar marked `#[spans]` has an alias for its own: `command::SpanTable`. The size
/// grows with the square of the capacity.
///
/// ```
/// cfg_runtime::cfg_grammar! {
///     #[spans]
///     #[capacity(16)]
///     grammar brackets { pair -> "(" pair* ")"; }
/// }
///
/// let mut table = brackets::SpanTable::new();
/// table.fill(")(()")?;
/// assert!(table.derives(brackets::Rule::Pair, 2..4));
/// assert!(!table.derives(brackets::Rule::Pair, 1..4));
/// # Ok::<(), cfg_runtime::Error>(())
/// ```
pub struct SpanTable<G: HasSpanTable> {
    cells: G::Cells,
    /// The length of the input, once there is one.
    len: Option<usize>,
}

impl<G: HasSpanTable> SpanTable<G> {
    /// A table in which nothing derives anything.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            cells: G::CELLS,
            len: None,
        }
    }

    /// Fills the table for `input`, which need not be a sentence.
    ///
    /// # Errors
    ///
    /// [`Capacity`](crate::ErrorKind::Capacity) if the input is longer than the grammar's capacity.
    /// The table is then as [`new`](Self::new).
    pub fn fill(&mut self, input: impl AsRef<[u8]>) -> Result<(), Error> {
        let input = input.as_ref();
        if let Some((fitting, [_, ..])) = input.split_at_checked(G::CAPACITY) {
            self.len = None;
            return Err(too_long::<G>(fitting));
        }
        G::RULES.fill(self.cells.as_mut(), input);
        self.len = Some(input.len());
        Ok(())
    }

    /// Whether `rule` derives exactly the bytes of `span`. Never, if `span` is not within the input.
    #[must_use]
    pub fn derives(&self, rule: G::Rule, span: Range<usize>) -> bool {
        let cells = self.cells.as_ref();
        (self.len).is_some_and(|len| G::RULES.derives(cells, len, rule.index(), span))
    }
}

#[inline(never)]
fn too_long<G: Grammar>(fitting: &[u8]) -> Error {
    let mut recognizer = Recognizer::<G>::new();
    // After a rejection nothing is expected, which is exact too.
    let _ = recognizer.feed(fitting);
    Error::new(Cause::Capacity, fitting.len(), recognizer.expected())
}

impl<G: HasSpanTable> Default for SpanTable<G> {
    fn default() -> Self {
        Self::new()
    }
}

impl<G: HasSpanTable> Clone for SpanTable<G> {
    fn clone(&self) -> Self {
        Self {
            cells: self.cells.clone(),
            len: self.len,
        }
    }
}

impl<G: HasSpanTable> fmt::Debug for SpanTable<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("SpanTable").field("len", &self.len)).finish_non_exhaustive()
    }
}
