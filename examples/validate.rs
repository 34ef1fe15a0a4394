//! Validates JSON of any length as it streams in, with the grammar in `grammars/json.rs`.
//!
//! `cargo run --example validate [FILE]` reads standard input if there is no file, or it is `-`.
//! The exit code is 0 for valid, 1 for invalid, 2 for misuse or a failed read, and 3 if the
//! document nests too deeply for a verdict.

use cfg_runtime::{Error, ErrorKind};
use cfg_suite::json;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::process::ExitCode;

const USAGE: &str = "usage: validate [FILE]";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (name, outcome) = match &arguments[..] {
        [flag] if flag == "-h" || flag == "--help" => {
            println!("{USAGE}");
            return ExitCode::SUCCESS;
        }
        [path] if path != "-" => {
            let file = File::open(path).map(BufReader::new);
            (path.to_string_lossy(), file.and_then(validate))
        }
        [] | [_] => {
            if io::stdin().is_terminal() {
                let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
                eprintln!("Waiting for JSON on standard input. End it with Enter, then {end}.");
            }
            ("<stdin>".into(), validate(io::stdin().lock()))
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    let (code, message) = report(&name, outcome);
    match code {
        0 => println!("{message}"),
        _ => eprintln!("{message}"),
    }
    ExitCode::from(code)
}

type Verdict = Result<(), (Position, Error)>;

/// Stops reading at the first error.
fn validate(mut input: impl BufRead) -> io::Result<Verdict> {
    let mut recognizer = json::Recognizer::new();
    let mut position = Position::default();
    loop {
        let chunk = match input.fill_buf() {
            Ok([]) => return Ok(recognizer.finish().map_err(|error| (position, error))),
            Ok(chunk) => chunk,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        if let Err(error) = recognizer.feed(chunk) {
            // The error's offset counts from the start of the stream, not of the chunk.
            position.advance(&chunk[..error.offset() - position.offset]);
            return Ok(Err((position, error)));
        }
        position.advance(chunk);
        let len = chunk.len();
        input.consume(len);
    }
}

/// The exit code and what to print.
fn report(name: &str, outcome: io::Result<Verdict>) -> (u8, String) {
    match outcome {
        Ok(Ok(())) => (0, format!("{name}: valid JSON")),
        Ok(Err((position, error))) => {
            let place = format!("{name}:{}:{}", position.line + 1, position.column + 1);
            if error.kind() == ErrorKind::Capacity {
                let reason = format!("nested too deeply for capacity {}", json::CAPACITY);
                (3, format!("{place}: no verdict: {reason}"))
            } else {
                (1, format!("{place}: {error}"))
            }
        }
        Err(error) => (2, format!("{name}: {error}")),
    }
}

/// All counted from zero. Columns are characters.
#[derive(Default)]
struct Position {
    offset: usize,
    line: usize,
    column: usize,
}

impl Position {
    fn advance(&mut self, bytes: &[u8]) {
        self.offset = self.offset.saturating_add(bytes.len());
        for byte in bytes {
            match byte {
                b'\n' => (self.line, self.column) = (self.line + 1, 0),
                // These continue a character in UTF-8.
                0x80..=0xbf => {}
                _ => self.column += 1,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Read;

    fn run(input: impl Read, chunk: usize) -> (u8, String) {
        report("in", validate(BufReader::with_capacity(chunk, input)))
    }

    #[test]
    fn the_report_is_the_same_in_chunks_of_any_size() {
        let cases = [
            ("{\"é\": [1, null]}\n", 0, "in: valid JSON"),
            (
                "{\r\n  \"é\": tru }",
                1,
                "in:2:11: unexpected ' ' at byte 14, expected 'e'",
            ),
            (
                "[\nnul",
                1,
                "in:2:4: unexpected end of input at byte 5, expected 'l'",
            ),
        ];
        for (input, code, message) in cases {
            for chunk in 1..=input.len() {
                assert_eq!(run(input.as_bytes(), chunk), (code, message.to_owned()));
            }
        }
    }

    #[test]
    fn endless_nesting_stops_with_no_verdict() {
        let (code, message) = run(io::repeat(b'['), 7);
        assert_eq!(code, 3);
        assert!(message.ends_with("no verdict: nested too deeply for capacity 32"));
    }

    #[test]
    fn a_failed_read_is_not_a_verdict() {
        struct Unplugged;
        impl Read for Unplugged {
            fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
                Err(io::Error::other("unplugged"))
            }
        }
        let input = b"[]".chain(Unplugged);
        assert_eq!(run(input, 8), (2, "in: unplugged".to_owned()));
    }
}
