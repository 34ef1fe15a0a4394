//! Completions under `!`, `&` and `-`, against a list of every sentence.

use super::{Completions, in_words, literal};
use crate::random::Style;
use crate::reference::Bnf;
use crate::reference::earley::Earley;
use crate::{for_grammars, short_strings};
use cfg_compiler::syntax::inline;
use cfg_tool::engine::Budget;
use cfg_tool::engine::words::Reporter;
use std::collections::BTreeMap;

const WORDS: [&str; 4] = ["\"a\"", "\"ab\"", "\"bc\"", "\"c\""];
const LONGEST: usize = 5;
const FILTER: &str = r#"& any{0,5} - any* "cc" any*; any -> ['a'..='c'];"#;

/// The completions of each prefix of a sentence that passes the filter.
fn reference(bnf: &Bnf) -> BTreeMap<Vec<u8>, Completions> {
    let mut found = BTreeMap::<_, Completions>::new();
    let mut earley = Earley::new(bnf);
    let mut pending = vec![Vec::new()];
    while let Some(letters) = pending.pop() {
        let word = |letter: &u8| literal(WORDS[usize::from(letter - b'A')]).unwrap();
        let text: String = letters.iter().map(word).collect();
        if text.len() > LONGEST || text.starts_with("aba") || text.contains("cc") {
            continue;
        }
        let state = earley.prefixes(&letters).pop().unwrap();
        pending.extend(
            state
                .expected
                .iter()
                .map(|&next| [&letters[..], &[next]].concat()),
        );
        let mut start = 0;
        for word in letters.iter().map(word).filter(|_| state.is_sentence) {
            for end in start..start + word.len() {
                let completions = found.entry(text[..end].into()).or_default();
                completions.insert((start, word.to_owned(), true));
            }
            start += word.len();
        }
    }
    found
}

#[test]
fn completions_are_exact_under_operators() {
    let prefixes = short_strings(4);
    let mut compared = 0;
    for style in [Style::SMALL, Style::FLAT] {
        for_grammars(40, style, |subject, rng| {
            let (shape, rules) = in_words(subject.grammar, &WORDS, rng);
            let expected = reference(&Bnf::new(&shape));
            if expected.is_empty() {
                return;
            }
            let text = format!("top -> !\"aba\" r{} {FILTER}\n{rules}", shape.start.0);
            let reading = inline::read(&text);
            let reporter =
                Reporter::new(&reading.grammar, &reading.semantics, 32, Budget::NORMAL).unwrap();
            for prefix in prefixes.iter().filter(|_| reporter.has_words()) {
                let words = reporter.completions(prefix).into_iter();
                let found: Completions = words
                    .map(|it| (it.start(), it.to_string(), it.is_literal()))
                    .collect();
                let expected = expected.get(prefix).cloned().unwrap_or_default();
                assert_eq!(
                    found,
                    expected,
                    "after {} in\n{text}",
                    prefix.escape_ascii()
                );
                compared += expected.len();
            }
        });
    }
    assert!(compared > 0);
}
