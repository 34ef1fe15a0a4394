//! Writes `` `off`, `on` or number ``.

use super::text::Visible;
use crate::byte_set::Quoted;
use core::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item<'a> {
    Literal(&'a [u8]),
    Name(&'a [u8]),
    MoreOf(&'a [u8]),
    Bytes(u8, u8),
}

impl Item<'_> {
    pub const END: Self = Self::Name(b"end of input");
}

/// Holds each item back until it is known whether it is the last.
pub struct List<'a, 'f, 'g> {
    f: &'f mut Formatter<'g>,
    held: Option<Item<'a>>,
    is_started: bool,
}

impl<'a, 'f, 'g> List<'a, 'f, 'g> {
    pub fn new(f: &'f mut Formatter<'g>) -> Self {
        Self {
            f,
            held: None,
            is_started: false,
        }
    }

    /// Adds each run of the bytes for which `belongs` holds.
    pub fn add_bytes(&mut self, belongs: &dyn Fn(u8) -> bool) -> fmt::Result {
        let mut first = None;
        for byte in (0..=u8::MAX).filter(|&byte| belongs(byte)) {
            let start = *first.get_or_insert(byte);
            if !byte.checked_add(1).is_some_and(belongs) {
                first = None;
                self.add(match (start, byte) {
                    (0, u8::MAX) => Item::Name(b"any byte"),
                    _ => Item::Bytes(start, byte),
                })?;
            }
        }
        Ok(())
    }

    /// Ends the list, which is just `otherwise` if nothing was added.
    pub fn finish(&mut self, otherwise: Item<'a>) -> fmt::Result {
        self.held.get_or_insert(otherwise);
        self.write_held(" or ")
    }

    pub fn add(&mut self, item: Item<'a>) -> fmt::Result {
        if self.held != Some(item) {
            self.write_held(", ")?;
            self.held = Some(item);
        }
        Ok(())
    }

    fn write_held(&mut self, separator: &str) -> fmt::Result {
        let Some(item) = self.held else { return Ok(()) };
        if core::mem::replace(&mut self.is_started, true) {
            self.f.write_str(separator)?;
        }
        let (before, text, after) = match item {
            Item::Literal(text) => ("`", text, "`"),
            Item::Name(text) => ("", text, ""),
            Item::MoreOf(text) => ("more of ", text, ""),
            Item::Bytes(first, last) if first == last => return Quoted(first).fmt(self.f),
            Item::Bytes(first, last) => {
                Quoted(first).fmt(self.f)?;
                self.f.write_str("..")?;
                return Quoted(last).fmt(self.f);
            }
        };
        Visible(text).write_between(self.f, before, after)
    }
}
