//! Turns G-code into straight moves, in absolute millimetres.
//!
//! `cargo run --example gcode [FILE]` runs a built-in program if there is no file. It stops at the
//! first word that it does not know, since every move after that could be wrong.

use gcode::Rule;
use std::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::process::ExitCode;

cfg_runtime::cfg_grammar! {
    grammar gcode {
        line       -> (gap ("%" | word))* gap (";" [^ b'\n']*)?;
        pub word   -> letter " "* number;
        pub letter -> ['A'..='Z' | 'a'..='z'];
        pub number -> ['+' | '-']? (digit{1,9} ("." digit*)? | "." digit+);
        digit      -> ['0'..='9'];
        gap        -> ([' ' | '\t' | '\r'] | "(" [^ b')' | b'\n']* ")")*;
    }
}

/// Enough for any line of 256 bytes. Longer ones mostly fit too.
type Parser = gcode::Parser<{ gcode::slots_for(256) }>;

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
    fn execute(&mut self, line: gcode::Node) -> Result<Option<Move>, Box<dyn Error>> {
        // Modes hold for their whole line wherever they stand in it, so lengths have to wait.
        let (mut axes, mut feed) = ([None; 3], None);
        for word in line.children() {
            let text = |rule| word.find(rule).and_then(|node| node.as_str()).unwrap_or("");
            let letter = text(Rule::Letter).to_ascii_uppercase();
            match (letter.as_str(), text(Rule::Number).parse::<f64>()?) {
                ("G", code @ (0.0 | 1.0)) => self.cutting = code == 1.0,
                ("G", code @ (20.0 | 21.0)) => self.in_inches = code == 20.0,
                ("G", code @ (90.0 | 91.0)) => self.relative = code == 91.0,
                ("X", length) => axes[0] = Some(length),
                ("Y", length) => axes[1] = Some(length),
                ("Z", length) => axes[2] = Some(length),
                ("F", rate) => feed = Some(rate),
                // Line numbers, the spindle, coolant and the program's end move nothing.
                ("N" | "S", _) | ("M", 2.0 | 3.0 | 4.0 | 5.0 | 8.0 | 9.0 | 30.0) => {}
                (_, number) => return Err(format!("{letter}{number} is not supported").into()),
            }
        }
        let unit = if self.in_inches { 25.4 } else { 1.0 };
        self.feed = feed.map_or(self.feed, |rate| rate * unit);
        if axes == [None; 3] {
            return Ok(None);
        }
        if self.cutting && self.feed <= 0.0 {
            return Err("a cut needs a feed rate above zero".into());
        }
        for (position, length) in self.position.iter_mut().zip(axes) {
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
    let (mut parser, mut machine) = (Parser::new(), Machine::default());
    for (line, number) in program.split(b'\n').zip(1_u64..) {
        let line = line?;
        let tree = parser.parse(&line).map_err(Into::into);
        match tree.and_then(|tree| machine.execute(tree.root())) {
            Ok(Some(step)) => emit(step)?,
            Ok(None) => {}
            Err(error) => return Err(io::Error::other(format!("line {number}: {error}"))),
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
            ("G0 X1\nG2 X0 I1", "line 2: G2 is not supported"),
            ("G1 X1", "line 1: a cut needs a feed rate above zero"),
            ("G0 X1.2.3", "line 1: unexpected '.' at byte 7"),
            ("G0 (open", "line 1: unexpected end of input at byte 8"),
        ] {
            let message = moves(program).unwrap_err();
            assert!(message.starts_with(expected), "{message}");
        }
    }
}
