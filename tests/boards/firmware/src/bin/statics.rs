//! Holds the library's types in statics, so that a test can see which section they are in.

#![no_std]
#![no_main]

use cfg_suite::{equal_counts_small, json, nmea};
use core::hint::black_box;

board::exit_on_panic!();

macro_rules! statics {
    ($($name:ident: $type:ty = $value:expr;)*) => {
        $(#[unsafe(no_mangle)] static mut $name: $type = $value;)*

        #[board::entry]
        fn main() -> ! {
            $(black_box(&raw mut $name);)*
            board::exit(0)
        }
    };
}

statics! {
    WITH_CHART: equal_counts_small::Recognizer = equal_counts_small::Recognizer::new();
    WITH_STACK: json::Recognizer = json::Recognizer::new();
    WITH_NEITHER: nmea::Recognizer = nmea::Recognizer::new();
    PARSER: json::Parser<256> = json::Parser::new();
    EVENTS: json::Events<64> = json::Events::new();
    FRAMES: nmea::Frames<82> = nmea::Frames::new();
    CONTROL: u32 = 1;
}
