//! Validates JSON, NMEA and an ambiguous language on the board, and asserts every verdict.

#![no_std]
#![no_main]

use board::println;
use cfg_runtime::ErrorKind::{Capacity, UnexpectedByte, UnexpectedEnd};
use cfg_runtime::{Error, ErrorKind};
use cfg_suite::{equal_counts_small, json, nmea};

board::exit_on_panic!();

const TELEMETRY: &[u8] = include_bytes!("../../../../benches/telemetry.json");

// A grammar change that outgrows the RAM set aside for it fails the build.
const _: () = assert!(json::RAM_BYTES <= 1024 && nmea::RAM_BYTES <= 32);

#[board::entry]
fn main() -> ! {
    println!(
        "JSON: {} B of tables, {} B of RAM",
        json::TABLE_BYTES,
        json::RAM_BYTES
    );
    accepts("telemetry", json::check(TELEMETRY));
    accepts("a long stream", stream_records(500));
    fails("a trailing comma", json::check("[1,2,]"), UnexpectedByte, 5);
    fails("bad UTF-8", json::check(b"\"\xc3(\""), UnexpectedByte, 2);
    fails("cut short", json::check(r#"{"a":[1"#), UnexpectedEnd, 7);
    let too_deep = json::check([b'['; 200]).unwrap_err();
    println!("  200 arrays deep: {too_deep}");
    assert_eq!(too_deep.kind(), Capacity);

    println!(
        "NMEA: {} B of tables, {} B of RAM",
        nmea::TABLE_BYTES,
        nmea::RAM_BYTES
    );
    accepts("a heading", nmea::check("$HEHDT,274.1,T*2F\r\n"));
    fails(
        "a short checksum",
        nmea::check("$HEHDT,274.1,T*2\r\n"),
        UnexpectedByte,
        16,
    );

    println!("As many a as b: {} B of RAM", equal_counts_small::RAM_BYTES);
    accepts(
        "balanced",
        equal_counts_small::check("abbaabababbbaaabbaab"),
    );
    fails(
        "one b too many",
        equal_counts_small::check("abbab"),
        UnexpectedEnd,
        5,
    );
    fails(
        "another letter",
        equal_counts_small::check("abc"),
        UnexpectedByte,
        2,
    );

    println!("every verdict is as expected");
    board::exit(0)
}

/// Validates an array far larger than the board's RAM, a piece at a time.
fn stream_records(count: usize) -> Result<(), Error> {
    let mut recognizer = json::Recognizer::new();
    for record in 0..count {
        recognizer.push(if record == 0 { b'[' } else { b',' })?;
        recognizer.feed(TELEMETRY)?;
    }
    recognizer.push(b']')?;
    recognizer.finish()
}

fn accepts(case: &str, verdict: Result<(), Error>) {
    assert_eq!(verdict, Ok(()), "{case}");
    println!("  {case}: accepted");
}

fn fails(case: &str, verdict: Result<(), Error>, kind: ErrorKind, offset: usize) {
    let error = verdict.expect_err(case);
    println!("  {case}: {error}");
    assert_eq!((error.kind(), error.offset()), (kind, offset), "{case}");
}
