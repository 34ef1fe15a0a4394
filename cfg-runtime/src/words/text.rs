//! Input as people read it: whole characters, and escapes for what a terminal should not get.

use core::fmt::{self, Write};

/// The character that `bytes` start with, if they start with one.
fn character(bytes: &[u8]) -> Option<char> {
    let (&first, rest) = bytes.split_first()?;
    let (more, least) = match first {
        ..=0x7f => return Some(first.into()),
        0xc0..=0xdf => (1, 0x80),
        0xe0..=0xef => (2, 0x800),
        0xf0..=0xf7 => (3, 0x1_0000),
        _ => return None,
    };
    let add =
        |code: u32, &byte: &u8| is_continuation(byte).then_some(code << 6 | u32::from(byte & 0x3f));
    let code = (rest.get(..more)?.iter()).try_fold(u32::from(first & 0x3f >> more), add)?;
    char::from_u32(code).filter(|_| code >= least)
}

pub fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// Where the character at `at` ends. A byte that is part of none counts as one.
pub fn character_end(text: &[u8], at: usize) -> usize {
    let length = text.get(at..).and_then(character).map_or(1, char::len_utf8);
    at.saturating_add(length).min(text.len())
}

/// Where the character that holds the byte at `at` starts.
pub fn character_start(text: &[u8], at: usize) -> usize {
    (at.saturating_sub(3)..at)
        .find(|&start| character_end(text, start) > at)
        .unwrap_or(at)
}

/// How many characters `text` has.
pub fn characters(text: &[u8]) -> usize {
    let ends = core::iter::successors(Some(0), |&at| {
        (at < text.len()).then(|| character_end(text, at))
    });
    ends.count() - 1
}

/// Whether the byte at `at` looks like part of a word.
pub fn is_in_word(text: &[u8], at: usize) -> bool {
    (text.get(at)).is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80)
}

/// Leaves out control characters, and those that hide or reorder text.
fn is_printable(character: &char) -> bool {
    !matches!(
        character,
        '\0'..='\x1f'
            | '\x7f'..='\u{a0}'
            | '\u{ad}'
            | '\u{61c}'
            | '\u{200b}'..='\u{200f}'
            | '\u{2028}'..='\u{202f}'
            | '\u{2060}'..='\u{206f}'
            | '\u{feff}'
    )
}

/// Displays bytes with escapes for all that is not a printable character.
#[derive(Clone, Copy)]
pub struct Visible<'a>(pub &'a [u8]);

impl Visible<'_> {
    /// How many characters it displays as.
    pub fn width(self) -> usize {
        let mut width = 0;
        _ = self.spell(&mut |_| {
            width += 1;
            Ok(())
        });
        width
    }

    pub fn write_between(
        self,
        f: &mut fmt::Formatter<'_>,
        before: &str,
        after: &str,
    ) -> fmt::Result {
        f.write_str(before)?;
        self.spell(&mut |character| f.write_char(character))?;
        f.write_str(after)
    }

    fn spell(self, put: &mut dyn FnMut(char) -> fmt::Result) -> fmt::Result {
        let mut rest = self.0;
        while let Some(first) = rest.first() {
            let printable = character(rest).filter(is_printable);
            match printable {
                Some(character) => put(character)?,
                None => first.escape_ascii().try_for_each(|it| put(it.into()))?,
            }
            rest = (rest.get(printable.map_or(1, char::len_utf8)..)).unwrap_or_default();
        }
        Ok(())
    }
}

impl fmt::Display for Visible<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_between(f, "", "")?;
        // A width pads on the right, for lists in columns.
        let padding = f.width().map_or(0, |it| it.saturating_sub(self.width()));
        (0..padding).try_for_each(|_| f.write_char(' '))
    }
}
