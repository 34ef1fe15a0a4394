//! What was expected at a fault, as a list of words.

use super::scan::Scan;
use super::text::Visible;
use super::vocabulary::{Vocabulary, WordId, WordKind, Wording};
use crate::byte_set::{ByteSet, Quoted};
use core::fmt::{self, Display, Formatter};

/// Words that start further back are not looked for, which bounds the time by the input's length.
const LOOK_BACK: usize = 1024;

// The marks of words, in rising order.
const ABSENT: u8 = 0;
const BEGUN: u8 = 1;
const FRESH: u8 = 2;

/// What can come after a prefix. The words are marked in a list beside it.
pub struct Expectation {
    /// Where the earliest word that is under way starts.
    pub begun: Option<usize>,
    /// Whether a word or the end can come next, with no blank before it.
    pub is_boundary: bool,
    is_complete: bool,
    /// A bit for each byte that belongs to no word.
    bare: [u8; 32],
}

impl Expectation {
    /// `None` if no sentence starts with `prefix`, or memory ran out.
    #[inline(never)]
    pub fn after<'a>(wording: impl Wording<'a>, prefix: &[u8], marks: &mut [u8]) -> Option<Self> {
        let mut expectation = Self::NOTHING;
        let mut scan = Scan::new(wording);
        scan.pass(prefix.get(..prefix.len().saturating_sub(LOOK_BACK))?);
        marks.fill(ABSENT);
        let mut is_after_blank = false;
        loop {
            while let Some(found) = scan.next(prefix) {
                let is_fresh = found.start == prefix.len();
                if let Some(mark) = marks.get_mut(found.id.0) {
                    *mark = (*mark).max(if is_fresh { FRESH } else { BEGUN });
                }
                match found.kind {
                    WordKind::Skipped => {}
                    _ if is_fresh => expectation.is_boundary |= !is_after_blank,
                    _ => _ = expectation.begun.get_or_insert(found.start),
                }
            }
            if !is_after_blank {
                scan.is_viable().then_some(())?;
                expectation.is_complete = scan.is_complete();
                expectation.is_boundary |= expectation.is_complete;
            }
            if let Some(is_bare) = scan.bare_bytes() {
                expectation.is_boundary |= expectation.add_bytes(is_bare) && !is_after_blank;
            }
            // After `set`, only a blank can come. What matters is the word after that.
            if core::mem::replace(&mut is_after_blank, true) || !scan.pass_skipped_text() {
                return Some(expectation);
            }
        }
    }

    const NOTHING: Self = Self {
        begun: None,
        is_boundary: false,
        is_complete: false,
        bare: [0; 32],
    };

    /// For when words cannot be had.
    pub fn of_bytes(expected: &ByteSet, marks: &mut [u8]) -> Self {
        marks.fill(ABSENT);
        let mut expectation = Self::NOTHING;
        expectation.is_complete = !expectation.add_bytes(|byte| expected.contains(byte));
        expectation
    }

    /// Tells whether there were any.
    fn add_bytes(&mut self, belongs: impl Fn(u8) -> bool) -> bool {
        let mut bytes = (0..=u8::MAX).filter(|&byte| belongs(byte)).peekable();
        let any = bytes.peek().is_some();
        bytes.for_each(|byte| self.bare[usize::from(byte / 8)] |= 1 << (byte % 8));
        any
    }

    /// Whether there is nothing to list.
    pub fn is_empty(&self, marks: &[u8]) -> bool {
        !self.is_complete && marks.iter().chain(&self.bare).all(|&it| it == 0)
    }

    /// Writes `` `off`, `on` or number ``. Unless the message `quotes_begun` text, a rule that is under
    /// way is `more of number`.
    #[inline(never)]
    pub fn write(
        &self,
        f: &mut Formatter<'_>,
        vocabulary: &Vocabulary<'_>,
        marks: &[u8],
        quotes_begun: bool,
    ) -> fmt::Result {
        let mut list = List {
            f,
            held: None,
            is_started: false,
        };
        let mut skipped = None;
        for (index, (word, &mark)) in vocabulary.words.iter().zip(marks).enumerate() {
            let text = vocabulary.text(WordId(index));
            match word.kind {
                _ if mark == ABSENT => {}
                WordKind::Literal => list.add(Item::Literal(text))?,
                WordKind::Skipped => skipped = Some(text),
                WordKind::Rule if mark == BEGUN && !quotes_begun => list.add(Item::MoreOf(text))?,
                WordKind::Rule | WordKind::Class => list.add(Item::Name(text))?,
            }
        }
        let is_bare = |byte: &u8| self.bare[usize::from(byte / 8)] >> (byte % 8) & 1 != 0;
        let mut bytes = (0..=u8::MAX).filter(is_bare).peekable();
        while let Some(first) = bytes.next() {
            let mut last = first;
            while let Some(next) = bytes.next_if(|&next| next.wrapping_sub(last) == 1) {
                last = next;
            }
            list.add(match (first, last) {
                (0, u8::MAX) => Item::Name(b"any byte"),
                _ => Item::Bytes(first, last),
            })?;
        }
        if self.is_complete {
            list.add(Item::Name(b"end of input"))?;
        }
        // Skipped text is named only if nothing else would do, as inside a comment.
        list.held = list.held.or(skipped.map(Item::MoreOf));
        list.write_held(" or ")
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item<'a> {
    Literal(&'a [u8]),
    Name(&'a [u8]),
    MoreOf(&'a [u8]),
    Bytes(u8, u8),
}

/// Holds each item back until it is known whether it is the last.
struct List<'a, 'f, 'g> {
    f: &'f mut Formatter<'g>,
    held: Option<Item<'a>>,
    is_started: bool,
}

impl<'a> List<'a, '_, '_> {
    fn add(&mut self, item: Item<'a>) -> fmt::Result {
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
                return write!(self.f, "{}..{}", Quoted(first), Quoted(last));
            }
        };
        Visible(text).write_between(self.f, before, after)
    }
}
