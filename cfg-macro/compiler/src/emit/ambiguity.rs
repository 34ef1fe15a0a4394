//! Warns of an input with two trees.

use super::Module;
use crate::plan::ambiguity::{self, Finding, Work};
use crate::syntax::Diagnostic;

/// The lines of each tree that are shown.
const MOST_LINES: usize = 24;

/// Only a grammar with types, `#[skip]` or tokens is searched. In any other, ambiguity is often meant.
pub fn warning(module: &Module) -> Option<Diagnostic> {
    let reading = module.reading;
    let (written, semantics) = (&reading.grammar, &reading.semantics);
    let has_tokens = written.skip.is_some() || written.rules.iter().any(|rule| rule.token);
    if !(semantics.has_types() || has_tokens) || semantics.is_stub {
        return None;
    }
    let Finding::Ambiguous(example) = ambiguity::find(written, semantics, Work::BRIEF) else {
        return None;
    };
    let rule = example.rule();
    let [first, second] = example.outlines(written).map(|outline| {
        let cut = outline.lines().nth(MOST_LINES).map(|_| "…");
        let lines = outline.lines().take(MOST_LINES).chain(cut);
        lines
            .flat_map(|line| ["  ", line, "\n"])
            .collect::<String>()
    });
    let message = format!(
        "rule `{}` is ambiguous: the input {} has two trees\n{first}and\n{second}\
         if that is meant, put `#[allow(deprecated)]` on the grammar",
        written[rule].name,
        example.quoted_input(),
    );
    Some(Diagnostic::warning(reading.places[rule.0].clone(), message))
}
