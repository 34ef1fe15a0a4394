//! Small grammars of kinds that parsers get wrong. `tests/abnf` has the same in ABNF, and
//! `tests/diagnostics` the start rule that derives nothing.

use crate::support::{nested, verdict};

macro_rules! pitfall {
    ($name:ident { $($rules:tt)* } accepts [$($good:expr),*], rejects [$($bad:expr),*]) => {
        #[test]
        fn $name() {
            cfg_runtime::cfg_grammar! { #[capacity(1024)] grammar pitfall { $($rules)* } }
            $(assert_eq!(pitfall::check($good), Ok(()));)*
            $(assert!(!verdict(pitfall::check($bad)));)*
        }
    };
}

pitfall! {
    deep_nesting { s -> "[" s "]" | "x"; }
    accepts [nested("[", "x", "]", 300)], rejects [&nested("[", "x", "]", 300)[..600]]
}
pitfall! {
    a_keyword_that_starts_another { s -> ("set" | "setup") "!"; }
    accepts ["set!", "setup!"], rejects ["setu!"]
}
pitfall! {
    what_makes_backtracking_exponential { e -> t "+" e | t; t -> "(" e ")" | "1"; }
    accepts [nested("(", "1", ")", 30)], rejects [nested("(", "1", "", 30)]
}
pitfall! {
    mutual_left_recursion { e -> c | "f"; c -> e "()"; }
    accepts ["f()()"], rejects ["f("]
}
pitfall! {
    neighbouring_empty_rules { s -> w w "x" w; w -> "" | " " w; }
    accepts ["x", "  x", "x ", " x  "], rejects [""]
}
pitfall! {
    a_cycle_of_unit_rules { s -> t | "k"; t -> s; }
    accepts ["k"], rejects ["kk"]
}
pitfall! {
    repetition_that_gives_back { s -> (digit ":"){0,2} digit "::"; digit -> ['0'..='9']; }
    accepts ["1:2::"], rejects ["1:2:3:4::"]
}
pitfall! {
    a_name_written_again_adds_alternatives { s -> "on"; s -> "off"; }
    accepts ["on", "off"], rejects ["onoff"]
}
pitfall! {
    marked_text_ignores_case_and_bytes_do_not { s -> "at"i 0x5A; }
    accepts ["AtZ"], rejects ["atz"]
}
pitfall! {
    anything_repeated_zero_times { s -> "a" [0x00..=0xff]{0}; }
    accepts ["a"], rejects ["a0"]
}
pitfall! {
    empty_fields { s -> "$A" ("," ['0'..='9']*){3}; }
    accepts ["$A,1,,3"], rejects ["$A,1,3"]
}
