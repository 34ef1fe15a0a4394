//! Textbook languages, each against a plain predicate on all short strings.

use crate::support::{strings, verdict};
use cfg_runtime::{Grammar, cfg_grammar};

#[track_caller]
fn assert_language<G: Grammar>(inputs: &[String], is_sentence: impl Fn(&str) -> bool) {
    let mut sentences = 0;
    for input in inputs {
        let expected = is_sentence(input);
        assert_eq!(verdict(G::check(input)), expected, "{input:?}");
        sentences += usize::from(expected);
    }
    assert!(0 < sentences && sentences < inputs.len());
}

/// `(m, n)` if `input` is `m` times `a` and then `n` times `b`.
fn runs(input: &str) -> Option<(usize, usize)> {
    let rest = input.trim_start_matches('a');
    (!rest.contains('a')).then_some((input.len() - rest.len(), rest.len()))
}

#[test]
fn a_run_of_a_then_a_run_of_b() {
    cfg_grammar! {
        grammar as_many { S -> "a" S "b" | ""; }
        grammar twice { S -> "aa" S "b" | ""; }
        grammar more { S -> A T; T -> "a" T "b" | ""; A -> A "a" | "a"; }
    }
    let inputs = strings("ab", 12);
    assert_language::<as_many::Grammar>(&inputs, |it| runs(it).is_some_and(|(m, n)| m == n));
    assert_language::<twice::Grammar>(&inputs, |it| runs(it).is_some_and(|(m, n)| m == 2 * n));
    assert_language::<more::Grammar>(&inputs, |it| runs(it).is_some_and(|(m, n)| m > n));
}

#[test]
fn as_many_a_as_b_in_any_order() {
    cfg_grammar! { grammar equal { S -> "a" S "b" | "b" S "a" | S S | ""; } }
    assert_language::<equal::Grammar>(&strings("ab", 12), |input| {
        input.matches('a').count() * 2 == input.len()
    });
}

#[test]
fn balanced_brackets() {
    cfg_grammar! { grammar balanced { S -> "a" S "b" | S S | ""; } }
    assert_language::<balanced::Grammar>(&strings("ab", 12), |input| {
        let step = |depth: u8, byte| depth.checked_add_signed(if byte == b'a' { 1 } else { -1 });
        input.bytes().try_fold(0, step) == Some(0)
    });
}

#[test]
fn as_many_zeros_before_a_mark_as_ones_after_it() {
    cfg_grammar! { grammar marked { A -> "0" A "1" | B; B -> "#"; } }
    assert_language::<marked::Grammar>(&strings("01#", 9), |input| {
        let half = input.len() / 2;
        input == format!("{}#{}", "0".repeat(half), "1".repeat(half))
    });
}

#[test]
fn eight_by_doubling() {
    cfg_grammar! { grammar eight { S -> A A; A -> B B; B -> C C; C -> "a"; } }
    assert_language::<eight::Grammar>(&strings("ab", 10), |input| input == "aaaaaaaa");
}

#[test]
fn an_a_sixth_from_the_end() {
    cfg_grammar! { grammar sixth { S -> ['a' | 'b']* "a" ['a' | 'b']{5}; } }
    assert_language::<sixth::Grammar>(&strings("ab", 12), |input| {
        input.bytes().nth_back(5) == Some(b'a')
    });
}

#[test]
fn sums_and_products_without_precedence() {
    cfg_grammar! { grammar formula { S -> S "*" S | S "+" S | "x" | "y" | "z"; } }
    assert_language::<formula::Grammar>(&strings("xyz+*", 7), |input| {
        input.split(['+', '*']).all(|operand| operand.len() == 1)
    });
    let mut parser = formula::Parser::<1024>::new();
    assert!(parser.parse("x+y*z").unwrap().is_ambiguous());
    assert!(!parser.parse("x+y").unwrap().is_ambiguous());
}

#[test]
fn three_words_of_english() {
    cfg_grammar! {
        grammar english {
            sentence -> article " " noun " " verb;
            article  -> "a" | "the";
            noun     -> "boy" | "girl" | "cat";
            verb     -> "touches" | "likes" | "sees";
        }
    }
    const WORDS: [&str; 8] = ["a", "the", "boy", "girl", "cat", "touches", "likes", "sees"];
    let phrase = |digits: &String| {
        let words = digits.bytes().map(|digit| WORDS[usize::from(digit - b'0')]);
        words.collect::<Vec<_>>().join(" ")
    };
    let phrases: Vec<_> = strings("01234567", 5).iter().map(phrase).collect();
    assert_language::<english::Grammar>(&phrases, |input| {
        matches!(
            input.split(' ').collect::<Vec<_>>()[..],
            [
                "a" | "the",
                "boy" | "girl" | "cat",
                "touches" | "likes" | "sees"
            ]
        )
    });
}
