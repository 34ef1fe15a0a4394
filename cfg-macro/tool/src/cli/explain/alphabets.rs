//! What each ABNF file's numbers stand for, and which rule starts if none was named.

use super::{Failure, Loaded};
use crate::cli::escape;
use cfg_compiler::syntax::abnf::Alphabet;
use std::io::Write;

pub fn write(out: &mut impl Write, loaded: &Loaded) -> Result<(), Failure> {
    if loaded.written.files.is_empty() {
        return Ok(());
    }
    writeln!(out, "Alphabets")?;
    for file in &loaded.written.files {
        let alphabet = match file.alphabet {
            Alphabet::Bytes => "bytes",
            Alphabet::Unicode => "unicode",
        };
        writeln!(
            out,
            "  {}: {alphabet}",
            escape::visible(file.name.as_bytes())
        )?;
    }
    if let Some(note) = loaded.note_on_start() {
        writeln!(out, "\nStart rule")?;
        note.lines()
            .try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    Ok(writeln!(out)?)
}
