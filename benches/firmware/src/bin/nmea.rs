// Written by `benches/run` from benches/images.txt.
#![cfg_attr(rustfmt, rustfmt::skip)]
#![no_std]
#![no_main]

use bench_firmware::*;

#[board::entry]
fn main() -> ! { run(check::<nmea::Grammar>) }
