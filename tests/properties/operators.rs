//! Operators, tokens, keywords and skipping against a reference that decides spans directly.

mod climbing;
mod node;
mod outside;
mod random;
mod spans;

use crate::compare::Subject;
use crate::seeds::{Report, effort, seeds};
use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::rewrite::{self, Trailing};
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_tool::engine::{self, Budget, Checker, Spans, TreeBuilder};
use cfg_tool::forest;
use cfg_tool::sentences::Generator;
use fastrand::Rng;
use node::{Node, Placed};
use random::Sample;
use spans::Reference;
use std::collections::BTreeSet;
use std::ops::Range;

/// Every string over `a`, `b` and a blank of up to `len` bytes.
fn short_strings(len: u32) -> Vec<Vec<u8>> {
    let blank = |byte: u8| if byte == b'c' { b' ' } else { byte };
    let strings = crate::short_strings(len).into_iter();
    (strings.map(|it| it.into_iter().map(blank).collect())).collect()
}

/// Calls `test` with random grammars, their plain forms, and short strings and longer sentences.
fn for_samples(usual: Range<u64>, len: u32, mut test: impl FnMut(&Sample, &Grammar, &[Vec<u8>])) {
    let mut tested = 0;
    for seed in seeds(usual.clone()) {
        let mut rng = Rng::with_seed(seed);
        let sample = Sample::new(&mut rng);
        let _report = Report(seed, &sample.text);
        let mut inputs = short_strings(len);
        match rewrite::plain(&sample.grammar, Trailing::Skipped) {
            // The few that come out huge would take most of the time.
            Ok(plain) if plain.rules.len() > 150 => {}
            Ok(plain) => {
                let Some(generator) = Generator::new(&plain, ByteSet::ALL) else {
                    continue;
                };
                inputs.extend([5, 6, 7, 9].map(|len| generator.sentence(&mut rng, len)));
                test(&sample, &plain, &inputs);
                tested += 1;
            }
            Err(refusal) if refusal.message.contains("language is empty") => {
                let accepts = |input: &Vec<u8>| Reference::spans(&sample, input).accepts();
                assert_eq!(inputs.into_iter().find(accepts), None);
            }
            Err(refusal) => {
                let excuses = ["too large", "skipped text counts too"];
                let is_excused = excuses.iter().any(|it| refusal.message.contains(it));
                assert!(is_excused, "{}", refusal.message);
            }
        }
    }
    assert!(tested * 2 >= seeds(usual).count(), "few were compiled");
}

/// The plain grammar has the reference's language, and Earley's offsets and expected sets for it.
fn compare_checks(seeds: Range<u64>) {
    for_samples(seeds, 4, |sample, plain, inputs| {
        let checker = Checker::new(plain, Budget::NORMAL).unwrap();
        let mut sentences = Vec::new();
        for input in inputs {
            let accepts = Reference::spans(sample, input).accepts();
            let verdict = checker.check(input, 64);
            assert_eq!(verdict.is_ok(), accepts, "\"{}\"", input.escape_ascii());
            sentences.extend(accepts.then_some(input));
        }
        for input in inputs {
            let Err(error) = checker.check(input, 64) else {
                continue;
            };
            let taken = &input[..error.offset()];
            let mut next = (sentences.iter()).filter_map(|it| it.strip_prefix(taken)?.first());
            assert!(next.all(|&byte| error.expected().contains(byte)), "{error}");
        }
        let subject = Subject::new(plain).unwrap();
        subject.compare_checks(&short_strings(3), &[16]);
    });
}

fn compare_trees(seeds: Range<u64>) {
    let (mut compared, mut ambiguous) = (0, 0);
    for_samples(seeds, 3, |sample, plain, inputs| {
        let builder = TreeBuilder::new(plain, Budget::NORMAL).unwrap();
        for input in inputs {
            let all = Reference::trees(sample, input).unwrap_or_default();
            let Some(preferred) = all.iter().min_by_key(|tree| tree.rank()) else {
                continue;
            };
            let text = input.escape_ascii();
            let expected: BTreeSet<_> = all.iter().map(Node::preorder).collect();
            let listed = forest::trees(plain, input, expected.len() + 1).unwrap();
            let listed: BTreeSet<_> = listed.iter().map(|nodes| preorder(nodes)).collect();
            let picked = builder.parse(input, 1 << 16, 64).unwrap();
            if sample.has_levels {
                assert!(listed.is_subset(&expected), "\"{text}\"");
                assert!(listed.contains(&preorder(&picked.nodes)), "\"{text}\"");
                continue;
            }
            assert_eq!(listed, expected, "\"{text}\"");
            assert_eq!(picked.is_ambiguous, all.len() > 1, "\"{text}\"");
            if !sample.may_loop() {
                assert_eq!(preorder(&picked.nodes), preferred.preorder(), "\"{text}\"");
            }
            compared += 1;
            ambiguous += usize::from(picked.is_ambiguous);
        }
    });
    assert!(ambiguous * 50 > compared, "{ambiguous} of {compared}");
}

fn preorder(nodes: &[engine::Node]) -> Vec<Placed> {
    let place = |it: &engine::Node| (it.rule.0, it.span.start, it.span.end, it.depth);
    nodes.iter().map(place).collect()
}

#[test]
fn verdicts_offsets_and_expected_sets_are_the_references() {
    compare_checks(0..effort(25, 250));
    // An unused layer inside a token has literals that are no keywords.
    compare_checks(388..389);
}

#[test]
fn trees_are_the_references() {
    compare_trees(0..effort(20, 150));
}

#[test]
fn a_shown_rule_derives_in_the_span_table_what_it_would_alone() {
    for_samples(0..50, 0, |sample, plain, inputs| {
        let mut table = Spans::new(plain, Budget::NORMAL).unwrap();
        let input = &inputs[1][..inputs[1].len().min(6)];
        table.fill(input);
        for end in 0..=input.len() {
            for start in 0..=end {
                let reference = Reference::spans(sample, &input[start..end]);
                for RuleId(rule) in sample.grammar.shown() {
                    assert_eq!(
                        table.derives(RuleId(rule), start..end),
                        reference.derives_alone(rule),
                        "r{rule} on \"{}\"",
                        input[start..end].escape_ascii()
                    );
                }
            }
        }
    });
}

#[test]
fn without_trailing_blanks_a_sentence_ends_with_its_last_token() {
    for_samples(0..50, 3, |sample, _, inputs| {
        let Ok(plain) = rewrite::plain(&sample.grammar, Trailing::Nothing) else {
            return;
        };
        let checker = Checker::new(&plain, Budget::NORMAL).unwrap();
        for input in inputs {
            let accepts = Reference::spans(sample, input).accepts_without_trailing_blanks();
            let verdict = checker.check(input, 64);
            assert_eq!(verdict.is_ok(), accepts, "\"{}\"", input.escape_ascii());
        }
    });
}
