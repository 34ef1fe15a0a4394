//! Describes a class for people: `'0'..'9' | 'a'..'f'`, `any character but '"'`.

use crate::grammar::Expr;
use crate::grammar::byte_set::ByteSet;

/// `class` is a set of bytes, or a choice among the UTF-8 of ranges of characters.
pub fn describe(class: &Expr) -> String {
    let mut ranges = Vec::new();
    let mut has_characters = false;
    let alternatives = match class {
        Expr::Choice(alternatives) => alternatives,
        only => std::slice::from_ref(only),
    };
    for alternative in alternatives {
        match alternative {
            Expr::Bytes(bytes) => {
                let widened =
                    |it: std::ops::RangeInclusive<u8>| [*it.start(), *it.end()].map(u32::from);
                ranges.extend(bytes.ranges().into_iter().map(widened));
            }
            _ => {
                has_characters = true;
                ranges.extend(characters(alternative.parts()));
            }
        }
    }
    let (unit, last) = match has_characters {
        true => ("character", u32::from(char::MAX)),
        false => ("byte", 0xff),
    };
    ranges.sort_unstable();
    let members: u32 = ranges.iter().map(|[first, last]| last - first + 1).sum();
    let gaps = complement(&ranges, last);
    let list = |ranges: &[[u32; 2]]| {
        let spelled: Vec<_> = ranges.iter().map(|&it| spell(it, has_characters)).collect();
        spelled.join(" | ")
    };
    match gaps[..] {
        [] => format!("any {unit}"),
        _ if members > last / 4 * 3 => format!("any {unit} but {}", list(&gaps)),
        _ => list(&complement(&gaps, last)),
    }
}

/// The first and last character whose UTF-8 has its bytes from `sets`.
fn characters(sets: &[Expr]) -> Option<[u32; 2]> {
    let end = |pick: fn(ByteSet) -> Option<u8>| {
        let byte = |set: &Expr| match set {
            Expr::Bytes(bytes) => pick(*bytes),
            _ => None,
        };
        let text = String::from_utf8(sets.iter().map(byte).collect::<Option<_>>()?).ok()?;
        text.chars().next().map(u32::from)
    };
    Some([end(ByteSet::first)?, end(|bytes| bytes.iter().last())?])
}

/// The values up to `last` that the sorted `ranges` leave out, bar surrogates.
fn complement(ranges: &[[u32; 2]], last: u32) -> Vec<[u32; 2]> {
    let mut gaps = Vec::new();
    let mut next = 0;
    for &[first, last] in ranges.iter().chain([&[last + 1; 2]]) {
        if next < first && [next, first] != [0xd800, 0xe000] {
            gaps.push([next, first - 1]);
        }
        next = next.max(last + 1);
    }
    gaps
}

fn spell([first, last]: [u32; 2], is_character: bool) -> String {
    let one = |value: u32| match char::from_u32(value) {
        Some('"') => "'\"'".to_owned(),
        Some(character) if is_character && !character.is_ascii() => format!("{character:?}"),
        _ => format!("'{}'", (value as u8).escape_ascii()),
    };
    match first == last {
        true => one(first),
        false => format!("{}..{}", one(first), one(last)),
    }
}
