//! Each way to use a grammar, with all that it tells written down.

use super::Transcript;
use cfg_runtime::{Error, Event, Events, Frames, Grammar, Parser, Recognizer, Rule};
use cfg_suite::equal_counts_small;

/// Few enough that some inputs run out, and that they fit beside the tables in the AVR's 8 KB.
const SLOTS: usize = 384;

/// It divides no power of two, so chunks end anywhere.
const CHUNK: usize = 7;

// None of these is inlined, so that a small board holds one chart at a time.
#[inline(never)]
pub fn check<G: Grammar>(input: &[u8], out: &mut Transcript) {
    out.word("check").outcome(G::check(input));
}

#[inline(never)]
pub fn stream<G: Grammar>(input: &[u8], out: &mut Transcript) {
    let mut recognizer = Recognizer::<G>::new();
    let (first, second) = input.split_at(input.len() / 2);
    out.word("push")
        .outcome(first.iter().try_for_each(|&byte| recognizer.push(byte)));
    out.word("then").byte_set(recognizer.expected());
    out.flag(recognizer.is_complete()).size(recognizer.offset());
    out.word("feed").outcome(recognizer.feed(second));
    out.word("finish").outcome(recognizer.finish());
}

#[inline(never)]
pub fn tree<G: Grammar>(input: &[u8], out: &mut Transcript) {
    let mut parser = Parser::<G, SLOTS>::new();
    if let Some(tree) = out.word("tree").outcome(parser.parse(input)) {
        out.word("slots").size(tree.slots_used());
        out.word("ambiguous").flag(tree.is_ambiguous());
        for node in tree.root().descendants() {
            out.word(node.rule().name())
                .size(node.span().start)
                .size(node.span().end);
        }
    }
}

#[inline(never)]
pub fn spans(input: &[u8], out: &mut Transcript) {
    let mut table = equal_counts_small::SpanTable::new();
    if out.word("spans").outcome(table.fill(input)).is_some() {
        let cells = (0..=input.len()).flat_map(|end| (0..=end).map(move |start| start..end));
        out.digest(cells.map(|span| table.derives(equal_counts_small::Rule::S, span).into()));
    }
}

#[inline(never)]
pub fn events<G: Grammar>(input: &[u8], out: &mut Transcript) {
    let mut events = Events::<G, 4>::new();
    let mut read = |out: &mut Transcript| {
        for mut rest in input.chunks(CHUNK) {
            while let Some(next) = events.next(&mut rest)? {
                event(next, out);
            }
        }
        while let Some(next) = events.finish()? {
            event(next, out);
        }
        Ok(())
    };
    let result = read(out);
    out.word("events").outcome(result);
}

fn event(event: Event<impl Rule>, out: &mut Transcript) {
    match event {
        Event::Leaf(rule, text) => out
            .word("Leaf")
            .word(rule.name())
            .digest(text.iter().copied()),
        Event::Enter(rule) => out.word("Enter").word(rule.name()),
        Event::Exit(rule) => out.word("Exit").word(rule.name()),
        Event::Text(text) => out.word("Text").digest(text.iter().copied()),
        _ => out.word("another event"),
    };
}

/// The stream is the input twice over, and every other frame is rejected.
#[inline(never)]
pub fn frames<G: Grammar>(input: &[u8], out: &mut Transcript) {
    let mut frames = Frames::<G, 40>::new();
    let mut count = 0;
    let mut is_bad = |frame: Result<&[u8], Error>| {
        let frame = out.word("frame").outcome(frame);
        frame.is_some_and(|frame| {
            out.digest(frame.iter().copied());
            count += 1;
            count % 2 == 1
        })
    };
    for mut rest in input.chunks(CHUNK).chain(input.chunks(CHUNK)) {
        while let Some(frame) = frames.next(&mut rest) {
            if is_bad(frame) {
                frames.reject();
            }
        }
    }
    while let Some(frame) = frames.finish() {
        is_bad(frame);
    }
}
