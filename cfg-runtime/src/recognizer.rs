//! Validation of input that arrives piece by piece.

use crate::byte_set::ByteSet;
use crate::cyk::Kernel;
use crate::error::Error;
use crate::grammar::{Compiled, Grammar};
use core::fmt;

/// Validates input as it arrives, in [`RAM_BYTES`](Grammar::RAM_BYTES) of its own.
///
/// Each grammar's module has an alias for its own: `command::Recognizer`.
///
/// ```
/// cfg_runtime::cfg_grammar! { grammar brackets { s -> ("[" s "]")*; } }
///
/// let mut input = brackets::Recognizer::new();
/// input.feed(b"[[]")?;
/// assert!(input.finish().is_err());
/// input.push(b']')?;
/// assert!(input.finish().is_ok());
/// assert!(input.expected().iter().eq([b'[']));
/// # Ok::<(), cfg_runtime::Error>(())
/// ```
#[repr(transparent)]
pub struct Recognizer<G: Grammar>(pub(crate) Kernel<G::Tables>);

impl<G: Grammar> Recognizer<G> {
    /// A recognizer that has seen no input.
    #[must_use]
    pub const fn new() -> Self {
        Self(Kernel::new())
    }

    /// Takes the next byte.
    ///
    /// # Errors
    ///
    /// As [`feed`](Self::feed).
    #[inline]
    pub fn push(&mut self, byte: u8) -> Result<(), Error> {
        self.0.push(&G::Tables::SOURCE, byte)
    }

    /// Takes the next bytes.
    ///
    /// # Errors
    ///
    /// [`UnexpectedByte`](crate::ErrorKind::UnexpectedByte) at the first byte that no sentence can
    /// have there, or [`Capacity`](crate::ErrorKind::Capacity) if the chart is full. Every later
    /// call gives the same error, until [`reset`](Self::reset).
    pub fn feed(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.0.feed(&G::Tables::SOURCE, bytes)
    }

    /// Tells whether the input so far is a sentence. More input may follow.
    ///
    /// # Errors
    ///
    /// [`UnexpectedEnd`](crate::ErrorKind::UnexpectedEnd), or the error that an earlier byte gave.
    pub fn finish(&self) -> Result<(), Error> {
        self.0.finish(&G::Tables::SOURCE)
    }

    /// Whether [`finish`](Self::finish) would succeed. It builds no error, so it is cheap enough to ask
    /// after every byte.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        !self.0.has_failed() && self.0.is_complete(&G::Tables::SOURCE)
    }

    /// How many bytes were taken, which leaves out one that gave an error. It stays at `usize::MAX`
    /// on a longer stream.
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.0.offset()
    }

    /// Exactly the bytes that may come next. After an error there are none: the error's own
    /// [`expected`](Error::expected) tells what would have done.
    #[must_use]
    pub fn expected(&self) -> ByteSet {
        self.0.expected(&G::Tables::SOURCE)
    }

    /// Forgets all input and any error.
    pub fn reset(&mut self) {
        self.0.reset(&G::Tables::SOURCE);
    }
}

impl<G: Grammar> Default for Recognizer<G> {
    fn default() -> Self {
        Self::new()
    }
}

impl<G: Grammar> Clone for Recognizer<G> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<G: Grammar> fmt::Debug for Recognizer<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recognizer").finish_non_exhaustive()
    }
}
