//! Answers as text, written without `core::fmt`. On the AVR that prints garbage whenever its
//! arguments lie at an odd address, because LLVM does not align the stack there.

use cfg_runtime::{ByteSet, Error, ErrorKind};
use core::fmt::{self, Write};

/// A line of words and numbers.
pub struct Transcript<'a> {
    /// Where it goes.
    pub out: &'a mut dyn Write,
    /// Whether it includes what the library itself formats.
    pub with_messages: bool,
}

impl Transcript<'_> {
    pub fn word(&mut self, word: &str) -> &mut Self {
        let written = self.out.write_str(" ").and(self.out.write_str(word));
        assert!(written.is_ok());
        self
    }

    pub fn number(&mut self, mut number: u32) -> &mut Self {
        let mut digits = [0; 10];
        let mut first = digits.len();
        while number > 0 || first == digits.len() {
            first -= 1;
            digits[first] = b'0' + (number % 10) as u8;
            number /= 10;
        }
        self.word(str::from_utf8(&digits[first..]).unwrap_or_default())
    }

    pub fn size(&mut self, size: usize) -> &mut Self {
        self.number(size as u32)
    }

    pub fn flag(&mut self, flag: bool) -> &mut Self {
        self.word(if flag { "true" } else { "false" })
    }

    /// Stands for any number of bytes by their FNV-1a hash.
    pub fn digest(&mut self, bytes: impl IntoIterator<Item = u8>) -> &mut Self {
        let mix = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        self.number(bytes.into_iter().fold(0x811c_9dc5, mix))
    }

    pub fn byte_set(&mut self, set: ByteSet) -> &mut Self {
        self.digest(set.iter()).message(&set)
    }

    pub fn error(&mut self, error: &Error) -> &mut Self {
        self.word(match error.kind() {
            ErrorKind::UnexpectedByte => "UnexpectedByte",
            ErrorKind::UnexpectedEnd => "UnexpectedEnd",
            ErrorKind::Capacity => "Capacity",
            _ => "Invalid",
        });
        self.size(error.offset())
            .digest(error.expected().iter())
            .message(error)
    }

    /// Writes `Ok` or the error, and hands on the value.
    pub fn outcome<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        match &result {
            Ok(_) => self.word("Ok"),
            Err(error) => self.error(error),
        };
        result.ok()
    }

    /// Stays on one line, whatever the message has.
    #[inline(always)]
    pub fn message(&mut self, message: &dyn fmt::Display) -> &mut Self {
        struct OneLine<'a>(&'a mut dyn Write);
        impl Write for OneLine<'_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                text.split(['\n', '\r'])
                    .try_for_each(|part| self.0.write_str(part))
            }
        }
        if cfg!(not(target_arch = "avr")) && self.with_messages {
            write!(OneLine(self.out), " {message}").unwrap();
        }
        self
    }
}
