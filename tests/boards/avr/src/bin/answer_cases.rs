//! Answers each case from the serial port with a line.
//!
//! A case is one byte for the grammar, one for the input's length, and the input.

#![no_std]
#![no_main]

#[allow(dead_code, reason = "only the host generates cases")]
#[path = "../../../firmware/src/answers/mod.rs"]
mod answers;

use answers::Transcript;
use avr_firmware::Serial;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut serial = Serial::open();
    let mut buffer = [0; 255];
    loop {
        let answer = answers::CHOSEN[usize::from(serial.receive())].unwrap();
        let input = &mut buffer[..serial.receive().into()];
        input.fill_with(|| serial.receive());
        answer(
            input,
            &mut Transcript {
                out: &mut serial,
                with_messages: false,
            },
        );
        serial.end_line("");
    }
}
