//! Warns of an input with two trees.

use super::Module;
use crate::plan::ambiguity::{self, Finding, Work};
use crate::plan::trees::Trees;
use crate::syntax::Diagnostic;

/// The lines of each tree that are shown.
const MOST_LINES: usize = 24;

/// Only a grammar with types, `#[skip]` or tokens is searched. In any other, ambiguity is often meant.
pub fn warning(module: &Module) -> Option<Diagnostic> {
    let reading = module.reading;
    let (written, semantics) = (&reading.grammar, &reading.semantics);
    let has_tokens = written.skip.is_some() || written.rules.iter().any(|rule| rule.token);
    let is_silenced = module.declaration.attributes.allows_warnings || semantics.is_stub;
    if !(semantics.has_types() || has_tokens) || is_silenced {
        return None;
    }
    // The trees know nothing of hidden typed rules, or of alternatives.
    if !semantics.has_types() && module.trees().as_ref().is_ok_and(Trees::is_unambiguous) {
        return None;
    }
    let Finding::Ambiguous(example) = ambiguity::find(written, semantics, Work::BRIEF) else {
        return None;
    };
    let rule = example.rule();
    if semantics.allowed.contains(&rule) {
        return None;
    }
    let [first, second] = example.outlines(written).map(|outline| {
        let cut = outline.lines().nth(MOST_LINES).map(|_| "…");
        let lines = outline.lines().take(MOST_LINES).chain(cut);
        lines
            .flat_map(|line| ["  ", line, "\n"])
            .collect::<String>()
    });
    let message = format!(
        "rule `{}` is ambiguous: the input {} has two trees\n{first}and\n{second}\
         if that is meant, put `#[allow(deprecated)]` on the rule or the grammar",
        written[rule].name,
        example.quoted_input(),
    );
    Some(Diagnostic::warning(reading.places[rule.0].clone(), message))
}
