//! `check` and `feed` against parsers that only validate.

use crate::{Entrant, race};
use cfg_benches::agreement::assert_same_answers;
use cfg_benches::inputs;
use cfg_runtime::{Grammar, Recognizer};
use cfg_suite::{arithmetic, console, equal_counts, json, json_left, json_rfc, json_right, nmea};
use criterion::Criterion;
use embedded_peers::{ragel, winnow};
use host_peers::{gearley, peg, pest, serde_json, textbook_cyk};

fn check<G: Grammar>(input: &[u8]) -> bool {
    G::check(input).is_ok()
}

fn feed<G: Grammar>(input: &[u8]) -> bool {
    let mut recognizer = Recognizer::<G>::new();
    input.chunks(64).all(|chunk| recognizer.feed(chunk).is_ok()) && recognizer.finish().is_ok()
}

pub fn json(criterion: &mut Criterion) {
    let parsers: [Entrant; 6] = [
        ("check", &check::<json::Grammar>),
        ("feed", &feed::<json::Grammar>),
        ("winnow", &winnow::json),
        ("peg", &peg::json),
        ("pest", &pest::json),
        ("serde_json", &serde_json::json),
    ];
    let spellings: [Entrant; 3] = [
        ("left", &check::<json_left::Grammar>),
        ("right", &check::<json_right::Grammar>),
        ("rfc", &check::<json_rfc::Grammar>),
    ];
    let all = [&parsers[..], &spellings].concat();
    assert_same_answers(&all, inputs::EVERY_JSON_FORM);
    // It does not check UTF-8, so tests/same_work.rs holds it to another grammar.
    let unchecked: [Entrant; 1] = [("ragel", &ragel::json)];
    let (all, parsers) = (
        [&all[..], &unchecked].concat(),
        [&parsers[..], &unchecked].concat(),
    );
    race(criterion, "json-telemetry", inputs::TELEMETRY, &all);
    race(
        criterion,
        "json-indented",
        &inputs::indented_telemetry(),
        &all,
    );
    race(
        criterion,
        "json-30-deep",
        &inputs::nested_arrays(30),
        &parsers,
    );
    race(
        criterion,
        "json-megabyte",
        &inputs::telemetry_records(4370),
        &parsers,
    );
}

pub fn lines(criterion: &mut Criterion) {
    let mut fair_race = |name, input, entrants: &[Entrant]| {
        assert_same_answers(entrants, input);
        race(criterion, name, input, entrants);
    };
    let parsers: [Entrant; 6] = [
        ("check", &check::<nmea::Grammar>),
        ("feed", &feed::<nmea::Grammar>),
        ("winnow", &winnow::nmea),
        ("peg", &peg::nmea),
        ("pest", &pest::nmea),
        ("ragel", &ragel::nmea),
    ];
    fair_race("nmea", inputs::NMEA, &parsers);
    let parsers: [Entrant; 5] = [
        ("check", &check::<console::Grammar>),
        ("feed", &feed::<console::Grammar>),
        ("winnow", &winnow::console),
        ("peg", &peg::console),
        ("pest", &pest::console),
    ];
    fair_race("console", inputs::CONSOLE, &parsers);
    let parsers: [Entrant; 5] = [
        ("check", &check::<arithmetic::Grammar>),
        ("feed", &feed::<arithmetic::Grammar>),
        ("winnow", &winnow::arithmetic),
        ("peg", &peg::arithmetic),
        ("pest", &pest::arithmetic),
    ];
    fair_race("arithmetic", inputs::ARITHMETIC, &parsers);
}

pub fn ambiguous(criterion: &mut Criterion) {
    let parsers: [Entrant; 3] = [
        ("check", &check::<equal_counts::Grammar>),
        ("textbook", &textbook_cyk::equal_counts),
        ("gearley", &gearley::equal_counts()),
    ];
    assert_same_answers(&parsers, b"abbaaabb");
    assert_same_answers(&parsers, b"abbaaab");
    for length in [32, 64, 128, 254] {
        race(
            criterion,
            &format!("abab-{length}"),
            &inputs::alternating(length),
            &parsers,
        );
    }
    race(criterion, "shuffled-254", &inputs::shuffled(254), &parsers);
}
