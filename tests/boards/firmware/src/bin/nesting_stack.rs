//! Prints the stack's high-water mark at several depths of nesting, a line for each way to use the library.

#![no_std]
#![no_main]

use cfg_suite::{equal_counts_small, json};
use core::fmt::Write;
use core::hint::black_box;

board::exit_on_panic!();

cfg_runtime::cfg_grammar! {
    #[capacity(32)]
    grammar depth {
        level: usize -> "" => { 0 } | "[" inner:level "]" => { inner + 1 };
    }
}

/// Each is a name, what opens and closes a level, and the work, which must accept its input.
type Use = (&'static str, [u8; 2], fn(&[u8]) -> bool);

const USES: [Use; 8] = [
    ("check", *b"[]", |input| json::check(input).is_ok()),
    ("Recognizer", *b"[]", stream),
    ("Parser", *b"[]", parse_and_walk),
    ("Events", *b"[]", events),
    ("Frames", *b"[]", frames),
    ("parse", *b"[]", |input| {
        depth::parse(input) == Ok(input.len() / 2)
    }),
    ("SpanTable", *b"ab", |input| {
        black_box(&mut equal_counts_small::SpanTable::new())
            .fill(input)
            .is_ok()
    }),
    ("recursion", *b"[]", recurse),
];

#[board::entry]
fn main() -> ! {
    for (name, [open, close], work) in USES {
        // The span table takes 32 bytes.
        let deepest = if name == "SpanTable" { 16 } else { 30 };
        let peaks = [4, 8, 12, deepest].map(|depth| {
            let mut input = [close; 60];
            input[..depth].fill(open);
            let (accepted, peak) = board::stack::peak(work, &input[..2 * depth]);
            assert!(accepted, "{name} at depth {depth}");
            peak
        });
        board::println!("{name} {} {} {} {}", peaks[0], peaks[1], peaks[2], peaks[3]);
    }
    board::exit(0)
}

fn stream(input: &[u8]) -> bool {
    let mut recognizer = json::Recognizer::new();
    let mut push = |byte| recognizer.expected().contains(byte) && recognizer.push(byte).is_ok();
    input.iter().all(|&byte| push(byte)) && recognizer.finish().is_ok()
}

fn parse_and_walk(input: &[u8]) -> bool {
    let mut parser = json::Parser::<1024>::new();
    let Ok(tree) = parser.parse(input) else {
        return false;
    };
    let mut outline = heapless::String::<4096>::new();
    write!(outline, "{tree}").is_ok()
        && tree.root().descendants().count() == input.len() / 2 + 1
        && tree.root().find(json::Rule::Null).is_none()
}

fn events(mut input: &[u8]) -> bool {
    let mut events = json::Events::<8>::new();
    while let Ok(Some(_)) = black_box(events.next(&mut input)) {}
    while let Ok(Some(_)) = black_box(events.finish()) {}
    events.finish().is_ok()
}

fn frames(mut input: &[u8]) -> bool {
    let mut frames = json::Frames::<64>::new();
    frames.next(&mut input).is_none() && frames.finish().is_some_and(|frame| frame.is_ok())
}

/// The control, whose stack must be seen to grow.
fn recurse(input: &[u8]) -> bool {
    match input {
        [b'[', inside @ .., b']'] => black_box(recurse(inside)),
        _ => input.is_empty(),
    }
}
