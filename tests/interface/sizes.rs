//! `cfg-tool` computes the sizes that the macro's types really have.

use cfg_compiler::plan::check::Check;
use cfg_compiler::syntax::inline;
use cfg_runtime::{Grammar, Recognizer};
use cfg_tool::engine::{Budget, Checker};

#[track_caller]
fn assert_same_sizes<G: Grammar>(rules: &str) {
    let grammar = inline::read(rules).into_grammar().unwrap();
    let checker = Checker::new(&grammar, Budget::NORMAL).unwrap();
    let ram_bytes = checker.ram_bytes_with(G::CAPACITY, size_of::<usize>());
    assert_eq!(ram_bytes, G::RAM_BYTES, "RAM at capacity {}", G::CAPACITY);
    assert_eq!(checker.table_bytes(), G::TABLE_BYTES);
    assert_same_errors::<G>(&checker);
}

/// A static table gives sets of classes where the tool gives sets of bytes.
fn assert_same_errors<G: Grammar>(checker: &Checker) {
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut ours, mut tools) = (Recognizer::<G>::new(), checker.recognizer(G::CAPACITY));
    for _ in 0..400 {
        assert!(ours.expected().iter().eq(tools.expected().iter()));
        assert_eq!(ours.finish(), tools.finish());
        let stray = rng.u8(..);
        assert_eq!(ours.clone().push(stray), tools.clone().push(stray));
        let byte = rng
            .choice(Vec::from_iter(ours.expected().iter()))
            .unwrap_or(0);
        let pushed = ours.push(byte);
        assert_eq!(pushed, tools.push(byte));
        if pushed.is_err() {
            ours.reset();
            tools.reset();
        }
    }
}

/// Keeps each case below of the kind that its name says, as the compiler gets better.
#[track_caller]
fn assert_kind(rules: &str, name: &str) {
    let grammar = inline::read(rules).into_grammar().unwrap();
    let table = Check::new(&grammar, Budget::NORMAL).unwrap().table;
    let codes = if table.wide { "wide" } else { "narrow" };
    let memory = match (table.calls.is_empty(), table.forks.is_empty()) {
        (true, _) => "no_nesting",
        (false, true) => "a_stack",
        (false, false) => "a_chart",
    };
    assert_eq!(format!("{codes}_codes_and_{memory}"), name);
}

macro_rules! same_sizes {
    ($name:ident $rules:tt) => {
        // The least capacity, one that needs padding, and both sides of a word of the chart.
        same_sizes!($name $rules at 1 5 32 33);
    };
    ($name:ident $rules:tt at $($capacity:literal)*) => {
        #[test]
        fn $name() {
            let rules = stringify!($rules).trim_matches(['{', '}']);
            assert_kind(rules, stringify!($name));
            $({
                cfg_runtime::cfg_grammar! { #[capacity($capacity)] grammar sized $rules }
                assert_same_sizes::<sized::Grammar>(rules);
            })*
        }
    };
}

same_sizes! { narrow_codes_and_no_nesting { s -> ['a'..='z']+ "=" ['0'..='9']{1,5}; } }
same_sizes! { narrow_codes_and_a_stack { s -> ("[" s "]" | "(" s ")")*; } }
same_sizes! { narrow_codes_and_a_chart { s -> s s | "a" s "b" | "b" s "a" | ""; } }
same_sizes! { wide_codes_and_no_nesting { s -> ("a"{15} "b"{5}){15}; } }
same_sizes! { wide_codes_and_a_stack { s -> "[" s "]" | ("a"{15} "b"{5}){15}; } }
same_sizes! { wide_codes_and_a_chart { s -> "x" s "x" | "" | ("a"{15} "b"{5}){15}; } }

#[test]
fn the_shared_grammars() {
    macro_rules! shared {
        ($($name:ident)*) => {$(
            let file = include_str!(concat!("../../examples/grammars/", stringify!($name), ".rs"));
            let (_, rest) = file.split_once(concat!(stringify!($name), " {")).unwrap();
            let (rules, _) = rest.split_once("\n    }").unwrap();
            assert_same_sizes::<cfg_suite::$name::Grammar>(rules);
        )*};
    }
    shared!(arithmetic console equal_counts json json_left json_rfc json_right nmea);
}

#[test]
fn registers_for_numbers_and_for_long_repetitions() {
    macro_rules! same {
        ($($rules:tt)*) => {$({
            cfg_runtime::cfg_grammar! { grammar sized $rules }
            assert_same_sizes::<sized::Grammar>(stringify!($rules).trim_matches(['{', '}']));
        })*};
    }
    same! {
        { s -> n:@be([0x00..=0x03]) m:@hex(['0'..='3']) ['a'..='z']{n} ['A'..='Z']{m}; }
        { s -> ['a'..='z']{0,1000} "."; }
    }
}

#[test]
fn the_fast_table() {
    cfg_runtime::cfg_grammar! {
        #[fast]
        grammar fast { v -> ['0'..='9']+ | "[" (v ("," v)*)? "]"; }
    }
    let rules = r#"v -> ['0'..='9']+ | "[" (v ("," v)*)? "]";"#;
    let small = Checker::new(&inline::read(rules).into_grammar().unwrap(), Budget::NORMAL).unwrap();
    assert_same_errors::<fast::Grammar>(&small);
    assert!(small.table_bytes() < fast::TABLE_BYTES);
    assert_eq!(small.for_speed().table_bytes(), fast::TABLE_BYTES);
}
