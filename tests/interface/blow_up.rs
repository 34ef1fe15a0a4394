//! Grammars on which a DFA, or the textbook's conversion to CNF, would take exponential space.

use crate::support::{fault, nested, verdict};
use cfg_compiler::syntax::inline;
use cfg_runtime::{ErrorKind, cfg_grammar};
use cfg_tool::engine::{Budget, Checker};

const MOST_TABLE_BYTES: usize = 16_000;

#[test]
fn an_a_far_from_the_end() {
    cfg_grammar! {
        #[capacity(128)]
        grammar far { s -> ['a' | 'b']* "a" ['a' | 'b']{64}; }
    }
    const { assert!(far::TABLE_BYTES < MOST_TABLE_BYTES) };
    let mut rng = fastrand::Rng::with_seed(1);
    for len in (0..=128).chain([1000; 8]) {
        let input: Vec<u8> = (0..len).map(|_| rng.u8(b'a'..=b'b')).collect();
        let expected = input.iter().nth_back(64) == Some(&b'a');
        assert_eq!(
            verdict(far::check(&input)),
            expected,
            "{}",
            input.escape_ascii()
        );
    }
}

#[test]
fn a_large_count() {
    cfg_grammar! { grammar counted { s -> "a"{65536}; } }
    const { assert!(counted::TABLE_BYTES < MOST_TABLE_BYTES) };
    let check = |len| counted::check("a".repeat(len));
    assert_eq!(fault(check(65_535)), (ErrorKind::UnexpectedEnd, 65_535));
    assert_eq!(check(65_536), Ok(()));
    assert_eq!(fault(check(65_537)), (ErrorKind::UnexpectedByte, 65_536));
}

#[test]
fn everyday_counts_take_no_chart_and_no_capacity() {
    cfg_grammar! {
        #[capacity(1)]
        grammar line { s -> [^ '\n']{0,255} "\n"; }
        #[capacity(1)]
        grammar page { s -> 0x7e [0x00..=0xff]{4096}; }
        #[capacity(1)]
        grammar name { s -> label ("." label){0,126}; label -> ['a'..='z']{1,63}; }
    }
    const { assert!(line::RAM_BYTES <= 32 && page::RAM_BYTES <= 32 && name::RAM_BYTES <= 32) };
    assert_eq!(line::check("é".repeat(255) + "\n"), Ok(()));
    assert_eq!(
        fault(line::check("é".repeat(256))),
        (ErrorKind::UnexpectedByte, 510)
    );
    assert_eq!(page::check([0x7e; 4097]), Ok(()));
    assert_eq!(
        fault(page::check([0x7e; 4098])),
        (ErrorKind::UnexpectedByte, 4097)
    );
    assert_eq!(name::check(["ab"; 127].join(".")), Ok(()));
    assert_eq!(
        fault(name::check(["ab"; 128].join("."))),
        (ErrorKind::UnexpectedByte, 380)
    );
}

#[test]
fn a_wide_range_of_counts() {
    cfg_grammar! { grammar counted { s -> "a"{0,20000}; } }
    assert_eq!(counted::check("a".repeat(20_000)), Ok(()));
    assert_eq!(
        fault(counted::check("a".repeat(20_001))),
        (ErrorKind::UnexpectedByte, 20_000)
    );
}

#[test]
fn thirty_rules_each_twice_the_next() {
    // The second alternative has sentences short enough to try; the first has half a gigabyte.
    cfg_grammar! {
        grammar doubling {
            s -> r0 | "b" r13;
            r0 -> r1 r1; r1 -> r2 r2; r2 -> r3 r3; r3 -> r4 r4;
            r4 -> r5 r5; r5 -> r6 r6; r6 -> r7 r7; r7 -> r8 r8;
            r8 -> r9 r9; r9 -> r10 r10; r10 -> r11 r11; r11 -> r12 r12;
            r12 -> r13 r13; r13 -> r14 r14; r14 -> r15 r15; r15 -> r16 r16;
            r16 -> r17 r17; r17 -> r18 r18; r18 -> r19 r19; r19 -> r20 r20;
            r20 -> r21 r21; r21 -> r22 r22; r22 -> r23 r23; r23 -> r24 r24;
            r24 -> r25 r25; r25 -> r26 r26; r26 -> r27 r27; r27 -> r28 r28;
            r28 -> r29 r29;
            r29 -> "a";
        }
    }
    const { assert!(doubling::TABLE_BYTES < MOST_TABLE_BYTES) };
    let check = |start: &str, len| doubling::check(format!("{start}{}", "a".repeat(len)));
    assert_eq!(
        fault(check("", 1 << 18)),
        (ErrorKind::UnexpectedEnd, 1 << 18)
    );
    assert_eq!(
        fault(check("b", 65_535)),
        (ErrorKind::UnexpectedEnd, 65_536)
    );
    assert_eq!(check("b", 65_536), Ok(()));
    assert_eq!(
        fault(check("b", 65_537)),
        (ErrorKind::UnexpectedByte, 65_537)
    );
}

#[test]
fn forty_symbols_that_nest_and_may_be_empty() {
    cfg_grammar! {
        grammar forty {
            s -> n n n n n n n n n n n n n n n n n n n n
                 n n n n n n n n n n n n n n n n n n n n;
            n -> "(" s ")" | "";
        }
    }
    const { assert!(forty::TABLE_BYTES < MOST_TABLE_BYTES) };
    for pairs in 0..=40 {
        assert_eq!(forty::check("()".repeat(pairs)), Ok(()));
    }
    assert_eq!(forty::check(nested("(", &"()".repeat(40), ")", 10)), Ok(()));
    assert_eq!(
        fault(forty::check("()".repeat(41))),
        (ErrorKind::UnexpectedByte, 80)
    );
    assert!(!verdict(forty::check("(()")));
}

#[test]
fn thousands_of_counts_in_a_row_are_not_written_out() {
    let rules = format!("s -> {};", "'a'{1000} ".repeat(2000));
    let grammar = inline::read(&rules).into_grammar().unwrap();
    let checker = Checker::new(&grammar, Budget::NORMAL).unwrap();
    let input = vec![b'a'; 2_000_001];
    assert_eq!(checker.check(&input[1..], 64), Ok(()));
    assert_eq!(
        fault(checker.check(&input, 64)),
        (ErrorKind::UnexpectedByte, 2_000_000)
    );
}

#[test]
fn rules_that_nest_may_open_with_the_same_byte_and_take_no_chart() {
    cfg_grammar! {
        grammar lists {
            list    -> "(" (['a'..='z'] | list | comment)* ")";
            comment -> "(*" (['a'..='z'] | comment)* "*)";
        }
    }
    const { assert!(lists::RAM_BYTES <= 160) };
    assert_eq!(lists::check("(a(*b(*c*)*)(()d))"), Ok(()));
    assert_eq!(
        fault(lists::check("((*(a)*))")),
        (ErrorKind::UnexpectedByte, 4)
    );
}

#[test]
fn a_tree_table_that_is_too_large_does_not_keep_check_from_building() {
    // `check` makes one rule of these, and a tree must tell them apart.
    let names: Vec<String> = (0..280).map(|it| format!("r{it}")).collect();
    let rules = names
        .iter()
        .map(|name| format!("pub {name} -> {:?};", "ab".repeat(120)));
    let grammar = format!(
        "grammar g {{ s -> {}; {} }}",
        names.join("|"),
        String::from_iter(rules)
    );
    let expansion =
        cfg_compiler::expand(format!("runtime; {grammar}").parse().unwrap()).to_string();
    assert!(expansion.contains("FITS : bool = false") && !expansion.contains("compile_error"));
}

#[test]
fn a_number_whose_rules_double_at_each_level() {
    let level = |it| {
        format!(
            "r{it} -> r{0} '1' | s{0} '2'; s{it} -> r{0} '3' | s{0} '4';",
            it + 1
        )
    };
    let levels: String = (0..38).map(level).collect();
    let rules = format!("m -> n:@decimal(r0) ':' ['a']{{n}}; {levels} r38 -> '5'; s38 -> '6';");
    let grammar = inline::read(&rules).into_grammar().unwrap();
    let checker = Checker::new(&grammar, Budget::NORMAL).unwrap();
    assert_eq!(
        fault(checker.check(b"532x", 64)),
        (ErrorKind::UnexpectedByte, 3)
    );
}
