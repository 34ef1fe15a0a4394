//! A serial console whose commands, errors and tab completion all come from one grammar:
//! examples/grammars/console.rs.

#![no_std]
#![no_main]

mod completion;
mod device;
mod line;

use board::serial::Serial;
use cfg_runtime::Error;
use cfg_suite::console;
use core::fmt::{self, Write};
use core::ops::ControlFlow;
use device::Device;
use line::{Line, MAX_LINE};

board::exit_on_panic!();

const PROMPT: &str = "> ";
const BELL: u8 = 0x07;
const BACKSPACE: u8 = 0x08;
const DELETE: u8 = 0x7f;

/// Sized from `slots_used` on the longest lines: for a grammar that nests, `slots_for` is far too
/// cautious for a small board. A line that needed more would get an error, not part of a tree.
const SLOTS: usize = 256;

struct Console {
    serial: Serial,
    line: Line,
    device: Device,
}

#[board::entry]
fn main() -> ! {
    let mut console = Console {
        serial: Serial::open(),
        line: Line::new(),
        device: Device::default(),
    };
    board::exit(console.run().is_err().into())
}

impl Console {
    fn run(&mut self) -> fmt::Result {
        write!(self.serial, "Type help, or press Tab.\n{PROMPT}")?;
        let mut previous = 0;
        loop {
            let byte = self.serial.receive();
            match byte {
                b'\n' if previous == b'\r' => {}
                b'\r' | b'\n' => {
                    if self.enter()?.is_break() {
                        return Ok(());
                    }
                    self.line.clear();
                    self.serial.write_str(PROMPT)?;
                }
                b'\t' => self.complete()?,
                BACKSPACE | DELETE => {
                    if self.line.erase() {
                        self.serial.write_str("\x08 \x08")?;
                    }
                }
                _ => self.insert(byte),
            }
            previous = byte;
        }
    }

    fn insert(&mut self, byte: u8) {
        // Noise takes one column like anything else, which keeps the caret in line.
        let shown = if matches!(byte, b' '..=b'~') {
            byte
        } else {
            b'?'
        };
        self.serial
            .send(if self.line.insert(byte) { shown } else { BELL });
    }

    /// Types what must come next. If there is a choice, lists it.
    fn complete(&mut self) -> fmt::Result {
        let typed = self.line.recognizer();
        let forced = completion::forced(&typed);
        if !forced.is_empty() {
            forced.iter().for_each(|&byte| self.insert(byte));
        } else if typed.expected().is_empty() {
            self.serial.send(BELL);
        } else {
            writeln!(self.serial)?;
            completion::list_choices(&typed, self.line.last_word(), &mut self.serial)?;
            write!(self.serial, "\n{PROMPT}")?;
            self.line
                .bytes()
                .iter()
                .for_each(|&byte| self.serial.send(byte));
        }
        Ok(())
    }

    fn enter(&mut self) -> Result<ControlFlow<()>, fmt::Error> {
        writeln!(self.serial)?;
        if self.line.overflowed() {
            writeln!(self.serial, "line dropped: longer than {MAX_LINE} bytes")?;
        } else if !self.line.bytes().is_empty() {
            let mut parser = console::Parser::<SLOTS>::new();
            match self
                .line
                .finish()
                .and_then(|()| parser.parse(self.line.bytes()))
            {
                Ok(tree) => return self.device.execute(tree.root(), &mut self.serial),
                Err(error) => point_at(error, &mut self.serial)?,
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

fn point_at(error: Error, out: &mut impl Write) -> fmt::Result {
    writeln!(
        out,
        "{:indent$}^ {error}",
        "",
        indent = PROMPT.len() + error.offset()
    )
}
