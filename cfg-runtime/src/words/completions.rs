//! The words that may finish or follow a prefix.

use super::scan::Scan;
use super::text::Visible;
use super::vocabulary::{WordKind, Wording};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::RangeInclusive;

/// A word that may finish or follow a prefix, from a grammar's `completions`.
///
/// It displays as the whole literal, with control bytes escaped, or as the name of the rule. A class
/// that stands outside any such rule is neither, and displays as `'0'..'9'`.
///
/// ```
/// cfg_runtime::cfg_grammar! {
///     grammar command {
///         line       -> "led " ("on" | "off" | number);
///         pub number -> ['0'..='9']+;
///     }
/// }
///
/// let words: Vec<_> = command::completions("led ").map(|word| word.to_string()).collect();
/// assert_eq!(words, ["off", "on", "number"]);
///
/// let word = command::completions("led of").next().unwrap();
/// assert!(word.is_literal());
/// assert_eq!((word.start(), word.as_bytes()), (4, &b"off"[..]));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Completion<'a> {
    kind: WordKind,
    text: Text<'a>,
    start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Text<'a> {
    Word(&'a [u8]),
    Byte([u8; 1]),
}

impl Completion<'_> {
    /// Where in the prefix the word starts. From there on, the prefix is a shorter beginning of it.
    #[must_use]
    pub const fn start(&self) -> usize {
        self.start
    }

    /// Whether it is text to type as it stands.
    #[must_use]
    pub const fn is_literal(&self) -> bool {
        matches!(self.kind, WordKind::Literal)
    }

    /// Whether it stands for any match of a rule.
    #[must_use]
    pub const fn is_rule(&self) -> bool {
        matches!(self.kind, WordKind::Rule)
    }

    /// What it displays, with nothing escaped.
    #[must_use]
    pub const fn as_bytes(&self) -> &[u8] {
        match &self.text {
            Text::Word(text) => text,
            Text::Byte(byte) => byte,
        }
    }
}

impl fmt::Display for Completion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Visible(self.as_bytes()).fmt(f)
    }
}

impl fmt::Debug for Completion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} `{self}` at {}", self.kind, self.start)
    }
}

/// The iterator behind `completions`.
pub struct Completions<'a, W: Wording<'a>, I> {
    scan: Scan<'a, W>,
    prefix: I,
    /// The bytes still to try, after the words.
    bytes: RangeInclusive<u8>,
}

impl<'a, W: Wording<'a>, I> Completions<'a, W, I> {
    /// Does no work yet.
    pub fn new(wording: W, prefix: I) -> Self {
        Self {
            scan: Scan::new(wording),
            prefix,
            bytes: 0..=u8::MAX,
        }
    }
}

impl<'a, W: Wording<'a>, I: AsRef<[u8]>> Iterator for Completions<'a, W, I> {
    type Item = Completion<'a>;

    fn next(&mut self) -> Option<Completion<'a>> {
        let prefix = self.prefix.as_ref();
        while let Some(found) = self.scan.next(prefix) {
            if found.kind != WordKind::Skipped {
                return Some(Completion {
                    kind: found.kind,
                    text: Text::Word(self.scan.wording.vocabulary().text(found.id)),
                    start: found.start,
                });
            }
        }
        let is_bare = self.scan.bare_bytes()?;
        Some(Completion {
            kind: WordKind::Literal,
            text: Text::Byte([self.bytes.find(|&byte| is_bare(byte))?]),
            start: prefix.len(),
        })
    }
}

impl<'a, W: Wording<'a>, I: AsRef<[u8]>> FusedIterator for Completions<'a, W, I> {}
