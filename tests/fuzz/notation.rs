//! Grammars in the whole notation, through the macro and every entry point.
//!
//! The macro must refuse a grammar or expand it, and never panic. What compiles must give one answer
//! from `check`, `push`, a RAM limit, trees, events, prefixes and frames, which without counted fields
//! is the reference's. Run it as `reference.rs` says.

#![no_main]

#[path = "../properties/compare.rs"]
mod compare;
#[path = "../properties/random.rs"]
mod random;
#[path = "../properties/reference/mod.rs"]
mod reference;
#[path = "../properties/stream.rs"]
mod stream;

use cfg_compiler::grammar::Grammar;
use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::plan::memory::Limit;
use cfg_compiler::syntax::inline;
use cfg_runtime::{Error, ErrorKind};
use cfg_tool::engine::words::Reporter;
use cfg_tool::engine::{Budget, Checker, Room, TreeBuilder};
use cfg_tool::sentences::{Generator, slip};
use compare::Subject;
use fastrand::Rng;
use random::Dice;

const CAPACITY: usize = 32;

fn pick<'a>(dice: &mut Dice, choices: &[&'a str]) -> &'a str {
    choices[dice(choices.len())]
}

fn item(dice: &mut Dice, depth: usize) -> String {
    let atoms = [
        "'a'",
        "'b'",
        "r1",
        "r2",
        "r0",
        "\"ab\"",
        "['a'..='c']",
        "\"\"",
        "' '",
        "r3",
    ];
    let repeat = pick(
        dice,
        &["", "", "", "", "?", "*", "+", "{2}", "{1,3}", "{0,300}"],
    );
    match dice(if depth > 0 { 14 } else { 10 }) {
        0..8 => format!("{}{repeat}", pick(dice, &atoms)),
        8 => format!("!{}", pick(dice, &atoms)),
        9 => format!("x:{}{repeat}", pick(dice, &atoms)),
        10 | 11 => format!("({}){repeat}", choice(dice, depth - 1, &["|"], "")),
        12 => format!("({})", choice(dice, depth - 1, &["&", "-"], "")),
        _ => {
            let numbers = [
                "@decimal(['0'..='3']{1,2}) ':'",
                "@be([0..=3])",
                "@hex('1' | '2')",
            ];
            let count = pick(dice, &["n", "n + 1"]);
            format!("n:{} ['a'..='c']{{{count}}}", pick(dice, &numbers))
        }
    }
}

fn choice(dice: &mut Dice, depth: usize, separators: &[&str], action: &str) -> String {
    let mut text = String::new();
    for alternative in 0..=dice(3) {
        if alternative > 0 {
            text += pick(dice, separators);
        }
        for _ in 0..=dice(3) {
            text += &format!(" {} ", item(dice, depth));
        }
        text += action;
    }
    text
}

fn rules(dice: &mut Dice) -> String {
    let is_typed = dice(3) == 2;
    let mut text = String::new();
    for rule in 0..4 {
        let prefix = pick(
            dice,
            &["", "pub", "", "pub", "#[token]", "#[token] pub", "#[word]"],
        );
        let (ty, action) = match is_typed && (rule == 0 || dice(2) == 0) {
            true => (": u8", pick(dice, &["=> { 0 }", "=>? { Ok(0) }", ""])),
            false => ("", ""),
        };
        let body = choice(dice, 1, &["|", "|", "|", ">", "> #[right]"], action);
        text += &format!("{prefix} r{rule}{ty} -> {body};\n");
    }
    text + "blank -> ' ';"
}

fn compare_entry_points(grammar: &Grammar, checker: &Checker, inputs: &[Vec<u8>]) {
    let is_answer = |it: &Result<(), Error>| !it.is_err_and(|it| it.kind() == ErrorKind::Capacity);
    let builder = TreeBuilder::new(grammar, Budget::NORMAL).ok();
    for input in inputs {
        let verdict = checker.check(input, CAPACITY);
        let mut recognizer = checker.recognizer(CAPACITY);
        input.iter().for_each(|&byte| _ = recognizer.push(byte));
        assert_eq!(recognizer.finish(), verdict);
        if !is_answer(&verdict) {
            continue;
        }
        let pooled = checker.check(input, Limit::Ram(2048));
        assert!(pooled == verdict || !is_answer(&pooled));

        if verdict.is_ok() && !input.is_empty() {
            assert_eq!(checker.prefix(input, CAPACITY), Ok(input.len()));
            let mut frames = checker.frames(64, b"", CAPACITY);
            let whole = match frames.next(&mut &input[..]) {
                Some(frame) => frame.map(|it| it.bytes == input),
                None => frames.finish().unwrap().map(|it| it.bytes == input),
            };
            assert_eq!(whole, Ok(true));
        }
        if let Some(builder) = &builder {
            let parsed = builder.parse(input, 1 << 16, CAPACITY).map(drop);
            let room = Room {
                text: 2,
                slots: 1 << 12,
                held: 64,
                capacity: CAPACITY,
                limit: CAPACITY.into(),
            };
            let streamed = stream::stream(builder, input, 3, room).1;
            assert!(parsed == verdict || verdict.is_ok() && !is_answer(&parsed));
            assert!(streamed == verdict || !is_answer(&streamed));
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut data = data.iter();
    let dice = &mut |below: usize| data.next().map_or(0, |&byte| usize::from(byte) % below);
    let (skips, rng) = (dice(3) == 2, &mut Rng::with_seed(dice(256) as u64));
    let skip = if skips { "#[skip(blank)]" } else { "" };
    let other = pick(
        dice,
        &[
            "",
            "#[ram(512)]",
            "#[deterministic]",
            "#[fast]",
            "#[resync(\"c\")]",
        ],
    );
    let rules = rules(dice);
    let text = format!("{skip} {other} grammar g {{\n{rules}\n}}");
    if std::env::var_os("CFG_SHOW").is_some() {
        eprintln!("{text}");
    }
    let expansion = cfg_compiler::expand(format!("runtime; {text}").parse().unwrap());
    assert!(!expansion.is_empty());

    let reading = match skips {
        true => inline::read_skipping(&rules, "blank"),
        false => inline::read(&rules),
    };
    let (written, semantics) = (reading.grammar.clone(), reading.semantics.clone());
    let Ok(grammar) = reading.into_grammar() else {
        return;
    };
    let (Ok(checker), Some(generator)) = (
        Checker::new(&grammar, Budget::NORMAL),
        Generator::new(&grammar, ByteSet::ALL),
    ) else {
        return;
    };
    let sentences = [2, 5, 8, 8].map(|len| generator.try_sentence(rng, len));
    let mut inputs: Vec<_> = sentences
        .into_iter()
        .flatten()
        .filter(|it| it.len() < 16)
        .collect();
    for mut input in inputs.clone() {
        let refused = checker.check(&input, CAPACITY).err();
        assert!(refused.is_none_or(|it| it.kind() == ErrorKind::Capacity));
        slip(rng, &mut input);
        inputs.push(input);
    }
    compare_entry_points(&grammar, &checker, &inputs);

    if let Ok(reporter) = Reporter::new(&written, &semantics, CAPACITY, Budget::NORMAL) {
        for input in &inputs {
            let completions = reporter.completions(input);
            assert!(completions.iter().all(|it| it.start() <= input.len()));
            if let Err(error) = checker.check(input, CAPACITY) {
                assert!(!reporter.report(input, &error).is_empty());
            }
        }
    }
    // The references write counts out, and know no fields.
    if !rules.contains("300") && !rules.contains('@') && grammar.rules.len() < 40 {
        let subject = Subject::new(&grammar).unwrap();
        subject.compare_checks(&inputs, &[CAPACITY]);
        subject.compare_slots(&inputs);
    }
});
