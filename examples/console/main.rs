//! A serial console. Its commands, their typed arguments, the help, the error messages and Tab
//! completion all come from one grammar.
//!
//! ```sh
//! cargo run --example console < examples/samples/console.txt
//! ```

mod device;
#[path = "../job/mod.rs"]
pub mod job;
#[cfg(test)]
mod tests;

use core::fmt::{self, Write};
use device::Device;

cfg_runtime::cfg_grammar! {
    #[skip(blank)]
    grammar console {
        line: Command<'input> -> help | version | echo | sum | status | start | stop | step
            | stats | stats_clear | save | restore | reset | led | led_toggle | led_level | led_blink
            | pin_read | pin_write | pin_toggle | peek | poke
            | get_rate | get_gain | get_name | get_address | set_rate | set_gain | set_name | set_address;

        /// help [TOPIC]: lists the commands that begin so
        pub help: Command<'input> -> "help" topic:topic? => { Command::Help(topic.unwrap_or("")) };
        /// version: names the firmware
        pub version: Command<'input> -> "version" => { Command::Echo("console 1.0") };
        /// echo "TEXT": says it back
        pub echo: Command<'input> -> "echo" text:text => { Command::Echo(text) };
        /// sum A B: adds two numbers
        pub sum: Command<'input> -> "sum" a:signed b:signed => { Command::Sum(a, b) };
        /// status: tells whether the motor runs, and where it is
        pub status: Command<'input> -> "status" => { Command::Step(0) };
        /// start: runs the motor
        pub start: Command<'input> -> "start" => { Command::Run(true) };
        /// stop: stops the motor
        pub stop: Command<'input> -> "stop" => { Command::Run(false) };
        /// step [STEPS]: moves the motor, by default one step forwards
        pub step: Command<'input> -> "step" n:signed? => { Command::Step(n.unwrap_or(1)) };
        /// stats: counts the commands so far
        pub stats: Command<'input> -> "stats" => { Command::Stats };
        /// stats clear: starts that count again
        pub stats_clear: Command<'input> -> "stats" "clear" => { Command::ClearStats };
        /// save: keeps the settings
        pub save: Command<'input> -> "save" => { Command::Save };
        /// restore: goes back to the settings that were kept
        pub restore: Command<'input> -> "restore" => { Command::Restore };
        /// reset: goes back to the factory's settings
        pub reset: Command<'input> -> "reset" => { Command::Reset };
        /// led on|off: switches the LED
        pub led: Command<'input> -> "led" on:switch => { Command::Led(if on { 100 } else { 0 }) };
        /// led toggle: switches the LED over
        pub led_toggle: Command<'input> -> "led" "toggle" => { Command::ToggleLed };
        /// led level PERCENT: dims the LED
        pub led_level: Command<'input> -> "led" "level" level:percent => { Command::Led(level) };
        /// led blink MS: flashes the LED with this period
        pub led_blink: Command<'input> -> "led" "blink" period:number => { Command::Blink(period) };
        /// pin read PIN: shows a pin's level
        pub pin_read: Command<'input> -> "pin" "read" pin:pin => { Command::ReadPin(pin) };
        /// pin write PIN on|off: drives a pin
        pub pin_write: Command<'input> -> "pin" "write" pin:pin on:switch => { Command::WritePin(pin, on) };
        /// pin toggle PIN: drives a pin the other way
        pub pin_toggle: Command<'input> -> "pin" "toggle" pin:pin => { Command::TogglePin(pin) };
        /// peek REGISTER: reads one of eight registers
        pub peek: Command<'input> -> "peek" at:register => { Command::Peek(at) };
        /// poke REGISTER 0xNN: writes one
        pub poke: Command<'input> -> "poke" at:register value:hex => { Command::Poke(at, value) };
        /// get rate: shows the baud rate
        pub get_rate: Command<'input> -> "get" "rate" => { Command::Rate(None) };
        /// get gain: shows the gain
        pub get_gain: Command<'input> -> "get" "gain" => { Command::Gain(None) };
        /// get name: shows the device's name
        pub get_name: Command<'input> -> "get" "name" => { Command::Name(None) };
        /// get address: shows its address
        pub get_address: Command<'input> -> "get" "address" => { Command::Address(None) };
        /// set rate BAUD
        pub set_rate: Command<'input> -> "set" "rate" rate:number => { Command::Rate(Some(rate)) };
        /// set gain DB
        pub set_gain: Command<'input> -> "set" "gain" gain:signed => { Command::Gain(Some(gain)) };
        /// set name "TEXT"
        pub set_name: Command<'input> -> "set" "name" name:text => { Command::Name(Some(name)) };
        /// set address A.B.C.D
        pub set_address: Command<'input> -> "set" "address" to:address => { Command::Address(Some(to)) };

        switch: bool -> "on" => { true } | "off" => { false };
        #[token] number: u32 -> digit+;
        #[token] signed: i16 -> "-"? digit+;
        #[token] percent: u8 -> n:byte =>? { (n <= 100).then_some(n).ok_or("100 is the most") };
        #[token] pin: u8 -> n:byte =>? { (n < 32).then_some(n).ok_or("the last pin is 31") };
        #[token] register: u8 -> ['0'..='7'];
        #[token] hex: u8 -> "0x" @hex(['0'..='9' | 'a'..='f' | 'A'..='F']{1,2});
        #[token] address: [u8; 4] -> a:byte "." b:byte "." c:byte "." d:byte => { [a, b, c, d] };
        #[token] text: &'input str -> '"' quoted '"';
        #[token] topic: &'input str -> ['a'..='z']+;
        #[word] word -> ['a'..='z']+;
        quoted: &'input str -> [^ '"']*;
        byte: u8 -> digit+;
        digit -> ['0'..='9'];
        blank -> " ";
    }
}

enum Command<'a> {
    Help(&'a str),
    Echo(&'a str),
    Sum(i16, i16),
    Run(bool),
    Step(i16),
    Stats,
    ClearStats,
    Save,
    Restore,
    Reset,
    Led(u8),
    ToggleLed,
    Blink(u32),
    ReadPin(u8),
    WritePin(u8, bool),
    TogglePin(u8),
    Peek(u8),
    Poke(u8, u8),
    /// This and the rest show a setting, after any change to it.
    Rate(Option<u32>),
    Gain(Option<i16>),
    Name(Option<&'a str>),
    Address(Option<[u8; 4]>),
}

const PROMPT: &str = "> ";
const BELL: char = '\x07';

/// The line editor, and the device behind it.
pub struct Console {
    line: heapless::Vec<u8, 64>,
    /// A line that has lost a byte must not run.
    is_cut: bool,
    previous: u8,
    device: Device,
}

impl job::Job for Console {
    const NEW: Self = Self {
        line: heapless::Vec::new(),
        is_cut: false,
        previous: 0,
        device: Device::NEW,
    };
    const RAM_BUDGET: usize = 1024;

    fn feed(&mut self, chunk: &[u8], out: &mut dyn Write) -> fmt::Result {
        for &key in chunk {
            let previous = core::mem::replace(&mut self.previous, key);
            match key {
                b'\n' if previous == b'\r' => {}
                b'\r' | b'\n' => self.enter(out)?,
                b'\t' => self.complete(out)?,
                0x08 | 0x7f if self.line.pop().is_some() => out.write_str("\x08 \x08")?,
                0x08 | 0x7f => {}
                _ => self.insert(&[key], out)?,
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write) -> fmt::Result {
        out.write_char('\n')
    }
}

impl Console {
    fn insert(&mut self, keys: &[u8], out: &mut dyn Write) -> fmt::Result {
        if self.line.extend_from_slice(keys).is_err() {
            self.is_cut = true;
            return out.write_char(BELL);
        }
        echo(keys, out)
    }

    /// Finishes the word if there is only one. Otherwise lists those that may come.
    #[inline(never)]
    fn complete(&mut self, out: &mut dyn Write) -> fmt::Result {
        let mut words = console::completions(&self.line);
        let first_two = (words.next(), words.next());
        drop(words);
        match first_two {
            // A whole keyword can only be followed by a blank.
            (None, _) if self.line.last().is_some_and(u8::is_ascii_lowercase) => {
                self.insert(b" ", out)
            }
            (None, _) => out.write_char(BELL),
            (Some(only), None) if only.is_literal() => {
                self.insert(&only.as_bytes()[self.line.len() - only.start()..], out)?;
                self.insert(b" ", out)
            }
            _ => {
                out.write_char('\n')?;
                for word in console::completions(&self.line) {
                    match word.is_literal() {
                        true => write!(out, "  {word}")?,
                        false => write!(out, "  <{word}>")?,
                    }
                }
                write!(out, "\n{PROMPT}")?;
                echo(&self.line, out)
            }
        }
    }

    fn enter(&mut self, out: &mut dyn Write) -> fmt::Result {
        out.write_char('\n')?;
        if core::mem::take(&mut self.is_cut) {
            out.write_str("the line is too long\n")?;
        } else if !self.line.trim_ascii().is_empty() {
            match parse(&self.line) {
                Ok(command) => self.device.run(command, out)?,
                Err(error) => writeln!(out, "{}", console::report(&self.line, &error))?,
            }
        }
        self.line.clear();
        out.write_str(PROMPT)
    }
}

/// Out of line, so that its stack is free again before anything is printed.
#[inline(never)]
fn parse(line: &[u8]) -> Result<Command<'_>, cfg_runtime::Error> {
    console::parse(line)
}

/// Anything but printable ASCII shows as `?`, so that each key takes one column.
fn echo(keys: &[u8], out: &mut dyn Write) -> fmt::Result {
    let shown = |&key: &u8| {
        if matches!(key, b' '..=b'~') {
            key.into()
        } else {
            '?'
        }
    };
    keys.iter().map(shown).try_for_each(|it| out.write_char(it))
}

#[cfg(not(target_os = "none"))]
fn main() -> std::io::Result<()> {
    print!("{PROMPT}");
    job::main::<Console>()
}
