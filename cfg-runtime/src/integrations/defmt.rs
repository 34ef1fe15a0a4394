//! `defmt` formatting. The wording stays on the host, and `core::fmt` stays out of the image.

use crate::error::{Cause, Detail, Invalid};
use crate::{ByteSet, Error, ErrorKind};
use defmt::{Format, Formatter, write};

impl Format for Error {
    fn format(&self, f: Formatter<'_>) {
        let cause = match self.detail() {
            Detail::Input(cause, _) => cause,
            Detail::Value(Invalid::Message(message)) => {
                return write!(f, "{=str} at byte {=usize}", message, self.offset());
            }
            Detail::Value(Invalid::Rule(rule)) => {
                return write!(f, "invalid {=str} at byte {=usize}", rule, self.offset());
            }
        };
        match cause {
            Cause::Byte(byte) => write!(f, "unexpected {}", Quoted(byte)),
            Cause::End => write!(f, "unexpected end of input"),
            Cause::Capacity => return write!(f, "out of capacity at byte {=usize}", self.offset()),
            Cause::Rejected => return write!(f, "the frame was rejected"),
            Cause::Slots => {
                return write!(f, "out of parser slots at byte {=usize}", self.offset());
            }
        }
        write!(f, " at byte {=usize}, expected ", self.offset());
        if self.expected().is_empty() {
            write!(f, "end of input");
        } else {
            self.expected().format(f);
        }
    }
}

impl Format for ErrorKind {
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::UnexpectedByte => write!(f, "UnexpectedByte"),
            Self::UnexpectedEnd => write!(f, "UnexpectedEnd"),
            Self::Capacity => write!(f, "Capacity"),
            Self::Invalid => write!(f, "Invalid"),
        }
    }
}

impl Format for ByteSet {
    fn format(&self, f: Formatter<'_>) {
        if self.is_empty() {
            return write!(f, "nothing");
        }
        let mut runs = self.runs().enumerate().peekable();
        while let Some((position, (first, last))) = runs.next() {
            match (position, runs.peek()) {
                (0, _) => {}
                (_, Some(_)) => write!(f, ", "),
                (_, None) => write!(f, " or "),
            }
            Quoted(first).format(f);
            if last != first {
                write!(f, "..{}", Quoted(last));
            }
        }
    }
}

#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
impl<E: Format> Format for crate::ReadError<E> {
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::Io(error) => write!(f, "cannot read the input: {}", error),
            Self::Input(error) => error.format(f),
        }
    }
}

/// A byte in single quotes, escaped as `Display` does it.
struct Quoted(u8);

impl Format for Quoted {
    fn format(&self, f: Formatter<'_>) {
        match self.0 {
            b'\t' => write!(f, "'\\t'"),
            b'\n' => write!(f, "'\\n'"),
            b'\r' => write!(f, "'\\r'"),
            b'\'' | b'\\' => write!(f, "'\\{=char}'", char::from(self.0)),
            b' '..=b'~' => write!(f, "'{=char}'", char::from(self.0)),
            byte => write!(f, "'\\x{=u8:02x}'", byte),
        }
    }
}
