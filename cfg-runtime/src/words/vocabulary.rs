//! The words of a grammar, as the compiler lays them out.

use crate::cyk::storage::Config;

/// A rule table with probes, and the words that they stand for.
pub trait Wording<'a> {
    /// The table and its storage.
    type Config: Config;
    /// A bit for each word.
    type WordFlags: AsRef<[u8]> + AsMut<[u8]>;
    /// A bit for each byte, if [`Vocabulary::has_bare_bytes`].
    type ByteFlags: AsRef<[u8]> + AsMut<[u8]> + Default + Copy;

    /// The table and its storage.
    fn config(&self) -> &Self::Config;
    /// The words.
    fn vocabulary(&self) -> Vocabulary<'a>;
    /// All zeroes.
    fn word_flags(&self) -> Self::WordFlags;
}

/// What a word is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WordKind {
    /// Its text is its bytes.
    Literal,
    /// Its text is the rule's name.
    Rule,
    /// Its text describes the class.
    Class,
    /// Its text is the name of the skip rule. Its probe and the escape byte pass over one match.
    Skipped,
}

/// Something that can be expected.
#[derive(Clone, Copy)]
pub struct Word {
    /// What it is.
    pub kind: WordKind,
    /// Where its part of the vocabulary's text ends.
    pub text_end: u16,
    /// The least and the greatest byte that it can start with, once any escape byte is replaced.
    pub first_bytes: [u8; 2],
    /// Whether it is a literal whose ASCII letters match in either case.
    pub ignore_case: bool,
    /// Whether its probe goes on with the word itself, and then the escape byte.
    pub is_spelled: bool,
}

/// A place in [`Vocabulary::words`].
#[derive(Clone, Copy)]
pub(super) struct WordId(pub usize);

/// The words of a grammar. With none, the table is `check`'s.
#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    /// In the order in which a report lists them.
    pub words: &'a [Word],
    /// The text of each word.
    pub text: &'a [u8],
    /// A probe for each word. All have one length, and their second byte is the escape byte.
    pub probes: &'a [u8],
    /// What to feed for the escape byte in the input. Without one, no sentence holds that byte.
    pub stand_in: Option<u8>,
    /// Whether some bytes belong to no word.
    pub has_bare_bytes: bool,
    /// Whether literals match only as whole words.
    pub has_keywords: bool,
}

impl<'a> Vocabulary<'a> {
    #[inline(always)]
    pub(super) fn escape(&self) -> Option<u8> {
        self.probes.get(1).copied()
    }

    /// What to feed the kernel for `byte` of the input, if any sentence can hold it.
    #[inline(always)]
    pub(super) fn to_feed(self, byte: u8) -> Option<u8> {
        match Some(byte) == self.escape() {
            true => self.stand_in,
            false => Some(byte),
        }
    }

    #[inline(always)]
    pub(super) fn text(&self, WordId(id): WordId) -> &'a [u8] {
        let end = |id: usize| self.words.get(id).map_or(0, |word| word.text_end.into());
        (self.text.get(end(id.wrapping_sub(1))..end(id))).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn probe(&self, WordId(id): WordId) -> &'a [u8] {
        let length = self.probes.len().checked_div(self.words.len()).unwrap_or(0);
        (self.probes.get(id * length..(id + 1) * length)).unwrap_or_default()
    }
}
