//! What ABNF's numbers stand for.

use crate::grammar::Expr;
use crate::grammar::byte_set::ByteSet;
use crate::syntax::unicode;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// What the numbers in a file stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Bytes. Values above 0xFF match nothing.
    Bytes,
    /// Code points, matched as UTF-8.
    Unicode,
}

impl FromStr for Alphabet {
    type Err = &'static str;
    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "bytes" => Ok(Self::Bytes),
            "unicode" => Ok(Self::Unicode),
            _ => Err("the alphabet is \"bytes\" or \"unicode\""),
        }
    }
}

impl Alphabet {
    /// Any one value of `range`, which is cut off where the alphabet ends.
    pub(super) fn any_of(self, range: &RangeInclusive<u32>) -> Expr {
        let (first, last) = (*range.start(), *range.end());
        match self {
            Self::Bytes => u8::try_from(first).map_or(Expr::NEVER, |first| {
                Expr::Bytes(ByteSet::range(first..=last.try_into().unwrap_or(u8::MAX)))
            }),
            Self::Unicode => unicode::scalars(&[first..=last.min(unicode::LAST)]),
        }
    }

    /// The bytes of `value`, if it is in the alphabet.
    pub(super) fn encode(self, value: u32) -> Option<Vec<u8>> {
        match self {
            Self::Bytes => Some(vec![value.try_into().ok()?]),
            Self::Unicode => Some(char::from_u32(value)?.to_string().into_bytes()),
        }
    }
}
