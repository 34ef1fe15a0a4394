//! Tab completion from `expected()`. Nothing here knows a command.

use crate::line::MAX_LINE;
use cfg_suite::console::Recognizer;
use core::fmt::{self, Write};

/// The bytes that every command must go on with from here.
pub fn forced(typed: &Recognizer) -> heapless::Vec<u8, MAX_LINE> {
    let mut ahead = typed.clone();
    let mut bytes = heapless::Vec::new();
    while ahead.finish().is_err() && ahead.expected().len() == 1 {
        let only = ahead.expected().iter().next();
        if !only.is_some_and(|byte| ahead.push(byte).is_ok() && bytes.push(byte).is_ok()) {
            break;
        }
    }
    bytes
}

/// Writes each byte that may come next, within the word that it would make of `word`.
pub fn list_choices(typed: &Recognizer, word: &[u8], out: &mut impl Write) -> fmt::Result {
    for byte in typed.expected().iter() {
        write!(out, "  {}{}", word.escape_ascii(), char::from(byte))?;
        let mut ahead = typed.clone();
        if byte.is_ascii_alphabetic() && ahead.push(byte).is_ok() {
            let rest = forced(&ahead);
            let mut letters = rest.iter().take_while(|byte| byte.is_ascii_alphabetic());
            letters.try_for_each(|&letter| out.write_char(letter.into()))?;
            // `help` and `halt` share an `h`, which is no word by itself.
            if rest.is_empty() && ahead.finish().is_err() {
                out.write_str("...")?;
            }
        }
    }
    Ok(())
}
