//! The twin of `json_hidden`, with the grammar's `pub` rules left in.

#![no_std]
#![no_main]

include!("../../../../examples/grammars/json.rs");

bench_firmware::measure!(|input| bench_firmware::verdict(json::check(input)));
