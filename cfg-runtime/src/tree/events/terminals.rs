//! Reads a stream as terminals: bytes, counted fields and the end.

use super::Stream;
use crate::bits::Word;
use crate::table::Class;
use crate::tree::source::{TreeSource, Witness};

impl<S: TreeSource> Stream<S> {
    /// The part of `chunk` that the witness vouches for, up to the next field. Passes over the rest of
    /// the present one.
    #[inline(always)]
    pub(super) fn segment<'a>(&mut self, source: &S, chunk: &'a [u8]) -> &'a [u8] {
        let Some(kernel) = self
            .witness
            .kernel()
            .filter(|_| !source.transducer().is_exact)
        else {
            return chunk;
        };
        let ahead = self.vouched.wrapping_sub(self.window.position()) as usize;
        let mut len = self.window.read.saturating_add(ahead);
        if self.field.is_none() {
            let taken;
            (taken, self.field) =
                kernel.take_until_field(&source.check(), chunk.get(len..).unwrap_or_default());
            self.vouched = self.vouched.wrapping_add(taken as Word);
            len += taken;
        }
        let passed = self.payload.min((len - self.window.read) as Word);
        self.payload -= passed;
        self.window.read += passed as usize;
        chunk.get(..len).unwrap_or(chunk)
    }

    /// The terminal after the segment, if there is one yet and the input is not known to be wrong.
    #[inline(always)]
    pub(super) fn class_after_segment(&mut self, source: &S, at_end: bool) -> Option<Class> {
        let tables = source.transducer();
        if let Some(kernel) = self.witness.kernel().filter(|_| !tables.is_exact) {
            if self.field.is_some() {
                return tables.field_class.filter(|_| !self.is_rejected).map(Class);
            }
            self.is_rejected |=
                kernel.has_failed() || at_end && !kernel.is_complete(&source.check());
        }
        (at_end && !self.is_rejected).then_some(Class(tables.end_class))
    }

    /// Passes the terminal at the present position.
    #[inline(always)]
    pub(super) fn take_terminal(&mut self, source: &S) {
        let is_field =
            source.transducer().field_class.is_some() && self.vouched == self.window.position();
        match self.field.take_if(|_| is_field) {
            Some(len) => self.payload = len,
            None => self.window.read += 1,
        }
    }
}
