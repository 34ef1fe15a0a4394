//! Uses the whole library on input that the optimiser cannot see. It is linked, never run.
//!
//! There is no allocator, and the panic handler calls a function that does not exist. So this links
//! only if nothing allocates and the optimiser has removed every path to a panic.

#![no_std]
#![no_main]

use cfg_runtime::{Error, Grammar, Parser, Recognizer};
use cfg_suite::{arithmetic, console, equal_counts, equal_counts_small, json, json_rfc, nmea};
use core::fmt::{self, Display, Write};
use core::hint::black_box;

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
    use_grammar::<arithmetic::Grammar>();
    use_grammar::<console::Grammar>();
    use_grammar::<equal_counts::Grammar>();
    use_grammar::<json::Grammar>();
    use_grammar::<json_rfc::Grammar>();
    use_grammar::<nmea::Grammar>();
    use_grammar::<undetermined::Grammar>();

    let mut table = equal_counts_small::SpanTable::new();
    use_result(black_box(&mut table).fill(unknown_input()));
    black_box(black_box(&table).derives(black_box(equal_counts_small::Rule::S), black_box(0..0)));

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

fn unknown_input() -> &'static [u8] {
    black_box(&[])
}

/// Each `black_box` hides what the call before left behind, so every state is covered.
fn use_grammar<G: Grammar>() {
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
    black_box(&recognizer);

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
