//! Answers each case of the host's file `input` with a line in `output`.
//!
//! A case is one byte for the grammar, one for the input's length, and the input.

#![no_std]
#![no_main]

#[allow(dead_code, reason = "only the host generates cases")]
#[path = "../answers/mod.rs"]
mod answers;

use core::fmt::{self, Write as _};
use semihosting::fs::File;
use semihosting::io::{Read, Write};

board::exit_on_panic!();

/// A call to the host is slow, so text goes out a buffer at a time.
struct Output {
    file: File,
    pending: heapless::Vec<u8, 1024>,
}

impl Output {
    fn flush(&mut self) {
        self.file.write_all(&self.pending).unwrap();
        self.pending.clear();
    }
}

impl fmt::Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.pending.len() + text.len() > self.pending.capacity() {
            self.flush();
        }
        self.pending
            .extend_from_slice(text.as_bytes())
            .map_err(|_| fmt::Error)
    }
}

#[board::entry]
fn main() -> ! {
    let mut cases = File::open(c"input").unwrap();
    let mut output = Output {
        file: File::create(c"output").unwrap(),
        pending: heapless::Vec::new(),
    };
    let (mut header, mut buffer) = ([0; 2], [0; 255]);
    while cases.read_exact(&mut header).is_ok() {
        let [subject, length] = header.map(usize::from);
        let input = &mut buffer[..length];
        cases.read_exact(input).unwrap();
        let mut transcript = answers::Transcript {
            out: &mut output,
            with_messages: true,
        };
        answers::CHOSEN[subject].unwrap()(input, &mut transcript);
        writeln!(output).unwrap();
    }
    output.flush();
    board::exit(0)
}
