//! Sets of bytes, the terminals of every grammar.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Not, RangeInclusive, Sub};

/// A set of bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet {
    // Two fields rather than an array: macros run unoptimised, where loops are slow.
    high: u128,
    low: u128,
}

impl ByteSet {
    /// No byte.
    pub const EMPTY: Self = Self { high: 0, low: 0 };
    /// Every byte.
    pub const ALL: Self = Self {
        high: u128::MAX,
        low: u128::MAX,
    };

    /// Just `byte`.
    pub fn single(byte: u8) -> Self {
        match byte.checked_sub(128) {
            Some(bit) => Self {
                high: 1 << bit,
                low: 0,
            },
            None => Self {
                high: 0,
                low: 1 << byte,
            },
        }
    }

    /// Every byte of `range`.
    pub fn range(range: RangeInclusive<u8>) -> Self {
        range.collect()
    }

    /// Whether `byte` is a member.
    pub fn contains(self, byte: u8) -> bool {
        self.intersects(Self::single(byte))
    }

    /// Whether the sets share a byte.
    pub fn intersects(self, other: Self) -> bool {
        self.low & other.low != 0 || self.high & other.high != 0
    }

    /// Whether there is no member.
    pub fn is_empty(self) -> bool {
        self.low | self.high == 0
    }

    /// The number of members.
    pub fn len(self) -> usize {
        (self.low.count_ones() + self.high.count_ones()) as usize
    }

    /// The smallest member.
    pub fn first(self) -> Option<u8> {
        match (self.low, self.high) {
            (0, 0) => None,
            (0, high) => Some(128 + high.trailing_zeros() as u8),
            (low, _) => Some(low.trailing_zeros() as u8),
        }
    }

    /// The members in ascending order.
    pub fn iter(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let byte = self.first()?;
            self = self - Self::single(byte);
            Some(byte)
        })
    }

    /// The members as maximal ranges, in ascending order.
    pub fn ranges(self) -> Vec<RangeInclusive<u8>> {
        let mut ranges: Vec<RangeInclusive<u8>> = Vec::new();
        for byte in self.iter() {
            match ranges.last_mut() {
                Some(last) if last.end() + 1 == byte => *last = *last.start()..=byte,
                _ => ranges.push(byte..=byte),
            }
        }
        ranges
    }

    /// The member that reads best in a message.
    pub fn plainest(self) -> u8 {
        let liked = [b'1'..=b'9', b'a'..=b'z', b' '..=b'~', 0..=0xff].into_iter();
        let mut found = liked.filter_map(|range| (self & Self::range(range)).first());
        found.next().unwrap_or(0)
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        bytes
            .into_iter()
            .fold(Self::EMPTY, |set, byte| set | Self::single(byte))
    }
}

impl BitOr for ByteSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self {
            high: self.high | other.high,
            low: self.low | other.low,
        }
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self {
            high: self.high & other.high,
            low: self.low & other.low,
        }
    }
}

impl Sub for ByteSet {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self {
            high: self.high & !other.high,
            low: self.low & !other.low,
        }
    }
}

impl Not for ByteSet {
    type Output = Self;
    fn not(self) -> Self {
        Self::ALL - self
    }
}

/// As the inline notation spells it: `'a'`, `0xff`, `['0'..='9' | '_']`.
impl fmt::Display for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // One class may not mix characters with bytes above 0x7F.
        let prefix = if self.high != 0 { "b" } else { "" };
        let spell = |byte: u8| match byte {
            b'"' => format!("{prefix}'\"'"),
            b' '..=b'~' | b'\t' | b'\n' | b'\r' => format!("{prefix}'{}'", byte.escape_ascii()),
            _ => format!("{byte:#04x}"),
        };
        let spell_range = |range: RangeInclusive<u8>| match range.into_inner() {
            (first, last) if first == last => spell(first),
            (first, last) => format!("{}..={}", spell(first), spell(last)),
        };
        let members = self
            .ranges()
            .into_iter()
            .map(spell_range)
            .collect::<Vec<_>>()
            .join(" | ");
        if self.len() == 1 {
            f.write_str(&members)
        } else {
            write!(f, "[{members}]")
        }
    }
}

impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
