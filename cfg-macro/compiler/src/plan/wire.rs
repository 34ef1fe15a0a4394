//! What `prefix` and `Frames` need beyond the tables of `check`.

use crate::grammar::Grammar;
use crate::grammar::rewrite::{self, Refusal, Trailing};

/// The plain grammar for prefixes and frames, unless it is that of `check`. They skip nothing after a
/// sentence, so that a line is delivered at its line end.
pub fn grammar(written: &Grammar) -> Result<Option<Grammar>, Refusal> {
    (written.skip)
        .map(|_| rewrite::plain(written, Trailing::Nothing))
        .transpose()
}

/// The text of `#[resync]` as the runtime takes it: empty if there is none.
pub fn resync(attribute: Option<&[u8]>) -> Result<&[u8], Refusal> {
    const MOST_BYTES: usize = u8::MAX as usize;
    match attribute.unwrap_or_default() {
        text if text.len() <= MOST_BYTES => Ok(text),
        _ => Err(format!("the text of `#[resync]` can have at most {MOST_BYTES} bytes").into()),
    }
}
