//! How generated sentences are told apart in the output.

use crate::cli::escape;
use cfg_compiler::grammar::byte_set::ByteSet;
use std::io::{self, Write};

/// What separates one sentence from the next.
#[derive(Clone, Copy)]
pub enum Separator {
    /// A byte after each. None of the `excluded` bytes is in a sentence.
    Terminated { by: u8, excluded: ByteSet },
    /// Each ends with the only LF in it.
    OwnLineEnd,
    /// Line ends, with those in sentences escaped.
    Escaped,
}

impl Separator {
    pub fn allowed(self) -> ByteSet {
        match self {
            Self::Terminated { excluded, .. } => !excluded,
            Self::OwnLineEnd | Self::Escaped => ByteSet::ALL,
        }
    }

    pub fn fits(self, sentence: &[u8]) -> bool {
        match (self, sentence) {
            (Self::OwnLineEnd, [line @ .., b'\n']) => !line.contains(&b'\n'),
            (Self::OwnLineEnd, _) => false,
            _ => sentence.iter().all(|&byte| self.allowed().contains(byte)),
        }
    }

    pub fn write(self, out: &mut impl Write, sentence: &[u8]) -> io::Result<()> {
        match self {
            Self::Terminated { by, .. } => out.write_all(&[sentence, &[by]].concat()),
            Self::OwnLineEnd => out.write_all(sentence),
            Self::Escaped => writeln!(out, "{}", escape::reversible(sentence)),
        }
    }
}
