//! Reads an input that is all at hand as terminals.

use crate::table::Class;
use crate::tree::forest::Full;
use crate::tree::source::{TreeSource, Witness};

/// The input as terminals: bytes, counted fields and the end.
pub struct Terminals<'a, S: TreeSource> {
    pub input: &'a [u8],
    /// The input up to the next field or the end.
    pub segment: &'a [u8],
    /// The length of the field that comes after it.
    pub field: Option<usize>,
    pub at: usize,
    pub witness: S::Witness,
}

impl<S: TreeSource> Terminals<'_, S> {
    /// Lets the witness run on to the next field.
    #[inline(always)]
    pub fn find_field(&mut self, source: &S) -> Result<(), Full> {
        if let (Some(_), Some(kernel)) = (source.transducer().field_class, self.witness.kernel()) {
            let (check, from) = (source.check(), self.segment.len());
            let (taken, field) =
                kernel.take_until_field(&check, self.input.get(from..).ok_or(Full)?);
            self.segment = self.input.get(..from + taken).ok_or(Full)?;
            self.field = field.map(|len| usize::try_from(len).unwrap_or(usize::MAX));
            if kernel.has_failed() || field.is_none() && !kernel.is_complete(&check) {
                return Err(Full);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn class(&self, source: &S) -> Class {
        let tables = source.transducer();
        match (self.segment.get(self.at), tables.field_class) {
            (Some(&byte), _) => tables.table.class(byte),
            (None, Some(class)) if self.field.is_some() => Class(class),
            (None, _) => Class(tables.end_class),
        }
    }

    #[inline(always)]
    pub fn advance(&mut self, source: &S) -> Result<(), Full> {
        match (source.transducer().field_class, self.field) {
            (Some(_), Some(len)) if self.at == self.segment.len() => {
                self.at = self
                    .at
                    .checked_add(len)
                    .filter(|&end| end <= self.input.len())
                    .ok_or(Full)?;
                self.find_field(source)
            }
            _ => {
                self.at += 1;
                Ok(())
            }
        }
    }
}
