//! The comparisons of the property tests, on grammars and inputs that the fuzzer steers.
//!
//! `cargo fuzz run --fuzz-dir tests/fuzz --sanitizer none reference -- -max_len=400 -timeout=20
//! -fork=1 -ignore_timeouts=1`
//!
//! Trees with long runs of empty nodes are slow, so look at timeouts afterwards rather than stop at
//! each. Set `CFG_SHOW` to see the grammar of a case that failed.

#![no_main]

#[path = "../properties/compare.rs"]
mod compare;
#[path = "../properties/random.rs"]
mod random;
#[path = "../properties/reference/mod.rs"]
mod reference;
#[path = "../properties/stream.rs"]
mod stream;

use compare::Subject;
use random::Style;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut data = data.iter();
    let dice = &mut |below: usize| data.next().map_or(0, |&byte| usize::from(byte) % below);
    let (style, comparison, capacity) = (dice(4), dice(6), 1 + dice(70));
    // Only the smaller grammars can be enumerated.
    let is_small = style < 3;
    let style = [Style::SMALL, Style::NESTING, Style::FLAT, Style::LARGE][style];
    let grammar = random::grammar(dice, style);
    let Some(subject) = Subject::new(&grammar) else {
        return;
    };
    if std::env::var_os("CFG_SHOW").is_some() {
        eprintln!("{}", random::spell(&grammar));
    }
    let mut inputs = |longest: usize| {
        let lengths = [dice(longest), dice(longest), longest];
        lengths.map(|len| subject.walk(dice, len))
    };
    match comparison {
        0 if is_small => _ = subject.compare_trees(&inputs(5)),
        1 if is_small => subject.compare_cnf(&inputs(8)),
        2 if is_small => subject.compare_spans(&inputs(9)),
        3 => subject.compare_slots(&inputs(7)),
        _ => subject.compare_checks(&inputs(48), &[1 + capacity % 6, capacity]),
    }
});
