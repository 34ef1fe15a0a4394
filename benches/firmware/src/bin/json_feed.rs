#![no_std]
#![no_main]

use bench_firmware::{measure, verdict};

measure!(|input| {
    let mut recognizer = cfg_suite::json::Recognizer::new();
    input
        .chunks(64)
        .all(|chunk| verdict(recognizer.feed(chunk)))
        && verdict(recognizer.finish())
});
