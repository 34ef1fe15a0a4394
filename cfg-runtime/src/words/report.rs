//! An error with its place, its line and what was expected in words.

use super::expectation::Expectation;
use super::list::{Item, List};
use super::text::{self, Visible};
use super::vocabulary::Wording;
use crate::error::{Error, ErrorKind};
use core::fmt::{self, Formatter, Write};
use core::ops::Range;

/// The bytes of the line that are shown on each side of the fault.
const CONTEXT: usize = 72;
/// The bytes of an unexpected word that are quoted on each side of the fault.
const QUOTED: usize = 24;

/// What `report` gives.
pub struct Report<W, I> {
    wording: W,
    input: I,
    error: Error,
}

impl<'a, W: Wording<'a> + Copy, I: AsRef<[u8]>> Report<W, I> {
    /// Does no work yet.
    pub const fn new(wording: W, input: I, error: Error) -> Self {
        Self {
            wording,
            input,
            error,
        }
    }

    /// Where the character at the fault starts.
    fn fault(&self) -> usize {
        let input = self.input.as_ref();
        text::character_start(input, self.error.offset().min(input.len()))
    }

    /// Writes ``unexpected `ox`{place}, expected `off` or `on` ``, and gives the word at fault.
    #[inline(never)]
    pub fn write_message(
        &self,
        f: &mut Formatter<'_>,
        place: &str,
    ) -> Result<Range<usize>, fmt::Error> {
        let (input, error, at) = (self.input.as_ref(), &self.error, self.fault());
        let fits_input = match error.kind() {
            ErrorKind::UnexpectedByte => error.found().as_ref() == input.get(error.offset()),
            ErrorKind::UnexpectedEnd => error.offset() == input.len(),
            _ => false,
        };
        if !fits_input {
            let written = match error.invalid() {
                Some(cause) => fmt::Display::fmt(&cause, f),
                None => fmt::Display::fmt(error, f),
            };
            return written.map(|()| at..at);
        }

        let mut expectation = Expectation::new(self.wording);
        let found = self.find(&mut expectation);
        let start = found.unwrap_or(at);
        let is_one_word = splits_word(input, at) && at - start <= QUOTED;
        let quotes_begun = match expectation.begun {
            Some(_) => is_one_word && !expectation.is_boundary,
            None => start < at,
        };
        let mut end = text::character_end(input, at);
        while splits_word(input, end) && end < at + QUOTED {
            end = text::character_end(input, end);
        }
        match input.get(if quotes_begun { start } else { at }..end) {
            Some(found) if at < end => Visible(found).write_between(f, "unexpected `", "`")?,
            _ => f.write_str("unexpected end of input")?,
        }
        f.write_str(place)?;
        f.write_str(", expected ")?;
        match found {
            Some(_) => expectation.write(f, quotes_begun)?,
            None => self.write_expected_bytes(f)?,
        }
        Ok(start..end)
    }

    /// Fills `expectation`, and gives where the word at fault starts. `None` if words cannot be had.
    fn find(&self, expectation: &mut Expectation<'a, W>) -> Option<usize> {
        let (input, at) = (self.input.as_ref(), self.fault());
        let mut end = if self.wants_character() {
            at
        } else {
            self.error.offset()
        };
        loop {
            expectation.find(input.get(..end)?).then_some(())?;
            // In `printer`, the keyword `print` had to end. So the whole word is wrong.
            let had_to_end = !expectation.is_boundary || self.wording.vocabulary().has_keywords;
            let word = (at.saturating_sub(QUOTED)..=at).rfind(|&it| !splits_word(input, it));
            match (expectation.begun, word) {
                (None, Some(word)) if word < at && at <= end && had_to_end => end = word,
                (begun, _) => return Some(begun.unwrap_or(end).min(at)),
            }
        }
    }

    // These two are out of line, so that their sets are not on the stack during the search.

    /// Whether the fault is inside a character, so that a person needs another character.
    #[inline(never)]
    fn wants_character(&self) -> bool {
        let expected = self.error.expected();
        !expected.is_empty() && expected.iter().all(text::is_continuation)
    }

    #[inline(never)]
    fn write_expected_bytes(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let expected = self.error.expected();
        let mut list = List::new(f);
        list.add_bytes(&|byte| expected.contains(byte))?;
        list.finish(Item::END)
    }
}

/// Whether the bytes on both sides of `at` look like one word.
fn splits_word(input: &[u8], at: usize) -> bool {
    text::is_in_word(input, at.wrapping_sub(1)) && text::is_in_word(input, at)
}

impl<'a, W: Wording<'a> + Copy, I: AsRef<[u8]>> fmt::Display for Report<W, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (input, at) = (self.input.as_ref(), self.fault());
        let line_start = write_place(f, input.get(..at).unwrap_or_default())?;
        let word = self.write_message(f, "")?;
        write_line(f, input, line_start, at, word)
    }
}

/// Writes the line and column after `before`, and gives where that line starts.
#[inline(never)]
fn write_place(f: &mut Formatter<'_>, before: &[u8]) -> Result<usize, fmt::Error> {
    let mut lines = before.rsplit(|&byte| byte == b'\n');
    let last = lines.next().unwrap_or_default();
    let (line, column) = (lines.count() + 1, text::characters(last) + 1);
    write!(f, "line {line}, column {column}: ")?;
    Ok(before.len() - last.len())
}

/// Writes the line, and under it a caret at `at` and tildes along the rest of `word`.
#[inline(never)]
fn write_line(
    f: &mut Formatter<'_>,
    input: &[u8],
    line_start: usize,
    at: usize,
    word: Range<usize>,
) -> fmt::Result {
    let part = |range: Range<usize>| Visible(input.get(range).unwrap_or_default());
    let first = text::character_start(input, at.saturating_sub(CONTEXT)).max(line_start);
    let ends_line = |at: usize| {
        matches!(
            input.get(at..),
            None | Some([] | [b'\n', ..] | [b'\r', b'\n', ..])
        )
    };
    // A line end is shown only if it is the fault.
    let mut last = word.end.max(at);
    while !ends_line(last) && last < at + CONTEXT && input.get(at) != Some(&b'\n') {
        last = text::character_end(input, last);
    }
    let is_cut = !ends_line(last) && last >= at + CONTEXT;
    let ellipsis = if first > line_start { "\n..." } else { "\n" };
    part(first..last).write_between(f, ellipsis, if is_cut { "...\n" } else { "\n" })?;

    let start = word.start.max(first);
    for (mark, count) in [
        (' ', ellipsis.len() - 1 + part(first..start).width()),
        ('~', part(start..at).width()),
        ('^', 1),
        ('~', part(at..word.end).width().saturating_sub(1)),
    ] {
        (0..count).try_for_each(|_| f.write_char(mark))?;
    }
    Ok(())
}
