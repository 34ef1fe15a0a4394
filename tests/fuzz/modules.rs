//! Any bytes, through every entry point of the modules that the macro writes.
//!
//! Nothing may panic, and each answer must fit that of `check`. Run it as `reference.rs` says.

#![no_main]

#[path = "../boards/firmware/src/grammars.rs"]
mod grammars;

use cfg_runtime::{Error, ErrorKind, Event, Events, Frames, Grammar, Parser, Recognizer};
use grammars::*;

include!("../../examples/grammars/json.rs");
include!("../../examples/grammars/natural.rs");

fn is_full<T>(result: &Result<T, Error>) -> bool {
    matches!(result, Err(error) if error.kind() == ErrorKind::Capacity)
}

/// A byte is taken exactly if it is expected.
fn push<G: Grammar>(input: &[u8]) -> Result<(), Error> {
    let mut recognizer = Recognizer::<G>::new();
    for &byte in input {
        let is_expected = recognizer.expected().contains(byte);
        let pushed = recognizer.push(byte);
        assert!(is_full(&pushed) || pushed.is_ok() == is_expected);
        pushed?;
    }
    recognizer.finish()
}

/// The rule of each node, and the text of all leaves.
fn events<G: Grammar>(input: &[u8], chunk: usize) -> Result<(Vec<G::Rule>, Vec<u8>), Error> {
    let (mut events, mut rules, mut leaves) = (Events::<G, 3>::new(), Vec::new(), Vec::new());
    let mut take = |event: Event<'_, G::Rule>| {
        if let Event::Leaf(rule, _) | Event::Enter(rule) = event {
            rules.push(rule);
        }
        if let Event::Leaf(_, text) | Event::Text(text) = event {
            leaves.extend_from_slice(text);
        }
    };
    for mut rest in input.chunks(chunk) {
        while let Some(event) = events.next(&mut rest)? {
            take(event);
        }
    }
    while let Some(event) = events.finish()? {
        take(event);
    }
    Ok((rules, leaves))
}

fn frames<G: Grammar>(input: &[u8], chunk: usize) -> Vec<Result<Vec<u8>, Error>> {
    let (mut frames, mut found) = (Frames::<G, 24>::new(), Vec::new());
    for mut rest in input.chunks(chunk) {
        while let Some(frame) = frames.next(&mut rest) {
            found.push(frame.map(Vec::from));
        }
    }
    while let Some(frame) = frames.finish() {
        found.push(frame.map(Vec::from));
    }
    found
}

fn compare<G: Grammar>(input: &[u8], chunk: usize) {
    let (verdict, whole) = (G::check(input), input.len().max(1));
    assert_eq!(push::<G>(input), verdict);
    let found = frames::<G>(input, chunk);
    assert_eq!(found, frames::<G>(input, whole));
    assert!(found.iter().flatten().all(|frame| G::check(frame).is_ok()));

    let mut parser = Parser::<G, 2048>::new();
    let tree = parser.parse(input);
    let rules = tree.map(|tree| Vec::from_iter(tree.root().descendants().map(|it| it.rule())));
    let [chunked, at_once] = [chunk, whole].map(|chunk| events::<G>(input, chunk));
    if !(is_full(&verdict) || is_full(&rules) || is_full(&chunked) || is_full(&at_once)) {
        assert_eq!(chunked, at_once);
        assert_eq!(chunked.map(|it| it.0), rules);
        assert_eq!(rules.map(drop), verdict);
    }
}

fn compare_values(input: &[u8]) {
    let value = typed::parse(input);
    match (typed::check(input), value) {
        (Err(error), _) => assert_eq!(value, Err(error)),
        (Ok(()), Err(error)) => assert!(is_full(&value) || error.kind() == ErrorKind::Invalid),
        (Ok(()), Ok(value)) => assert_eq!(typed::parse_prefix(input), Ok((value, &[][..]))),
    }
}

macro_rules! each {
    ($($grammar:ident)*) => {[$(
        (|input, chunk| {
            compare::<$grammar::Grammar>(input, chunk);
            assert!($grammar::prefix(input).unwrap_or(0) <= input.len());
            assert!($grammar::completions(input).all(|it| it.start() <= input.len()));
            if let Err(error) = $grammar::check(input) {
                assert!(!$grammar::report(input, &error).to_string().is_empty());
            }
        }) as fn(&[u8], usize),
    )*]};
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let subjects =
        each!(counted formula http json lines lists modem palindrome pooled statements typed);
    if let [subject, chunk, input @ ..] = data {
        subjects[usize::from(*subject) % subjects.len()](input, 1 + usize::from(chunk % 9));
        compare_values(input);
    }
});
