//! The readers of both notations, called as a library.

mod abnf;
mod inline;
mod mutation;

use cfg_compiler::syntax::Reading;

/// Asserts that there is exactly one diagnostic, at `place`, that says `words`.
#[track_caller]
fn assert_reports(reading: Reading, place: &str, words: &str) {
    let found = &reading.diagnostics;
    assert_eq!(found.len(), 1, "wanted {words:?}, found:\n{found}");
    assert_eq!(found[0].place.to_string(), place, "{found}");
    assert!(found[0].message.contains(words), "{found}");
}
