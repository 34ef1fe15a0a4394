//! Writes errors and notes to standard error, in colour if that is a terminal.

use super::escape;
use super::excerpt::Excerpt;
pub use codespan_reporting::diagnostic::Severity;
use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::{BufferWriter, ColorChoice};
use codespan_reporting::term::{self, Chars, Config};
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

/// Shows an error that has no place.
pub fn error(message: &str) -> io::Result<()> {
    show(Severity::Error, message, None, &[])
}

/// Shows a remark on the output.
pub fn note(message: &str) -> io::Result<()> {
    show(Severity::Note, message, None, &[])
}

/// Shows `message`, the line that it is about, and `notes`.
pub fn show(
    severity: Severity,
    message: &str,
    excerpt: Option<&Excerpt>,
    notes: &[String],
) -> io::Result<()> {
    let label = excerpt.map(|excerpt| Label::primary((), excerpt.mark.clone()));
    let diagnostic = Diagnostic::new(severity)
        .with_message(escape::visible(message.as_bytes()))
        .with_labels(label.into_iter().collect())
        .with_notes(notes.to_vec());
    let config = Config {
        chars: Chars::ascii(),
        ..Config::default()
    };
    let colour = if io::stderr().is_terminal() {
        ColorChoice::Auto
    } else {
        ColorChoice::Never
    };
    let mut buffer = BufferWriter::stderr(colour).buffer();
    term::emit_to_write_style(&mut buffer, &config, &OneLine(excerpt), &diagnostic)
        .map_err(io::Error::other)?;
    io::stderr().write_all(buffer.as_slice())
}

/// Presents an excerpt as a file of one line, which has the excerpt's line and column numbers.
struct OneLine<'a>(Option<&'a Excerpt>);

impl OneLine<'_> {
    fn excerpt(&self) -> Result<&Excerpt, Error> {
        self.0.ok_or(Error::FileMissing)
    }
}

impl<'a> Files<'a> for OneLine<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.excerpt()?.file)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.excerpt()?.text)
    }

    fn line_index(&self, (): (), _byte: usize) -> Result<usize, Error> {
        Ok(0)
    }

    fn line_range(&self, (): (), _line: usize) -> Result<Range<usize>, Error> {
        Ok(0..self.excerpt()?.text.len())
    }

    fn line_number(&self, (): (), _line: usize) -> Result<usize, Error> {
        Ok(self.excerpt()?.line.try_into().unwrap_or(usize::MAX))
    }

    fn column_number(&self, (): (), _line: usize, _byte: usize) -> Result<usize, Error> {
        Ok(self.excerpt()?.column.try_into().unwrap_or(usize::MAX))
    }
}
