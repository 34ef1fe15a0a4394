//! Logs values through `defmt` to the serial port, each followed by its `Display` text.

#![no_std]
#![no_main]

use board::serial::Serial;
use cfg_runtime::ErrorKind::{Capacity, UnexpectedByte, UnexpectedEnd};
use cfg_runtime::{ByteSet, ReadError};
use cfg_suite::{console, json};
use core::fmt::{Display, Write};

board::exit_on_panic!();

/// Sends raw frames, which is enough where no byte is lost and nothing interrupts.
#[defmt::global_logger]
struct SerialLogger;

// SAFETY: the program has one thread of control and no interrupts.
unsafe impl defmt::Logger for SerialLogger {
    fn acquire() {}
    unsafe fn flush() {}
    unsafe fn release() {}
    unsafe fn write(bytes: &[u8]) {
        let mut serial = Serial::open();
        bytes.iter().for_each(|&byte| serial.send(byte));
    }
}

fn log_both_ways(value: impl defmt::Format + Display) {
    log_beside(&value, &value);
}

fn log_beside(value: impl defmt::Format, wording: impl Display) {
    let mut text = heapless::String::<256>::new();
    write!(text, "{wording}").unwrap();
    defmt::println!("{}", value);
    defmt::println!("{=str}", text.as_str());
}

#[board::entry]
fn main() -> ! {
    let trailing_comma = json::check("[1,]").unwrap_err();
    for kind in [UnexpectedByte, UnexpectedEnd, Capacity] {
        log_beside(kind, format_args!("{kind:?}"));
    }
    log_both_ways(trailing_comma);
    log_both_ways(json::check("\"\\").unwrap_err());
    log_both_ways(json::check([b'['; 100]).unwrap_err());
    for byte in 0..=u8::MAX {
        log_both_ways(console::check([b'h', b'e', b'l', b'p', byte]).unwrap_err());
    }
    log_both_ways(ByteSet::default());
    log_both_ways(ReadError::Io("unplugged"));
    log_both_ways(ReadError::<&str>::Input(trailing_comma));
    board::exit(0)
}
