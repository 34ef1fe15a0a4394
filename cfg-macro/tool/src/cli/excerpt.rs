//! The part of a line around a place, kept while any amount of input streams by.

use super::escape;
use std::ops::Range;

/// How many bytes are shown on each side of a place.
const CONTEXT: usize = 48;

/// A place in a file, and what stands before it on its line.
#[derive(Clone)]
pub struct Position {
    line: u64,
    /// In characters.
    column: u64,
    /// One byte more than is shown, if the line has them.
    before: Vec<u8>,
}

/// A line or a part of it, escaped, with a place marked.
pub struct Excerpt {
    pub file: String,
    pub line: u64,
    pub column: u64,
    pub text: String,
    pub mark: Range<usize>,
}

fn continues_character(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

impl Position {
    pub const START: Self = Self {
        line: 1,
        column: 1,
        before: Vec::new(),
    };

    pub fn line(&self) -> u64 {
        self.line
    }

    /// Moves past `bytes`.
    pub fn advance(&mut self, mut bytes: &[u8]) {
        if let Some(last) = bytes.iter().rposition(|&byte| byte == b'\n') {
            self.line += bytes.iter().filter(|&&byte| byte == b'\n').count() as u64;
            self.column = 1;
            self.before.clear();
            bytes = &bytes[last + 1..];
        }
        let characters = bytes.iter().filter(|&&byte| !continues_character(byte));
        self.column += characters.count() as u64;
        let kept = |bytes: &[u8]| bytes.len().saturating_sub(CONTEXT + 1);
        self.before.extend(&bytes[kept(bytes)..]);
        self.before.drain(..kept(&self.before));
    }

    /// The line here, which goes on with `rest`. The first `marked` bytes of that are marked.
    pub fn excerpt(&self, file: &str, rest: &[u8], marked: usize) -> Excerpt {
        let window = &rest[..rest.len().min(CONTEXT)];
        let line_end = window.iter().position(|&byte| byte == b'\n');
        let mut after = &window[..line_end.unwrap_or(window.len())];
        if line_end.is_some() {
            after = after.strip_suffix(b"\r").unwrap_or(after);
        }
        // A line end is shown only when it is what is marked.
        let after = &window[..after.len().max(marked).min(window.len())];
        let line = [&self.before, after].concat();

        // Cuts and marks fall between characters, wherever the bytes are characters.
        let is_inside = |at: usize| {
            let starts_over = |back| {
                let text = line.get(at.checked_sub(back)?..)?.utf8_chunks().next()?;
                (text.valid().chars().next()?.len_utf8() > back).then_some(())
            };
            (1..4).any(|back| starts_over(back).is_some())
        };
        let here = self.before.len();
        let is_cut = here > CONTEXT;
        let is_orphan = |&at: &usize| is_cut && continues_character(line[at]);
        let first = (0..here.min(3)).take_while(is_orphan).count();
        let start = (first..=here).rfind(|&at| !is_inside(at)).unwrap_or(here);
        let end = (here + marked..line.len()).find(|&at| !is_inside(at));
        let end = end.unwrap_or(line.len());

        let mut text = String::from(if is_cut { "…" } else { "" });
        text += &escape::visible(&line[first..start]);
        let mark_start = text.len();
        text += &escape::visible(&line[start..end]);
        let mark = mark_start..text.len();
        text += &escape::visible(&line[end..]);
        if line_end.is_none() && rest.len() > CONTEXT {
            text.push('…');
        }
        Excerpt {
            file: escape::visible(file.as_bytes()),
            line: self.line,
            column: self.column - u64::from(start < here),
            text,
            mark,
        }
    }
}
