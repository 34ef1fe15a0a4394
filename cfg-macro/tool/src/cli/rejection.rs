//! Tells why an input was not accepted.

use super::Status;
use super::excerpt::Position;
use super::load::Loaded;
use super::report::{self, Severity};
use cfg_runtime::{Error, ErrorKind};
use cfg_tool::engine::Budget;
use cfg_tool::engine::words::Reporter;
use std::cell::{Cell, OnceCell};
use std::io;

/// Puts the errors of one grammar in words. Its table is built at the first, so success costs nothing.
pub struct Narrator<'a> {
    pub loaded: &'a Loaded,
    reporter: OnceCell<Option<Reporter>>,
    has_named_start: Cell<bool>,
}

impl<'a> Narrator<'a> {
    pub fn new(loaded: &'a Loaded) -> Self {
        Self {
            loaded,
            reporter: OnceCell::new(),
            has_named_start: Cell::new(false),
        }
    }

    fn reporter(&self) -> Option<&Reporter> {
        let Loaded { written, limit, .. } = self.loaded;
        let build =
            || Reporter::new(&written.grammar, &written.semantics, *limit, Budget::NORMAL).ok();
        self.reporter.get_or_init(build).as_ref()
    }

    fn note_on_start(&self) -> Option<String> {
        let is_first = !self.has_named_start.replace(true);
        is_first.then(|| self.loaded.note_on_start()).flatten()
    }
}

/// An error and the input around it.
pub struct Rejection<'a, 'n> {
    pub error: Error,
    pub narrator: &'a Narrator<'n>,
    /// The input from its start to some way past the error, unless that was too much to keep.
    pub input: Option<&'a [u8]>,
    pub file: &'a str,
    /// The first bytes of the file, which tell its encoding.
    pub head: &'a [u8],
    pub position: &'a Position,
    /// The input from the error on, as far as it is at hand.
    pub rest: &'a [u8],
}

impl Rejection<'_, '_> {
    /// Shows the error, with `advice` from the command, and counts it in `status`.
    pub fn show(&self, advice: Option<&str>, status: &mut Status) -> io::Result<()> {
        let is_answer = self.error.kind() != ErrorKind::Capacity;
        let outcome = if is_answer {
            Status::Rejected
        } else {
            Status::NoAnswer
        };
        *status = outcome.max(*status);
        let cause = self.encoding().filter(|_| is_answer);
        let narrator = is_answer.then_some(self.narrator);
        let mut notes = Vec::from_iter(cause.or(advice).map(str::to_owned));
        notes.extend(narrator.and_then(Narrator::note_on_start));

        let offset = self.error.offset();
        let in_words = |input| Some(narrator?.reporter()?.message(input, &self.error));
        let (message, word) = (self.input.and_then(in_words))
            .unwrap_or_else(|| (self.error.to_string(), offset..offset));
        let has_byte = self.error.kind() != ErrorKind::UnexpectedEnd;
        let marked = word.end.saturating_sub(offset).max(has_byte.into());
        let excerpt = self.position.excerpt(self.file, self.rest, marked);
        report::show(Severity::Error, &message, Some(&excerpt), &notes)
    }

    fn encoding(&self) -> Option<&'static str> {
        const UTF16: &str = "the input is UTF-16; save it as UTF-8";
        let is_at_start = self.position.line() == 1 && self.error.offset() < 3;
        match self.head {
            [0xef, 0xbb, 0xbf, ..] if is_at_start => {
                Some("the input starts with a UTF-8 byte-order mark; save it without one")
            }
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
                Some("the input is UTF-32; save it as UTF-8")
            }
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => Some(UTF16),
            [1..=0x7f, 0, 1..=0x7f, 0] | [0, 1..=0x7f, 0, 1..=0x7f] => {
                Some(UTF16).filter(|_| self.rest.first() == Some(&0))
            }
            _ if self.breaks_utf8() => {
                Some("the input is not UTF-8 here; was it saved in a legacy code page?")
            }
            _ => None,
        }
    }

    /// Whether the grammar wants UTF-8 here, and the byte is wrong for any UTF-8.
    fn breaks_utf8(&self) -> bool {
        let expected = self.error.expected();
        let is_continuation = |byte: u8| matches!(byte, 0x80..=0xbf);
        let is_inside = expected.len() > 1 && expected.iter().all(is_continuation);
        let is_between = expected.contains(0xc3) && !expected.contains(0xff);
        match self.rest.first() {
            Some(&byte) if is_inside => !is_continuation(byte),
            Some(&byte) => is_between && matches!(byte, 0x80..=0xc1 | 0xf5..),
            None => false,
        }
    }
}

/// How many bytes [`Rejection::head`] needs.
pub const HEAD: usize = 4;

/// Shows an error in an input that is all in memory.
pub fn show(
    loaded: &Loaded,
    (file, input): (&str, &[u8]),
    error: Error,
    advice: Option<&str>,
    status: &mut Status,
) -> io::Result<()> {
    let (before, rest) = input.split_at(error.offset().min(input.len()));
    let mut position = Position::START;
    position.advance(before);
    let rejection = Rejection {
        error,
        narrator: &Narrator::new(loaded),
        input: Some(input),
        file,
        head: &input[..input.len().min(HEAD)],
        position: &position,
        rest,
    };
    rejection.show(advice, status)
}
