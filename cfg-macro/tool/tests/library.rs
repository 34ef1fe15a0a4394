//! The textbook's steps, the generator and the list of trees, on random grammars.

use cfg_compiler::grammar::Grammar;
use cfg_compiler::grammar::analysis;
use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::syntax::inline;
use cfg_tool::engine::{Budget, Checker, TreeBuilder};
use cfg_tool::productions::{Productions, Symbol};
use cfg_tool::sentences::Generator;
use cfg_tool::{forest, textbook};
use fastrand::Rng;

fn grammar(text: &str) -> Grammar {
    inline::read(text).into_grammar().unwrap()
}

fn random_body(rng: &mut Rng, depth: usize) -> String {
    let mut part = || random_body(&mut rng.fork(), depth + 1);
    let (one, other) = if depth < 3 {
        (part(), part())
    } else {
        Default::default()
    };
    let min = rng.u8(..4);
    match rng.u8(..if depth < 3 { 12 } else { 6 }) {
        leaf @ 0..6 => ["'a'", "'b'", "\"\"", "s", "t", "u"][usize::from(leaf)].to_owned(),
        6 | 7 => format!("{one} {other}"),
        8 | 9 => format!("({one} | {other})"),
        10 => format!("({one}){{{min},}}"),
        _ => format!("({one}){{{min},{}}}", min + rng.u8(..5)),
    }
}

/// Each with its text and its checker. None has an empty language.
fn random_grammars(count: u64) -> impl Iterator<Item = (String, Grammar, Checker)> {
    (0..count).filter_map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let rule = |head| format!("{head} -> {};", random_body(&mut rng, 0));
        let text = ["s", "s", "pub t", "t", "u"].map(rule).join(" ");
        let grammar = inline::read(&text).into_grammar().ok()?;
        let checker = Checker::new(&grammar, Budget::NORMAL).unwrap();
        Some((text, grammar, checker))
    })
}

fn short_strings() -> impl Iterator<Item = Vec<u8>> {
    let letter = |bits: u32, at: u32| b"ab"[(bits >> at & 1) as usize];
    (1_u32..64).map(move |bits| (0..bits.ilog2()).map(|at| letter(bits, at)).collect())
}

fn has_tree(grammar: &Grammar, input: &[u8]) -> bool {
    !forest::trees(grammar, input, 1).unwrap().is_empty()
}

#[test]
fn the_textbooks_steps_keep_the_language_and_end_in_normal_form() {
    for (text, grammar, checker) in random_grammars(100) {
        let mut plain = Productions::new(&grammar);
        for step in textbook::STEPS {
            (step.apply)(&mut plain).unwrap();
        }
        let start = Symbol::Rule(plain.start);
        let start_is_used = plain.iter().any(|(_, body)| body.contains(&start));
        for (rule, body) in plain.iter() {
            let is_normal = match body[..] {
                [] => rule == plain.start && !start_is_used,
                [Symbol::Bytes(_)] | [Symbol::Rule(_), Symbol::Rule(_)] => true,
                _ => false,
            };
            assert!(is_normal, "{text}\n{plain}");
        }
        let converted = plain.to_grammar();
        for input in short_strings() {
            let is_sentence = checker.check(&input, 64).is_ok();
            assert_eq!(
                has_tree(&converted, &input),
                is_sentence,
                "{text} {input:?}"
            );
        }
    }
}

#[test]
fn every_count_becomes_productions_with_one_derivation() {
    for (min, max) in (0..10).flat_map(|min| (min..20).map(move |max| (min, max))) {
        let plain = Productions::new(&grammar(&format!("s -> 'a'{{{min},{max}}};")));
        let mut all_shown = plain.to_grammar();
        all_shown
            .rules
            .iter_mut()
            .for_each(|rule| rule.public = true);
        for length in 0..22 {
            let trees = forest::trees(&all_shown, &vec![b'a'; length], 2).unwrap();
            assert_eq!(trees.len(), usize::from((min..=max).contains(&length)));
        }
    }
    let huge = Productions::new(&grammar("s -> 'a'{123_456_789,1_000_000_000};"));
    assert!(huge.nonterminal_count() < 150);
}

#[test]
fn generated_sentences_are_sentences() {
    let mut rng = Rng::with_seed(1);
    for (text, grammar, checker) in random_grammars(300) {
        let generator = Generator::new(&grammar, ByteSet::ALL).unwrap();
        let is_nullable = analysis::nullable(&grammar).contains(grammar.start);
        assert_eq!(generator.shortest_length() == 0, is_nullable, "{text}");
        for _ in 0..10 {
            let sentence = generator.sentence(&mut rng, 20);
            assert!(sentence.len() <= generator.shortest_length().max(20));
            assert_eq!(checker.check(&sentence, 1000), Ok(()), "{text}");
        }
    }
}

#[test]
fn a_billion_empty_rounds_do_not_stall_the_generator() {
    let grammar = grammar(r#"s -> ""{1_000_000_000} "a" | s;"#);
    let generator = Generator::new(&grammar, ByteSet::ALL).unwrap();
    assert_eq!(generator.sentence(&mut Rng::with_seed(0), 80), b"a");
}

#[test]
fn a_sum_has_a_catalan_number_of_trees() {
    let sums = grammar(r#"e -> e "+" e | "1";"#);
    for (pluses, catalan) in [1, 1, 2, 5, 14, 42, 132].into_iter().enumerate() {
        let input = format!("1{}", "+1".repeat(pluses));
        let count = |limit| forest::trees(&sums, input.as_bytes(), limit).unwrap().len();
        assert_eq!(count(1000), catalan);
        assert_eq!(count(10), catalan.min(10));
    }
}

#[test]
fn derivations_that_differ_only_in_hidden_rules_are_one_tree() {
    let hidden = grammar(r#"s -> e; e -> e e | e | one; pub one -> "1";"#);
    assert_eq!(forest::trees(&hidden, b"11111", 10).unwrap().len(), 1);
}

#[test]
fn the_list_of_trees_agrees_with_the_runtimes_parser() {
    for (text, grammar, _) in random_grammars(100) {
        let builder = TreeBuilder::new(&grammar, Budget::NORMAL).unwrap();
        for input in short_strings().take(15) {
            const LIMIT: usize = 8;
            let listed = forest::trees(&grammar, &input, LIMIT).unwrap();
            let Ok(picked) = builder.parse(&input, builder.slots_for(input.len()).min(1 << 16), 64)
            else {
                assert!(listed.is_empty(), "{text} {input:?}");
                continue;
            };
            assert_eq!(listed.len() > 1, picked.is_ambiguous, "{text} {input:?}");
            assert!(
                listed.len() == LIMIT || listed.contains(&picked.nodes),
                "{text} {input:?}"
            );
        }
    }
}
