//! Lowers text and sets of characters to bytes.

use super::{choice, sequence};
use crate::grammar::Expr;
use crate::grammar::byte_set::ByteSet;
use std::ops::RangeInclusive;
use utf8_ranges::{Utf8Range, Utf8Sequences};

/// The last code point.
pub const LAST: u32 = char::MAX as u32;

/// Each of `bytes` in turn, with ASCII letters in either case if `ignore_case`.
pub fn text(bytes: &[u8], ignore_case: bool) -> Expr {
    let one = |&byte: &u8| {
        Expr::Bytes(if ignore_case {
            ByteSet::single(byte.to_ascii_lowercase()) | ByteSet::single(byte.to_ascii_uppercase())
        } else {
            ByteSet::single(byte)
        })
    };
    sequence(bytes.iter().map(one).collect())
}

/// The values up to `last` that are in none of `ranges`.
pub fn complement(mut ranges: Vec<RangeInclusive<u32>>, last: u32) -> Vec<RangeInclusive<u32>> {
    ranges.sort_by_key(|range| *range.start());
    let mut gaps = Vec::new();
    let mut next = 0;
    for range in ranges {
        if next < *range.start() {
            gaps.push(next..=range.start() - 1);
        }
        next = next.max(range.end() + 1);
    }
    if next <= last {
        gaps.push(next..=last);
    }
    gaps
}

/// The UTF-8 of any one code point of `ranges`. Surrogates have none, and are left out.
pub fn scalars(ranges: &[RangeInclusive<u32>]) -> Expr {
    let bytes = |range: &Utf8Range| ByteSet::range(range.start..=range.end);
    let mut ascii = ByteSet::EMPTY;
    let mut alternatives = Vec::new();
    for range in ranges {
        let first = char::from_u32(*range.start()).unwrap_or('\u{e000}');
        let last = char::from_u32(*range.end()).unwrap_or('\u{d7ff}');
        if first > last {
            continue;
        }
        for encoding in Utf8Sequences::new(first, last) {
            match encoding.as_slice() {
                [only] => ascii |= bytes(only),
                several => alternatives.push(Expr::Sequence(
                    several.iter().map(bytes).map(Expr::Bytes).collect(),
                )),
            }
        }
    }
    if !ascii.is_empty() {
        alternatives.insert(0, Expr::Bytes(ascii));
    }
    choice(alternatives)
}
