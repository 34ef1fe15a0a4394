//! A serial console. Its commands, their typed arguments, the help, the error messages and Tab
//! completion all come from one grammar.
//!
//! ```sh
//! cargo run --example console < examples/samples/console.txt
//! ```

#[path = "job/mod.rs"]
pub mod job;

use core::fmt::{self, Write};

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

#[derive(Clone)]
struct Settings {
    rate: u32,
    gain: i16,
    name: heapless::String<12>,
    address: [u8; 4],
}

impl Settings {
    const FACTORY: Self = Self {
        rate: 9600,
        gain: 0,
        name: heapless::String::new(),
        address: [192, 168, 0, 2],
    };
}

/// Stands in for the hardware.
struct Device {
    settings: Settings,
    saved: Settings,
    commands: u16,
    is_running: bool,
    position: i16,
    led: u8,
    pins: u32,
    registers: [u8; 8],
}

impl Device {
    const NEW: Self = Self {
        settings: Settings::FACTORY,
        saved: Settings::FACTORY,
        commands: 0,
        is_running: false,
        position: 0,
        led: 0,
        pins: 0,
        registers: [0; 8],
    };

    #[inline(never)]
    fn run(&mut self, command: Command, out: &mut dyn Write) -> fmt::Result {
        self.commands = self.commands.saturating_add(1);
        let settings = &mut self.settings;
        match command {
            Command::Run(is_running) => self.is_running = is_running,
            Command::Step(steps) => self.position = self.position.saturating_add(steps),
            Command::ClearStats => self.commands = 0,
            Command::Save => self.saved = settings.clone(),
            Command::Restore => *settings = self.saved.clone(),
            Command::Reset => *settings = Settings::FACTORY,
            Command::Led(level) => self.led = level,
            Command::ToggleLed => self.led = if self.led == 0 { 100 } else { 0 },
            Command::WritePin(pin, on) => {
                self.pins = self.pins & !(1 << pin) | u32::from(on) << pin
            }
            Command::TogglePin(pin) => self.pins ^= 1 << pin,
            Command::Poke(at, value) => self.registers[usize::from(at % 8)] = value,
            Command::Rate(Some(rate)) => settings.rate = rate,
            Command::Gain(Some(gain)) => settings.gain = gain,
            Command::Address(Some(address)) => settings.address = address,
            Command::Name(Some(name)) => match name.try_into() {
                Ok(name) => settings.name = name,
                Err(_) => return out.write_str("a name has at most 12 bytes\n"),
            },
            _ => {}
        }
        self.answer(&command, out)?;
        out.write_char('\n')
    }

    fn answer(&self, command: &Command, out: &mut dyn Write) -> fmt::Result {
        match *command {
            Command::Help(topic) => {
                let docs = console::Rule::ALL.iter().map(|rule| rule.doc());
                let mut docs = docs.filter(|doc| !doc.is_empty() && doc.starts_with(topic));
                out.write_str(docs.next().unwrap_or("no such command"))?;
                docs.try_for_each(|doc| write!(out, "\n{doc}"))
            }
            Command::Echo(text) => echo(text.as_bytes(), out),
            Command::Sum(a, b) => write!(out, "{}", i32::from(a) + i32::from(b)),
            Command::Run(_) | Command::Step(_) => {
                let state = if self.is_running {
                    "running"
                } else {
                    "stopped"
                };
                write!(out, "{state} at {}", self.position)
            }
            Command::Stats | Command::ClearStats => write!(out, "{} commands", self.commands),
            Command::Save | Command::Restore | Command::Reset => out.write_str("done"),
            Command::Led(_) | Command::ToggleLed => write!(out, "led at {}%", self.led),
            Command::Blink(period) => write!(out, "led blinks every {period} ms"),
            Command::ReadPin(pin) | Command::WritePin(pin, _) | Command::TogglePin(pin) => {
                write!(out, "pin {pin} is {}", self.pins >> pin & 1)
            }
            Command::Peek(at) | Command::Poke(at, _) => {
                write!(
                    out,
                    "register {at} is {:#04x}",
                    self.registers[usize::from(at % 8)]
                )
            }
            Command::Rate(_) => write!(out, "rate {}", self.settings.rate),
            Command::Gain(_) => write!(out, "gain {}", self.settings.gain),
            Command::Name(_) => echo(self.settings.name.as_bytes(), out),
            Command::Address(_) => {
                write!(out, "{}", core::net::Ipv4Addr::from(self.settings.address))
            }
        }
    }
}

#[cfg(not(target_os = "none"))]
fn main() -> std::io::Result<()> {
    print!("{PROMPT}");
    job::main::<Console>()
}

#[cfg(test)]
mod tests {
    use super::{Console, console};

    /// What the console says to `keys`, after their echo.
    fn reply(keys: &str) -> String {
        let transcript = super::job::transcript::<Console>(keys);
        let lines = transcript.lines().skip(1).filter(|it| !it.starts_with('>'));
        lines.collect::<Vec<_>>().join("\n")
    }

    #[test]
    fn every_command_has_help() {
        assert_eq!(console::Rule::ALL.len(), 1 + 30);
        assert_eq!(reply("help\n").lines().count(), 30);
        assert_eq!(reply("help led t\n").lines().count(), 3);
        assert_eq!(reply("help sto\r\n"), "stop: stops the motor");
    }

    #[test]
    fn arguments_are_typed_and_blanks_are_free() {
        for (keys, expected) in [
            ("  sum   -40 2 \r", "-38"),
            (
                "step\nstep -3\nstart\n",
                "stopped at 1\nstopped at -2\nrunning at -2",
            ),
            (
                "poke 3 0x1F\npeek 3\n",
                "register 3 is 0x1f\nregister 3 is 0x1f",
            ),
            (
                "set address 10.0.0.7\nreset\nget address\n",
                "10.0.0.7\ndone\n192.168.0.2",
            ),
            ("set name \"a  b\"\n", "a  b"),
            ("pin toggle 31\n", "pin 31 is 1"),
        ] {
            assert_eq!(reply(keys), expected);
        }
    }

    #[test]
    fn mistakes_are_shown_in_words() {
        let expected = "\
line 1, column 5: unexpected `up`, expected `blink`, `level`, `off`, `on` or `toggle`
led up
    ^~";
        assert_eq!(reply("led up\n"), expected);
        assert!(reply("led level 101\n").starts_with("line 1, column 11: 100 is the most"));
        assert!(reply("set gain 40000\n").contains("invalid signed"));
        assert!(reply("ledon\n").contains("unexpected `ledon`"));
    }

    #[test]
    fn tab_completes_a_word_or_lists_the_choices() {
        assert_eq!(reply("le\tle\t40\n"), "led at 40%");
        assert_eq!(reply("sta\t"), "  start  stats  status");
        assert_eq!(reply("pin read \t"), "  <pin>");
        assert_eq!(reply("led\t\t"), "  blink  level  off  on  toggle");
    }

    #[test]
    fn noise_and_long_lines_run_nothing() {
        assert_eq!(reply("stop\x1b\x7f\n"), "stopped at 0");
        assert!(reply("st\x1b[Aop\n").contains(r"unexpected `\x1b`"));
        let long = format!("start{}x\nstatus\n", " ".repeat(100));
        assert_eq!(reply(&long), "the line is too long\nstopped at 0");
    }

    #[test]
    fn the_sample_gets_through() {
        let transcript = super::job::transcript::<Console>(include_bytes!("samples/console.txt"));
        assert!(
            transcript.ends_with("> stats\n17 commands\n> \n"),
            "{transcript}"
        );
    }
}
