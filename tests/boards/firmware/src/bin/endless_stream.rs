//! Takes a stream past `usize::MAX` bytes, and asserts that offsets stop there while verdicts go on.

#![no_std]
#![no_main]

use cfg_runtime::ErrorKind::{Capacity, UnexpectedByte, UnexpectedEnd};
use cfg_runtime::{Error, ErrorKind, Grammar, Recognizer};
use cfg_suite::{json, json_rfc, nmea};

board::exit_on_panic!();

/// How far before `usize::MAX` the stream is taken up.
const REMAINING: usize = 100;

#[board::entry]
fn main() -> ! {
    outlast::<nmea::Grammar>(b"$A", b",000", b"*00\n");
    outlast::<json::Grammar>(b"[", b"[1],", b"2]");
    // Its ambiguous whitespace keeps several items alive, which takes the kernel's general step.
    outlast::<json_rfc::Grammar>(b"[", b"[ ] , ", b"2]");

    let mut too_deep = near_the_end::<json::Grammar>(b"", b" ");
    too_deep.feed(&[b' '; 2 * REMAINING]).unwrap();
    assert_eq!(fault(too_deep.feed(&[b'['; 99])), (Capacity, usize::MAX));

    board::println!("offsets stopped at {}", usize::MAX);
    board::exit(0)
}

/// The sentence is `start`, any number of `filler`, and `end`.
fn outlast<G: Grammar>(start: &[u8], filler: &[u8], end: &[u8]) {
    let mut fed = near_the_end::<G>(start, filler);
    let mut pushed = fed.clone();
    let mut offset = usize::MAX - REMAINING;
    for _ in 0..REMAINING {
        fed.feed(filler).unwrap();
        filler.iter().for_each(|&byte| pushed.push(byte).unwrap());
        offset = offset.saturating_add(filler.len());
        for recognizer in [&fed, &pushed] {
            assert_eq!(fault(recognizer.finish()), (UnexpectedEnd, offset));
        }
    }
    assert_eq!(offset, usize::MAX);
    for mut recognizer in [fed, pushed] {
        let spoilt = recognizer.clone().feed(&[filler[0], 0]);
        assert_eq!(fault(spoilt), (UnexpectedByte, usize::MAX));
        recognizer.feed(end).unwrap();
        recognizer.finish().unwrap();
    }
}

/// A recognizer that has taken `start` and some `filler`, and counts itself [`REMAINING`] bytes from
/// the limit. QEMU needs minutes for four real gibibytes, so the count is found and overwritten.
fn near_the_end<G: Grammar>(start: &[u8], filler: &[u8]) -> Recognizer<G> {
    const REPEATS: usize = 1234;
    let mut recognizer = Recognizer::<G>::new();
    recognizer.feed(start).unwrap();
    (0..REPEATS).for_each(|_| recognizer.feed(filler).unwrap());
    let taken = start.len() + REPEATS * filler.len();

    let words = (&raw mut recognizer).cast::<usize>();
    let mut counts = (0..G::RAM_BYTES / size_of::<usize>())
        .map(|index| words.wrapping_add(index))
        // SAFETY: each word is aligned and inside the recognizer, and RAM always holds some value.
        .filter(|word| unsafe { word.read_volatile() } == taken);
    let count = counts.next().expect("no word holds the count");
    assert!(counts.next().is_none(), "two words hold the count");
    // SAFETY: the same, and any value is a valid count.
    unsafe { count.write_volatile(usize::MAX - REMAINING) };
    recognizer
}

fn fault(result: Result<(), Error>) -> (ErrorKind, usize) {
    let error = result.unwrap_err();
    (error.kind(), error.offset())
}
