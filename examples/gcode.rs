//! Turns G-code into straight moves, in absolute millimetres.
//!
//! `cargo run --example gcode [FILE]` runs a built-in program if there is no file. It stops at the
//! first word that it does not know, since every move after that could be wrong.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::process::ExitCode;

cfg_runtime::cfg_grammar! {
    #[skip(gap)]
    grammar gcode {
        // Left recursion takes any number of words in constant RAM.
        line: Line -> ""             => { Line::default() }
            | l:line "G"i code:code  =>? { l.with_mode(code) }
            | l:line "X"i x:number   => { l.axes[0] = Some(x); l }
            | l:line "Y"i y:number   => { l.axes[1] = Some(y); l }
            | l:line "Z"i z:number   => { l.axes[2] = Some(z); l }
            | l:line "F"i f:number   => { l.feed = Some(f); l }
            | l:line other           => { l };
        // Line numbers, the spindle, coolant and the program's end move nothing.
        other -> "%" | "N"i code | "S"i number | "M"i harmless;
        harmless: () -> code:code =>? {
            matches!(code, 2..=5 | 8 | 9 | 30).then_some(()).ok_or("this M code is not supported")
        };
        #[token] code: u32   -> digit{1,9};
        #[token] number: f64 -> ['+' | '-']? (digit{1,9} ("." digit*)? | "." digit+);
        digit -> ['0'..='9'];
        gap   -> [' ' | '\t' | '\r'] | "(" [^ b')' | b'\n']* ")" | ";" [^ b'\n']*;
    }
}

/// What one line says. Its modes hold for all of it, wherever they stand.
#[derive(Default)]
struct Line {
    axes: [Option<f64>; 3],
    feed: Option<f64>,
    cutting: Option<bool>,
    relative: Option<bool>,
    in_inches: Option<bool>,
}

impl Line {
    fn with_mode(mut self, code: u32) -> Result<Self, &'static str> {
        match code {
            0 | 1 => self.cutting = Some(code == 1),
            20 | 21 => self.in_inches = Some(code == 20),
            90 | 91 => self.relative = Some(code == 91),
            _ => return Err("this G code is not supported"),
        }
        Ok(self)
    }
}

const SAMPLE: &str = "\
G21 G90 (millimetres, absolute)
G0 X10 Y10 Z5
G1 Z-1.5 F120 ; plunge
G91 X20 F600
Y20
G90 G0 Z5
M30
";

#[derive(Debug, PartialEq)]
enum Move {
    Rapid { to: [f64; 3] },
    Cut { to: [f64; 3], feed: f64 },
}

/// What lasts from one line to the next. The machine starts at the origin.
#[derive(Default)]
struct Machine {
    position: [f64; 3],
    feed: f64,
    cutting: bool,
    relative: bool,
    in_inches: bool,
}

impl Machine {
    fn execute(&mut self, line: &Line) -> Result<Option<Move>, &'static str> {
        self.cutting = line.cutting.unwrap_or(self.cutting);
        self.relative = line.relative.unwrap_or(self.relative);
        self.in_inches = line.in_inches.unwrap_or(self.in_inches);
        let unit = if self.in_inches { 25.4 } else { 1.0 };
        self.feed = line.feed.map_or(self.feed, |rate| rate * unit);
        if line.axes == [None; 3] {
            return Ok(None);
        }
        if self.cutting && self.feed <= 0.0 {
            return Err("a cut needs a feed rate above zero");
        }
        for (position, length) in self.position.iter_mut().zip(line.axes) {
            let from = if self.relative { *position } else { 0.0 };
            *position = length.map_or(*position, |length| from + length * unit);
        }
        let (to, feed) = (self.position, self.feed);
        Ok(Some(match self.cutting {
            true => Move::Cut { to, feed },
            false => Move::Rapid { to },
        }))
    }
}

fn run(program: impl BufRead, mut emit: impl FnMut(Move) -> io::Result<()>) -> io::Result<()> {
    let mut machine = Machine::default();
    for (text, number) in program.split(b'\n').zip(1_u64..) {
        let fault = |why: &dyn Display| io::Error::other(format!("line {number}: {why}"));
        let line = gcode::parse(&text?).map_err(|error| fault(&error))?;
        if let Some(step) = machine.execute(&line).map_err(|why| fault(&why))? {
            emit(step)?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let print = |step| writeln!(io::stdout(), "{step:.3?}");
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (name, outcome) = match &arguments[..] {
        [] => ("sample".into(), run(SAMPLE.as_bytes(), print)),
        [path] => {
            let outcome = File::open(path).and_then(|file| run(BufReader::new(file), print));
            (path.to_string_lossy(), outcome)
        }
        _ => {
            eprintln!("usage: gcode [FILE]");
            return ExitCode::from(2);
        }
    };
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("{name}: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn moves(program: impl AsRef<[u8]>) -> Result<Vec<Move>, String> {
        let mut moves = Vec::new();
        let outcome = run(program.as_ref(), |step| {
            moves.push(step);
            Ok(())
        });
        outcome.map(|()| moves).map_err(|error| error.to_string())
    }

    fn rapid(to: [f64; 3]) -> Move {
        Move::Rapid { to }
    }

    fn cut(to: [f64; 3], feed: f64) -> Move {
        Move::Cut { to, feed }
    }

    #[test]
    fn modes_and_the_feed_rate_carry_over() {
        let expected = [
            rapid([10.0, 10.0, 5.0]),
            cut([10.0, 10.0, -1.5], 120.0),
            cut([30.0, 10.0, -1.5], 600.0),
            cut([30.0, 30.0, -1.5], 600.0),
            rapid([30.0, 30.0, 5.0]),
        ];
        assert_eq!(moves(SAMPLE).unwrap(), expected);
    }

    #[test]
    fn a_mode_holds_for_the_words_before_it() {
        let expected = [cut([50.8, 0.0, 0.0], 254.0)];
        assert_eq!(moves("X2 F10 G1 G20").unwrap(), expected);
    }

    #[test]
    fn spacing_case_and_comments_do_not_matter() {
        let program = b"%\r\n\r\nn10g00x.5(X9; 90\xb0)Y +2.z-3;(Z9\r\n%";
        assert_eq!(moves(program).unwrap(), [rapid([0.5, 2.0, -3.0])]);
    }

    #[test]
    fn a_line_that_cannot_be_followed_stops_the_program() {
        for (program, expected) in [
            ("G0 X1\nG2 X0", "line 2: this G code is not supported"),
            ("G0 X1 M6", "line 1: this M code is not supported at byte 7"),
            ("G0 X0 I1", "line 1: unexpected 'I' at byte 6"),
            ("G1 X1", "line 1: a cut needs a feed rate above zero"),
            ("G0 X1.2.3", "line 1: unexpected '.' at byte 7"),
            ("G0 (open", "line 1: unexpected end of input at byte 8"),
        ] {
            let message = moves(program).unwrap_err();
            assert!(message.starts_with(expected), "{message}");
        }
    }
}
