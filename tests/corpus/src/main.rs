//! Prints the size and speed of each grammar of the corpus as a Markdown table.
//!
//! `cargo run --release --manifest-path tests/corpus/Cargo.toml`

use cfg_corpus::{SUBJECTS, Subject};
use std::hint::black_box;
use std::time::Instant;

fn main() {
    println!("| Grammar | Start rule | `TABLE_BYTES` | `#[ram]` | `RAM_BYTES` | ns per byte |");
    println!("|---|---|--:|--:|--:|--:|");
    for subject in SUBJECTS {
        println!(
            "| {} | `{}` | {} | {} | {} | {:.1} |",
            subject.file,
            subject.start,
            subject.table_bytes,
            subject
                .ram_limit
                .map_or(String::new(), |limit| limit.to_string()),
            subject.ram_bytes,
            nanoseconds_per_byte(subject),
        );
    }
}

/// Over the accepted cases, in the fastest of many rounds: other load can only slow a round.
fn nanoseconds_per_byte(subject: &Subject) -> f64 {
    const ROUNDS: usize = 100;
    let mut cases = subject.cases();
    cases.retain(|case| case.error_offset.is_none());
    let bytes: usize = cases.iter().map(|case| case.input.len()).sum();
    let round = |_| {
        let started = Instant::now();
        for case in &cases {
            assert!((subject.check)(black_box(&case.input)).is_ok());
        }
        started.elapsed()
    };
    let fastest = (0..ROUNDS).map(round).min().unwrap();
    fastest.as_nanos() as f64 / bytes as f64
}
