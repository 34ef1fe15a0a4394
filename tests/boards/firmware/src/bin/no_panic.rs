//! Uses the whole library on input that the optimiser cannot see. It is linked, never run.
//!
//! There is no allocator, and the panic handler calls a function that does not exist. So this links
//! only if nothing allocates and the optimiser has removed every path to a panic.

#![no_std]
#![no_main]

#[path = "../grammars.rs"]
mod grammars;

use cfg_runtime::{Error, Events, Frames, Grammar, Parser, Recognizer};
use cfg_suite::{equal_counts, equal_counts_small, json, nmea};
use core::fmt::{self, Display, Write};
use core::hint::black_box;
use grammars::{counted, lines, lists, pooled, statements, typed};

cfg_runtime::cfg_grammar! {
    /// Too large to determinise, so it takes the compiler's other road.
    #[capacity(70)]
    grammar undetermined {
        s -> ['a' | 'b']* "a" ['a' | 'b']{64} | "x"{5000};
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn a_panic_is_reachable() -> !;
    }
    a_panic_is_reachable()
}

#[board::entry]
fn main() -> ! {
    // The controls build sooner without it.
    if cfg!(not(any(
        feature = "control-panic",
        feature = "control-allocation"
    ))) {
        use_everything();
    }
    #[cfg(feature = "control-panic")]
    black_box(unknown_input()[0]);
    #[cfg(feature = "control-allocation")]
    {
        extern crate alloc;
        black_box(alloc::vec::Vec::from(unknown_input()));
    }
    loop {
        core::hint::spin_loop();
    }
}

fn use_everything() {
    use_grammar::<equal_counts::Grammar>();
    use_grammar::<json::Grammar>();
    use_recognizer::<nmea::Grammar>();
    use_recognizer::<undetermined::Grammar>();
    use_grammar::<counted::Grammar>();
    use_recognizer::<pooled::Grammar>();
    use_recognizer::<lists::Grammar>();

    use_frames::<counted::Grammar>();
    use_frames::<lines::Grammar>();
    use_result(counted::prefix(unknown_input()));
    use_result(pooled::prefix(unknown_input()));

    black_box(use_result(typed::parse(unknown_input())));
    black_box(use_result(typed::parse_prefix(unknown_input())));

    if let Err(error) = black_box(Ok(())) {
        display(&statements::report(unknown_input(), &error));
    }
    for word in statements::completions(unknown_input()) {
        black_box((word.start(), word.is_literal(), word.as_bytes()));
        display(&word);
    }

    let mut table = equal_counts_small::SpanTable::new();
    use_result(black_box(&mut table).fill(unknown_input()));
    black_box(black_box(&table).derives(black_box(equal_counts_small::Rule::S), black_box(0..0)));
}

fn unknown_input() -> &'static [u8] {
    black_box(&[])
}

fn use_grammar<G: Grammar>() {
    use_recognizer::<G>();
    use_parser::<G>();
    use_events::<G>();
}

/// Each `black_box` hides what the call before left behind, so every state is covered.
fn use_recognizer<G: Grammar>() {
    use_result(G::check(unknown_input()));

    let mut recognizer = Recognizer::<G>::new();
    use_result(black_box(&mut recognizer).push(black_box(0)));
    use_result(black_box(&mut recognizer).feed(unknown_input()));
    use_result(black_box(&recognizer).finish());
    black_box(black_box(&recognizer).expected());
    black_box(black_box(&recognizer).clone());
    black_box(
        black_box(&mut recognizer)
            .read_to_end(unknown_input())
            .is_ok(),
    );
    black_box(&mut recognizer).reset();
    black_box((black_box(&recognizer).is_complete(), recognizer.offset()));
}

fn use_events<G: Grammar>() {
    let mut events = Events::<G, 16>::new();
    black_box(use_result(
        black_box(&mut events).next(&mut unknown_input()),
    ));
    black_box(use_result(black_box(&mut events).finish()));
    black_box(&mut events).reset();
    let mut reader = black_box(events).read_from(unknown_input());
    black_box(black_box(&mut reader).read().is_ok());
}

fn use_frames<G: Grammar>() {
    let mut frames = Frames::<G, 100>::new();
    black_box(
        black_box(&mut frames)
            .next(&mut unknown_input())
            .map(use_result),
    );
    black_box(black_box(&mut frames).finish().map(use_result));
    black_box(&mut frames).reject();
    black_box(&mut frames).reset();
    let mut reader = black_box(frames).read_from(unknown_input());
    black_box(black_box(&mut reader).read().is_some());
}

fn use_parser<G: Grammar>() {
    let mut parser = Parser::<G, 256>::new();
    let Some(tree) = use_result(black_box(&mut parser).parse(unknown_input())) else {
        return;
    };
    black_box((tree.is_ambiguous(), tree.slots_used()));
    display(&tree);
    for node in black_box(&tree).root().descendants() {
        black_box((
            node.rule(),
            node.span(),
            node.bytes(),
            node.as_str(),
            node.children().count(),
        ));
        black_box(node.parse::<u16>());
        black_box(node.find(black_box(node.rule())));
    }
}

fn use_result<T>(result: Result<T, Error>) -> Option<T> {
    if let Err(error) = black_box(&result) {
        let expected = error.expected();
        black_box((
            error.kind(),
            error.offset(),
            expected.len(),
            expected.iter().last(),
        ));
        display(error);
    }
    result.ok()
}

fn display(value: &impl Display) {
    struct Sink;
    impl Write for Sink {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            black_box(text);
            black_box(Ok(()))
        }
    }
    _ = write!(Sink, "{value}");
}
