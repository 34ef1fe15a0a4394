//! The twin of `json_shown`, with no rule `pub`.

#![no_std]
#![no_main]

include!(concat!(env!("OUT_DIR"), "/json_hidden.rs"));

bench_firmware::measure!(|input| bench_firmware::verdict(json::check(input)));
