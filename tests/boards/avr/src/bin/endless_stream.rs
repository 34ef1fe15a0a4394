//! Takes streams past `usize::MAX` bytes, which here is 65,535, and asserts that offsets stop there
//! while verdicts go on.

#![no_std]
#![no_main]

use avr_firmware::Serial;
use cfg_runtime::ErrorKind::{Capacity, UnexpectedByte, UnexpectedEnd};
use cfg_runtime::{Error, ErrorKind, Grammar, Recognizer};
use cfg_suite::{json, nmea};

cfg_runtime::cfg_grammar! {
    /// No stack machine can tell where a palindrome turns, so these go through the chart.
    #[capacity(8)]
    grammar palindromes {
        list -> (p ",")* ".";
        p    -> "a" p "a" | "b" p "b" | "a" | "b";
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut serial = Serial::open();
    outlast::<nmea::Grammar>(b"$A", b",000", b"*00\n");
    outlast::<json::Grammar>(b"[", b"[1],", b"2]");
    outlast::<palindromes::Grammar>(b"", b"aaa,", b".");

    let mut too_deep = json::Recognizer::new();
    (0..1100).for_each(|_| too_deep.feed(&[b' '; 64]).unwrap());
    assert!(fault(too_deep.feed(&[b'['; 99])) == (Capacity, usize::MAX));

    serial.end_line("offsets stopped at the maximum");
    loop {
        serial.receive();
    }
}

/// The sentence is `start`, any number of `filler`, and `end`.
#[inline(never)]
fn outlast<G: Grammar>(start: &[u8], filler: &[u8], end: &[u8]) {
    let mut fed = Recognizer::<G>::new();
    fed.feed(start).unwrap();
    let mut pushed = fed.clone();
    let mut offset = start.len();
    for _ in 0..usize::MAX / filler.len() + 100 {
        fed.feed(filler).unwrap();
        filler.iter().for_each(|&byte| pushed.push(byte).unwrap());
        offset = offset.saturating_add(filler.len());
        if offset > usize::MAX - 100 {
            assert!(fault(fed.finish()) == (UnexpectedEnd, offset));
            assert!(fault(pushed.finish()) == (UnexpectedEnd, offset));
        }
    }
    assert!(offset == usize::MAX);
    for mut recognizer in [fed, pushed] {
        let spoilt = recognizer.clone().feed(&[filler[0], 0]);
        assert!(fault(spoilt) == (UnexpectedByte, usize::MAX));
        recognizer.feed(end).unwrap();
        recognizer.finish().unwrap();
    }
}

fn fault(result: Result<(), Error>) -> (ErrorKind, usize) {
    let error = result.unwrap_err();
    (error.kind(), error.offset())
}
