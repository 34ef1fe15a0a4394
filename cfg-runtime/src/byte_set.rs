//! The set of bytes that may come next.

use crate::table::Alphabet;
use core::fmt;
use core::hash::{Hash, Hasher};

/// A set of bytes: what a grammar allows at some point of the input.
///
/// It displays as a list for people to read, with unprintable bytes escaped.
///
/// ```
/// cfg_runtime::cfg_grammar! { grammar number { n -> "-"? ['0'..='9']+; } }
///
/// let first = number::Recognizer::new().expected();
/// assert!(first.contains(b'7'));
/// assert_eq!(first.len(), 11);
/// assert_eq!(first.to_string(), "'-' or '0'..'9'");
/// ```
#[derive(Clone, Copy, Default)]
pub struct ByteSet {
    /// Without an `alphabet`, a bit for each byte. With one, a bit for each class, and then a row of
    /// the table whose moves are in the set too. So the common error, in a single state, looks up nothing.
    bits: [u32; 8],
    alphabet: Option<&'static Alphabet>,
}

/// The words for classes. With one for the row, they leave an error room for its alphabet.
pub(crate) const CLASS_WORDS: usize = 5;

impl ByteSet {
    pub(crate) const EMPTY: Self = Self::from_parts([0; 8], None);

    /// The `classes`, and those on which the row that starts at this cell has a move.
    #[inline(always)]
    pub(crate) fn of_classes(
        alphabet: &'static Alphabet,
        [a, b, c, d, e]: [u32; CLASS_WORDS],
        row: Option<usize>,
    ) -> Self {
        let row = row.map_or(u32::MAX, |row| row as u32);
        Self::from_parts([a, b, c, d, e, row, 0, 0], Some(alphabet))
    }

    #[inline(always)]
    pub(crate) const fn from_parts(bits: [u32; 8], alphabet: Option<&'static Alphabet>) -> Self {
        Self { bits, alphabet }
    }

    #[inline(always)]
    pub(crate) const fn into_parts(self) -> ([u32; 8], Option<&'static Alphabet>) {
        (self.bits, self.alphabet)
    }

    /// The bytes that belong.
    #[inline(always)]
    pub(crate) fn of(belongs: impl Fn(u8) -> bool) -> Self {
        Self::from_parts(core::array::from_fn(|index| word_of(index, &belongs)), None)
    }

    /// Adds them to a set without an alphabet.
    #[inline(always)]
    pub(crate) fn add_where(&mut self, belongs: impl Fn(u8) -> bool) {
        for (index, word) in self.bits.iter_mut().enumerate() {
            *word |= word_of(index, &belongs);
        }
    }

    /// Whether `byte` is in the set.
    #[must_use]
    pub const fn contains(&self, byte: u8) -> bool {
        let Some(alphabet) = self.alphabet else {
            return self.has_bit(byte);
        };
        let class = alphabet.class(byte);
        self.has_bit(class) || alphabet.has_move(self.bits[CLASS_WORDS] as usize, class)
    }

    #[inline(always)]
    const fn has_bit(&self, bit: u8) -> bool {
        self.bits[(bit / 32) as usize] >> (bit % 32) & 1 != 0
    }

    /// The number of bytes in the set.
    #[must_use]
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// Whether the set holds no byte.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The bytes in ascending order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = u8> + Clone + use<> {
        let set = *self;
        (0..=u8::MAX).filter(move |&byte| set.contains(byte))
    }

    /// The first and last byte of each run of three or more, and every other byte paired with itself.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (u8, u8)> + use<> {
        let mut rest = self.iter();
        core::iter::from_fn(move || {
            let first = rest.next()?;
            let adjacent = |&(byte, wanted): &(u8, u16)| u16::from(byte) == wanted;
            let run = rest.clone().zip(u16::from(first) + 1..=256);
            match run.take_while(adjacent).last() {
                Some((last, _)) if last - first >= 2 => {
                    rest.find(|&byte| byte == last);
                    Some((first, last))
                }
                _ => Some((first, first)),
            }
        })
    }
}

/// A bit for each of the 32 bytes from `32 * index` up that belongs.
#[inline(always)]
fn word_of(index: usize, belongs: &impl Fn(u8) -> bool) -> u32 {
    let bytes = (0..32).rev().map(|bit| (index * 32 + bit) as u8);
    bytes.fold(0, |bits, byte| bits << 1 | u32::from(belongs(byte)))
}

impl PartialEq for ByteSet {
    fn eq(&self, other: &Self) -> bool {
        (0..=u8::MAX).all(|byte| self.contains(byte) == other.contains(byte))
    }
}

impl Eq for ByteSet {}

impl Hash for ByteSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Self::of(|byte| self.contains(byte)).bits.hash(state);
    }
}

impl fmt::Display for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut runs = self.runs().peekable();
        if runs.peek().is_none() {
            return f.write_str("nothing");
        }
        let mut started = false;
        while let Some((first, last)) = runs.next() {
            if core::mem::replace(&mut started, true) {
                f.write_str(if runs.peek().is_some() { ", " } else { " or " })?;
            }
            Quoted(first).fmt(f)?;
            if last != first {
                write!(f, "..{}", Quoted(last))?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ByteSet({self})")
    }
}

/// Displays a byte in single quotes, escaped unless it is printable.
pub(crate) struct Quoted(pub u8);

impl fmt::Display for Quoted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            b'"' => f.write_str("'\"'"),
            byte => write!(f, "'{}'", byte.escape_ascii()),
        }
    }
}
