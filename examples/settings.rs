//! Picks five settings out of a JSON document of any size, as it arrives. The grammar names the keys,
//! so the only events are those of their values, and all else is checked and passed over.
//!
//! `cargo run --example settings < examples/samples/settings.json`

#[path = "job/mod.rs"]
pub mod job;

use cfg_runtime::Event;
use core::fmt::{self, Write};
use settings::Rule;

cfg_runtime::cfg_grammar! {
    #[skip(blank)]
    #[capacity(12)]
    #[deterministic]
    grammar settings {
        document -> "{" (setting ("," setting)*)? "}";
        setting  -> "\"name\"" ":" name
                  | "\"rate\"" ":" rate
                  | "\"offset\"" ":" offset
                  | "\"enabled\"" ":" enabled
                  | "\"network\"" ":" "{" (network ("," network)*)? "}"
                  | (string - ('"' ("name" | "rate" | "offset" | "enabled" | "network") '"')) ":" value;
        network  -> "\"port\"" ":" port | (string - "\"port\"") ":" value;

        #[token] pub name -> '"' (letter | '\\' escape | "\\u" unit)* '"';
        pub letter  -> plain;
        pub escape  -> short;
        pub unit    -> hex{4};
        pub rate    -> integer;
        pub offset  -> integer;
        pub port    -> integer;
        pub enabled -> "true" | "false";

        value -> string | number | "true" | "false" | "null"
               | "[" (value ("," value)*)? "]"
               | "{" (string ":" value ("," string ":" value)*)? "}";
        #[token] string  -> '"' (plain | '\\' short | "\\u" hex{4})* '"';
        #[token] number  -> integer ("." digit+)? ("e"i ['+' | '-']? digit+)?;
        #[token] integer -> "-"? ("0" | ['1'..='9'] digit*);
        plain -> [^ '"' | '\\' | '\0'..='\x1f'];
        short -> ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'];
        digit -> ['0'..='9'];
        hex   -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
        blank -> [' ' | '\t' | '\n' | '\r'];
    }
}

struct Settings {
    /// In UTF-16, as JSON's escapes are.
    name: heapless::Vec<u16, 20>,
    rate: u32,
    offset: i32,
    enabled: bool,
    port: u16,
}

impl Settings {
    /// Fails if a value does not fit its field.
    fn apply(&mut self, event: Event<'_, Rule>) -> Option<()> {
        let (rule, text) = match event {
            Event::Leaf(rule, text) => (rule, str::from_utf8(text).ok()?),
            Event::Enter(Rule::Name) => (Rule::Name, ""),
            Event::Text(_) => return None,
            _ => return Some(()),
        };
        match rule {
            Rule::Name => self.name.clear(),
            Rule::Letter => text
                .encode_utf16()
                .try_for_each(|unit| self.name.push(unit))
                .ok()?,
            Rule::Escape => self
                .name
                .push(unescape(*text.as_bytes().first()?).into())
                .ok()?,
            Rule::Unit => self.name.push(u16::from_str_radix(text, 16).ok()?).ok()?,
            Rule::Rate => self.rate = text.parse().ok()?,
            Rule::Offset => self.offset = text.parse().ok()?,
            Rule::Port => self.port = text.parse().ok()?,
            Rule::Enabled => self.enabled = text == "true",
            Rule::Document => {}
        }
        Some(())
    }
}

fn unescape(letter: u8) -> u8 {
    match letter {
        b'b' => 0x08,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        itself => itself,
    }
}

/// Reads one document, and prints its settings if all of it was right.
pub struct Loader {
    events: settings::Events<12>,
    settings: Settings,
    fits: bool,
}

impl job::Job for Loader {
    const NEW: Self = Self {
        events: settings::Events::new(),
        settings: Settings {
            name: heapless::Vec::new(),
            rate: 1,
            offset: 0,
            enabled: false,
            port: 80,
        },
        fits: true,
    };
    const RAM_BUDGET: usize = 512;

    fn feed(&mut self, mut chunk: &[u8], _: &mut dyn Write) -> fmt::Result {
        // An error stays, so `finish` reports it.
        while let Ok(Some(event)) = self.events.next(&mut chunk) {
            self.fits &= self.settings.apply(event).is_some();
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write) -> fmt::Result {
        match self.drain() {
            Some(offset) => writeln!(out, "not settings, from byte {offset} on"),
            None if self.fits => show(&self.settings, out),
            None => out.write_str("a value is out of range\n"),
        }
    }
}

impl Loader {
    /// Takes the last events, and gives the offset of the error, if there is one.
    #[inline(never)]
    fn drain(&mut self) -> Option<usize> {
        loop {
            match self.events.finish() {
                Ok(Some(event)) => self.fits &= self.settings.apply(event).is_some(),
                outcome => break outcome.err().map(|error| error.offset()),
            }
        }
    }
}

#[inline(never)]
fn show(settings: &Settings, out: &mut dyn Write) -> fmt::Result {
    out.write_str("name ")?;
    for letter in char::decode_utf16(settings.name.iter().copied()) {
        out.write_char(letter.unwrap_or(char::REPLACEMENT_CHARACTER))?;
    }
    write!(out, "\nrate {}", settings.rate)?;
    write!(out, "\noffset {}", settings.offset)?;
    write!(out, "\nenabled {}", settings.enabled)?;
    writeln!(out, "\nport {}", settings.port)
}

#[cfg(not(target_os = "none"))]
fn main() -> std::io::Result<()> {
    job::main::<Loader>()
}

#[cfg(test)]
mod tests {
    use super::{Loader, job::transcript};

    const SAMPLE: &str = include_str!("samples/settings.json");

    #[test]
    fn finds_five_fields_in_twenty_kilobytes() {
        assert!(SAMPLE.len() > 20_000);
        let expected = "name \"Küche\"\t🌡 1/2\nrate 50\noffset -12\nenabled true\nport 8883\n";
        assert_eq!(transcript::<Loader>(SAMPLE), expected);
    }

    #[test]
    fn a_fault_anywhere_gives_no_settings() {
        let at = SAMPLE.rfind("null").unwrap();
        let spoilt = [&SAMPLE[..at], "nul!", &SAMPLE[at + 4..]].concat();
        assert_eq!(
            transcript::<Loader>(spoilt),
            format!("not settings, from byte {} on\n", at + 3)
        );
        assert_eq!(
            transcript::<Loader>(&SAMPLE[..100]),
            "not settings, from byte 100 on\n"
        );
    }

    #[test]
    fn values_must_fit() {
        for member in [
            r#""rate": -1"#,
            r#""offset": 12345678901234567890"#,
            r#""name": "far too long for the display""#,
        ] {
            assert_eq!(
                transcript::<Loader>(format!("{{{member}}}")),
                "a value is out of range\n"
            );
        }
    }
}
