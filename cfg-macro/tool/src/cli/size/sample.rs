//! The inputs that `size` measures.

use crate::cli::excerpt::Position;
use crate::cli::input::Inputs;
use crate::cli::rejection::{HEAD, Narrator, Rejection};
use crate::cli::{Status, escape};
use cfg_runtime::{Error, ErrorKind};
use std::io;

/// A file, or one of its lines.
pub struct Sample<'a> {
    file: &'a str,
    line: Option<usize>,
    pub bytes: &'a [u8],
    position: Position,
    /// The start of the file.
    head: &'a [u8],
}

/// The samples in the `text` of a `file`.
pub fn split<'a>(file: &'a str, text: &'a [u8], options: &Inputs) -> Vec<Sample<'a>> {
    let whole = Sample {
        file,
        line: None,
        bytes: text,
        position: Position::START,
        head: &text[..text.len().min(HEAD)],
    };
    if !options.lines {
        return vec![whole];
    }
    let mut next = Position::START;
    let sample = |(piece, number): (&'a [u8], usize)| {
        let position = next.clone();
        next.advance(piece);
        let bytes = match piece {
            [line @ .., b'\r', b'\n'] | [line @ .., b'\n'] if !options.keep_endings => line,
            _ => piece,
        };
        Sample {
            line: Some(number),
            bytes,
            position,
            ..whole
        }
    };
    text.split_inclusive(|&byte| byte == b'\n')
        .zip(1..)
        .map(sample)
        .collect()
}

impl Sample<'_> {
    pub fn name(&self) -> String {
        let file = escape::visible(self.file.as_bytes());
        (self.line).map_or(file.clone(), |line| format!("{file}:{line}"))
    }

    pub fn show(&self, error: Error, narrator: &Narrator, status: &mut Status) -> io::Result<()> {
        let (before, rest) = self.bytes.split_at(error.offset().min(self.bytes.len()));
        let mut position = self.position.clone();
        position.advance(before);
        let rejection = Rejection {
            error,
            narrator,
            input: Some(self.bytes),
            file: self.file,
            head: self.head,
            position: &position,
            rest,
        };
        let advice =
            (error.kind() == ErrorKind::Capacity).then_some("no memory is enough for this");
        rejection.show(advice, status)
    }
}
