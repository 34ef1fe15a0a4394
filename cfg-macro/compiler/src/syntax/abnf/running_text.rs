//! Tells a document that holds rules, such as a whole RFC, from a file of rules with mistakes.

use super::definition::File;
use super::lexer::{Kind, Token};
use crate::syntax::Diagnostic;
use std::collections::BTreeSet;

/// Fewer lines are likelier to be comments that lack their `;`.
const FEWEST_LINES: usize = 2;
/// Words on a line that name no rule.
const FEWEST_WORDS: usize = 3;

/// The one error for a file in which several lines are sentences, and no ABNF. `strays` are the
/// tokens that belong to no definition.
pub fn find(file: &File, strays: &[Token]) -> Option<Diagnostic> {
    let bodies = file.definitions.iter().flat_map(|each| &each.body);
    let invalid = bodies.filter(|token| matches!(token.kind, Kind::Invalid(_)));
    let mut faults: Vec<&Token> = strays.iter().chain(invalid).collect();
    faults.sort_by_key(|token| token.range.start);

    let names: BTreeSet<String> = (file.definitions.iter())
        .map(|each| file.text(&each.name).to_ascii_lowercase())
        .collect();
    let mut line_end = 0;
    let mut sentences = faults.into_iter().filter(|token| {
        if token.range.start < line_end {
            return false;
        }
        let line = file.line_of(token);
        line_end = line.end;
        is_sentence(&file.source().text[line], &names)
    });
    let first = sentences.next()?;
    sentences.nth(FEWEST_LINES - 2)?;
    let message = "this file holds running text, as a whole RFC does; \
                   the rules must be taken out of the prose, or the prose made comments with `;`";
    Some(file.error(first, message))
}

fn is_sentence(line: &str, names: &BTreeSet<String>) -> bool {
    let code = line.split(';').next().unwrap_or_default();
    let is_word = |word: &&str| {
        let word = word.trim_end_matches(['.', ',', ':']);
        !word.is_empty()
            && word.chars().all(char::is_alphabetic)
            && !names.contains(&word.to_ascii_lowercase())
    };
    let words = code.split_whitespace().filter(is_word).count();
    !code.contains('=') && words >= FEWEST_WORDS && 2 * words > code.split_whitespace().count()
}
