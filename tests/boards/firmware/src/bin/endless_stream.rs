//! Streams more bytes than a 32-bit `usize` can count, and asserts that offsets stop at its maximum.

#![no_std]
#![no_main]

use cfg_runtime::ErrorKind::{UnexpectedByte, UnexpectedEnd};
use cfg_suite::nmea;

board::exit_on_panic!();

static FIELD: [u8; 1 << 16] = [b'0'; 1 << 16];

#[board::entry]
fn main() -> ! {
    let fault = |result: Result<(), cfg_runtime::Error>| {
        result.map_err(|error| (error.kind(), error.offset()))
    };
    let mut recognizer = nmea::Recognizer::new();
    recognizer.feed(b"$A,").unwrap();
    for _ in 0..usize::MAX / FIELD.len() {
        recognizer.feed(&FIELD).unwrap();
    }
    let still_exact = usize::MAX - (FIELD.len() - 1) + 3;
    assert_eq!(
        fault(recognizer.finish()),
        Err((UnexpectedEnd, still_exact))
    );

    let mut by_bytes = recognizer.clone();
    FIELD.iter().for_each(|&byte| by_bytes.push(byte).unwrap());
    recognizer.feed(&FIELD).unwrap();
    for mut past_the_end in [recognizer, by_bytes] {
        assert_eq!(
            fault(past_the_end.finish()),
            Err((UnexpectedEnd, usize::MAX))
        );
        assert_eq!(
            fault(past_the_end.clone().feed(b"00$")),
            Err((UnexpectedByte, usize::MAX))
        );
        past_the_end.feed(b"*00\n").unwrap();
        past_the_end.finish().unwrap();
    }
    board::println!("offsets stopped at {}", usize::MAX);
    board::exit(0)
}
