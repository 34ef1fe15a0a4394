//! Answers each case from the serial port with a line. A case is a byte for its length, and the input.
//!
//! The variable `SUBJECT` chooses the grammar when this is built.

#![no_std]
#![no_main]

#[allow(dead_code, reason = "only the host generates cases")]
#[path = "../../../firmware/src/answers/mod.rs"]
mod answers;

use answers::Transcript;
use avr_firmware::Serial;

const ANSWER: fn(&[u8], &mut Transcript) = match option_env!("SUBJECT") {
    Some(number) => match usize::from_str_radix(number, 10) {
        Ok(number) => answers::SUBJECTS[number].answer,
        Err(_) => panic!("SUBJECT is not a number"),
    },
    None => answers::SUBJECTS[0].answer,
};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut serial = Serial::open();
    let mut buffer = [0; 255];
    loop {
        let input = &mut buffer[..serial.receive().into()];
        input.fill_with(|| serial.receive());
        ANSWER(
            input,
            &mut Transcript {
                out: &mut serial,
                with_messages: false,
            },
        );
        serial.end_line("");
    }
}
