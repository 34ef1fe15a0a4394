//! Completions against a reference that tries every way to cut the prefix into words.

mod filtered;

use crate::compare::BUDGETS;
use crate::for_grammars;
use crate::random::{self, Style};
use crate::reference::Bnf;
use crate::reference::earley::Earley;
use crate::seeds::effort;
use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::{Expr, Grammar};
use cfg_compiler::syntax::inline;
use cfg_tool::engine::words::Reporter;
use cfg_tool::engine::{Budget, Checker};
use fastrand::Rng;
use std::collections::BTreeSet;

/// The words that random grammars are made of.
struct Lexicon {
    /// Literals in quotes, and names of `rules`.
    words: &'static [&'static str],
    rules: &'static str,
    alphabet: &'static [u8],
    /// Whether blanks are skipped, words take their longest match, and keywords are reserved.
    is_spaced: bool,
}

const TIGHT: Lexicon = Lexicon {
    words: &[
        "\"a\"", "\"ab\"", "\"aba\"", "\"b\"i", "\"1\"", "name", "number", "text",
    ],
    // `text` holds every byte, so the escape byte needs a stand-in.
    rules: "pub name -> ['a'..='b']+; pub number -> ['0'..='1']+; pub text -> '<' [^ b'>']* '>';",
    alphabet: b"abB1<>\0",
    is_spaced: false,
};

const SPACED: Lexicon = Lexicon {
    words: &["\"a\"", "\"ab\"", "\"+\"", "\"++\"", "name", "number"],
    rules: "#[word] name -> ['a'..='b']+; #[token] number -> ['0'..='1']+; blank -> ' ';",
    alphabet: b"ab1+  \0",
    is_spaced: true,
};

fn literal(word: &str) -> Option<&str> {
    word.split('"').nth(1)
}

/// Whether `text` is a match of `word`, and whether it begins a longer one.
fn compare(word: &str, text: &[u8]) -> (bool, bool) {
    if let Some(literal) = literal(word) {
        let text = if word.ends_with('i') {
            text.to_ascii_lowercase()
        } else {
            text.to_vec()
        };
        let begins = literal.as_bytes().starts_with(&text);
        return (
            literal.as_bytes() == text,
            begins && text.len() < literal.len(),
        );
    }
    let run = |class: &[u8]| text.iter().all(|byte| class.contains(byte));
    match (word, text) {
        (_, []) => (false, true),
        ("name", _) => (run(b"ab"), run(b"ab")),
        ("number", _) => (run(b"01"), run(b"01")),
        (_, [b'<', inside @ .., b'>']) => (!inside.contains(&b'>'), false),
        (_, [first, inside @ ..]) => (false, *first == b'<' && !inside.contains(&b'>')),
    }
}

/// The characters that a word is a run of, if it may not touch another such word.
fn glue(word: &str) -> Option<&'static str> {
    match word {
        "name" | "\"a\"" | "\"ab\"" => Some("letters"),
        "number" => Some("digits"),
        _ => None,
    }
}

type Completions = BTreeSet<(usize, String, bool)>;

struct Reference<'a> {
    lexicon: &'a Lexicon,
    /// Over the letters from `A`, which stand for the lexicon's words.
    bnf: Bnf,
    keywords: Vec<&'static str>,
}

impl Reference<'_> {
    fn completions(&self, prefix: &[u8]) -> Completions {
        let mut found = Completions::new();
        let mut earley = Earley::new(&self.bnf);
        let mut pending = vec![(0, Vec::new(), None)];
        while let Some((start, letters, touching)) = pending.pop() {
            if self.lexicon.is_spaced && prefix.get(start) == Some(&b' ') {
                pending.push((start + 1, letters, None));
                continue;
            }
            for letter in earley.prefixes(&letters).pop().unwrap().expected {
                let word = self.lexicon.words[usize::from(letter - b'A')];
                let glue = glue(word).filter(|_| self.lexicon.is_spaced);
                if glue.is_some() && glue == touching {
                    continue;
                }
                if compare(word, &prefix[start..]).1 {
                    let shown = literal(word).unwrap_or(word).to_owned();
                    found.insert((start, shown, literal(word).is_some()));
                }
                for end in start + 1..=prefix.len() {
                    let text = &prefix[start..end];
                    let is_keyword = self.keywords.iter().any(|it| compare(it, text).0);
                    if compare(word, text).0 && !(word == "name" && is_keyword) {
                        pending.push((end, [&letters[..], &[letter]].concat(), glue));
                    }
                }
            }
        }
        found
    }
}

fn choose_words(expr: &mut Expr, words: usize, rng: &mut Rng) {
    if let Expr::Bytes(bytes) = expr {
        *bytes = ByteSet::single(b'A' + rng.u8(..words as u8));
    }
    (expr.parts_mut().iter_mut()).for_each(|part| choose_words(part, words, rng));
}

/// `shape` over letters that stand for random `words`, and its rules with those words.
fn in_words(shape: &Grammar, words: &[&str], rng: &mut Rng) -> (Grammar, String) {
    let mut shape = shape.clone();
    for rule in &mut shape.rules {
        rule.public = false;
        choose_words(&mut rule.body, words.len(), rng);
    }
    let spelled = random::spell(&shape);
    let mut rules = spelled.split_once("start: ").unwrap().0.to_owned();
    for (word, letter) in words.iter().zip('A'..) {
        rules = rules.replace(&format!("'{letter}'"), word);
    }
    (shape, rules)
}

/// Gives how many completions were compared, or `None` if the words are over budget.
fn compare_completions(shape: &Grammar, lexicon: &Lexicon, rng: &mut Rng) -> Option<usize> {
    let (shape, rules) = in_words(shape, lexicon.words, rng);
    let mut text = format!("top -> r{};\n{rules}", shape.start.0);
    let is_keyword =
        |word: &&str| lexicon.is_spaced && literal(word).is_some() && text.contains(word);
    let reference = Reference {
        lexicon,
        bnf: Bnf::new(&shape),
        keywords: lexicon.words.iter().copied().filter(is_keyword).collect(),
    };
    text += lexicon.rules;
    let reading = match lexicon.is_spaced {
        true => inline::read_skipping(&text, "blank"),
        false => inline::read(&text),
    };
    let reporter =
        |budget| Reporter::new(&reading.grammar, &reading.semantics, 32, budget).unwrap();
    let mut reporters = Vec::from(BUDGETS.map(reporter));
    if !reporters[0].has_words() {
        return reference.completions(b"").is_empty().then_some(0);
    }
    reporters.retain(Reporter::has_words);
    let checker = Checker::new(&reading.into_grammar().unwrap(), Budget::NORMAL).unwrap();

    let mut compared = 0;
    for _ in 0..6 {
        let mut prefix = Vec::new();
        for _ in 0..7 {
            let expected = reference.completions(&prefix);
            let shown = prefix.escape_ascii();
            for reporter in &reporters {
                let completions = reporter.completions(&prefix);
                let found = completions
                    .iter()
                    .map(|it| (it.start(), it.to_string(), it.is_literal()));
                assert_eq!(
                    found.collect::<Completions>(),
                    expected,
                    "after {shown} in\n{text}"
                );
                assert_eq!(
                    completions.len(),
                    expected.len(),
                    "after {shown} in\n{text}"
                );
            }
            compared += expected.len();
            if let Err(error) = checker.check(&prefix, 32) {
                let report = reporters[0].report(&prefix, &error);
                let is_listed = |word: &(_, String, _)| report.contains(&word.1);
                assert!(expected.iter().all(is_listed), "{report}");
            }
            let mut recognizer = checker.recognizer(32);
            _ = recognizer.feed(&prefix);
            let next = recognizer.expected();
            let viable: Vec<u8> = lexicon
                .alphabet
                .iter()
                .copied()
                .filter(|&it| next.contains(it))
                .collect();
            let byte = rng.choice(viable).filter(|_| rng.u8(..12) > 0);
            prefix.extend(byte.or_else(|| rng.choice(lexicon.alphabet).copied()));
        }
    }
    Some(compared)
}

fn compare_many(count: u64) {
    for lexicon in [TIGHT, SPACED] {
        let (mut compared, mut over_budget) = (0, 0);
        for style in [Style::SMALL, Style::NESTING, Style::FLAT] {
            for_grammars(count, style, |subject, rng| {
                match compare_completions(subject.grammar, &lexicon, rng) {
                    Some(completions) => compared += completions,
                    None => over_budget += 1,
                }
            });
        }
        assert!(compared > 20 * count as usize, "only {compared}");
        assert!(over_budget <= count / 5, "{over_budget} over budget");
    }
}

#[test]
fn completions_are_exact() {
    compare_many(effort(10, 60));
}
