//! Carries out the commands.

use super::{Command, console, echo};
use core::fmt::{self, Write};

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
pub struct Device {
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
    pub const NEW: Self = Self {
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
    pub(super) fn run(&mut self, command: Command, out: &mut dyn Write) -> fmt::Result {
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
