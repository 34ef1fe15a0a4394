//! `#[ram(N)]`, through the macro. The property tests try every size on random grammars, and
//! tests/corpus has whole RFC grammars in 4 KB.

use crate::support::{fault, in_corpus, nested, strings, verdict};
use cfg_compiler::plan::memory::least_ram;
use cfg_compiler::syntax::abnf::{self, Argument, Options};
use cfg_compiler::syntax::inline;
use cfg_runtime::{ErrorKind, Grammar, Recognizer, cfg_grammar};
use cfg_tool::engine::{Budget, Checker, Limit};

/// Declares a grammar with `#[ram]`, and a function for the tool's view of it.
macro_rules! with_ram {
    ($($name:ident $bytes:literal $rules:tt)*) => {$(
        cfg_grammar! { #[ram($bytes)] grammar $name $rules }

        fn $name() -> (Checker, usize) {
            let rules = stringify!($rules).trim_matches(['{', '}']);
            let grammar = inline::read(rules).into_grammar().unwrap();
            (Checker::new(&grammar, Budget::NORMAL).unwrap(), $bytes)
        }
    )*};
}

with_ram! {
    flat 1000 { s -> ['a'..='z']+ "=" ['0'..='9']+; }
    small_stack 64 { s -> ("[" s "]")*; }
    large_stack 1001 { s -> ("[" s "]")*; }
    small_chart 200 { s -> s s | "a" s "b" | "b" s "a" | ""; }
    large_chart 4096 { s -> s s | "a" s "b" | "b" s "a" | ""; }
    palindromes 1024 { s -> "a" s "a" | "b" s "b" | "c" | "x" t; t -> "x" t "y" | "x" "z"* t "z" | "y"; }
}

#[track_caller]
fn assert_sizes<G: Grammar>((checker, bytes): (Checker, usize)) {
    let memory = checker.memory(Limit::Ram(bytes));
    assert_eq!(size_of::<Recognizer<G>>(), G::RAM_BYTES);
    assert_eq!(memory.ram_bytes(size_of::<usize>()), G::RAM_BYTES);
    assert!(G::RAM_BYTES + memory.scratch_bytes() <= bytes);
    if checker.nests() {
        assert!(memory.ram_attribute() + 12 > bytes, "RAM goes unused");
    }
}

#[test]
fn the_recognizer_and_its_scratch_fit_and_the_tool_knows_their_sizes() {
    assert_sizes::<flat::Grammar>(flat());
    assert_sizes::<small_stack::Grammar>(small_stack());
    assert_sizes::<large_stack::Grammar>(large_stack());
    assert_sizes::<small_chart::Grammar>(small_chart());
    assert_sizes::<large_chart::Grammar>(large_chart());
    assert_sizes::<palindromes::Grammar>(palindromes());
}

#[test]
fn a_grammar_that_does_not_nest_takes_only_what_it_needs() {
    const { assert!(flat::RAM_BYTES <= 32) };
    assert!(verdict(flat::check("a".repeat(10_000) + "=1")));
}

#[test]
fn a_stack_is_as_deep_as_the_ram_allows() {
    assert!(verdict(small_stack::check(nested("[", "", "]", 32))));
    let too_deep = fault(small_stack::check(nested("[", "", "]", 64)));
    assert_eq!(too_deep.0, ErrorKind::Capacity);
    assert!(verdict(large_stack::check(nested("[", "", "]", 960))));
}

#[test]
fn input_of_up_to_capacity_bytes_still_gets_a_verdict() {
    fn is_balanced(input: &str) -> bool {
        2 * input.matches('a').count() == input.len()
    }
    const { assert!(small_chart::CAPACITY > 0 && small_chart::CAPACITY < 8) };
    for input in strings("ab", small_chart::CAPACITY) {
        assert_eq!(verdict(small_chart::check(&input)), is_balanced(&input));
    }
    assert_eq!(
        [flat::CAPACITY, large_stack::CAPACITY, large_chart::CAPACITY],
        [64; 3]
    );
    assert!(!verdict(small_stack::check(
        "[".repeat(small_stack::CAPACITY)
    )));
}

#[test]
fn running_out_is_no_verdict_and_tells_what_may_come() {
    for input in ["ab".repeat(60), "ab".repeat(60) + "c"] {
        let error = small_chart::check(&input).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Capacity);
        assert!(error.expected().iter().eq(*b"ab"));
        assert_eq!(verdict(large_chart::check(&input)), input.len() == 120);
    }
}

#[test]
fn a_deep_stack_moves_into_the_pool_and_comes_back() {
    for depth in 0..60 {
        let half: String = "abb".chars().cycle().take(depth).collect();
        let back: String = half.chars().rev().collect();
        assert!(verdict(palindromes::check(format!("{half}xxyy{back}"))));
        let spoilt = format!("{half}xxyy{back}a");
        let at_end = (ErrorKind::UnexpectedByte, spoilt.len() - 1);
        assert_eq!(fault(palindromes::check(&spoilt)), at_end);
    }
}

#[test]
fn memory_is_used_again_so_it_bounds_what_is_open_and_not_the_length() {
    cfg_grammar! {
        #[ram(256)]
        grammar records { log -> (s ";")*; s -> s s | "a" s "b" | "b" s "a" | ""; }
    }
    let mut recognizer = records::Recognizer::new();
    for _ in 0..1000 {
        recognizer.feed(b"abbaab;").unwrap();
    }
    let copy = recognizer.clone();
    assert_eq!(fault(recognizer.feed(&[b'a'; 100])).0, ErrorKind::Capacity);
    assert_eq!(copy.finish(), Ok(()));
    recognizer.reset();
    assert_eq!(recognizer.feed(b"ba;").and(recognizer.finish()), Ok(()));
}

#[test]
fn trees_and_their_errors_work_as_with_a_capacity() {
    let mut parser = large_chart::Parser::<4096>::new();
    assert_eq!(parser.parse(b"abba").unwrap().root().span(), 0..4);
    assert_eq!(fault(parser.parse(b"abbc")), (ErrorKind::UnexpectedByte, 3));
}

#[test]
fn the_macro_takes_the_least_ram_and_refuses_less() {
    let cases = [
        (flat().0, r#"s -> ['a'..='z']+ "=" ['0'..='9']+;"#),
        (small_stack().0, r#"s -> ("[" s "]")*;"#),
        (small_chart().0, r#"s -> s s | "a" s "b" | "b" s "a" | "";"#),
    ];
    for (checker, rules) in cases {
        let expand = |bytes: usize| {
            let invocation = format!("runtime; #[ram({bytes})] grammar g {{ {rules} }}");
            cfg_compiler::expand(invocation.parse().unwrap()).to_string()
        };
        let least = least_ram(checker.table());
        assert!(!expand(least).contains("compile_error"));
        let refusal = expand(least - 1);
        assert_eq!(refusal.matches("compile_error").count(), 1);
        assert!(refusal.contains(&format!("needs at least {least} bytes")));
        assert!(
            refusal.contains("pub fn check"),
            "one mistake gives one error"
        );
    }
}

fn published(files: &[&str], start: &str) -> Checker {
    let path = |file| {
        in_corpus(&format!("abnf/{file}.abnf"))
            .display()
            .to_string()
    };
    let paths: Vec<Argument> = files.iter().map(|it| path(it).as_str().into()).collect();
    let options = Options {
        start: Some(start.into()),
        ..Options::default()
    };
    let reading = abnf::read_files(".".as_ref(), &paths, &options);
    Checker::new(&reading.into_grammar().unwrap(), Budget::NORMAL).unwrap()
}

#[test]
#[ignore = "reads the corpus"]
fn their_sizes_at_the_default_capacity_do_not_grow() {
    let subjects: [(&[&str], _, _, _); 3] = [
        (&["cddl"], "cddl", 59_209, 38_376),
        (&["email"], "message", 48_373, 13_080),
        (&["sip", "tel"], "SIP-message", 47_728, 86_968),
    ];
    for (files, start, most_table_bytes, most_ram_bytes) in subjects {
        let checker = published(files, start);
        let sizes = (
            checker.table_bytes(),
            checker.ram_bytes_with(64, size_of::<u64>()),
        );
        assert!(
            sizes.0 <= most_table_bytes && sizes.1 <= most_ram_bytes,
            "{start}: {sizes:?}"
        );
    }
}
