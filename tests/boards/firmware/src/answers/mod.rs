//! Everything that the library says about an input, as a line of text. The host runs this too.

#[path = "../grammars.rs"]
mod grammars;
mod transcript;
mod uses;

pub use transcript::Transcript;

use cfg_runtime::{Grammar, Recognizer};
use cfg_suite::{arithmetic, console, equal_counts_small, json, json_rfc, modem, nmea};
use grammars::*;

/// A grammar under test.
pub struct Subject {
    /// Writes the answers for an input.
    pub answer: Answer,
    /// Extends an empty input by the byte that the callback picks from those expected, until it
    /// picks none. It is also told whether the input so far is a sentence.
    pub walk: fn(&mut Picker),
    /// Whether its tables and working memory fit in the AVR's 8 KB together, and its code in 64 KB.
    /// In a larger image the constants do not reach RAM intact.
    pub fits_avr: bool,
}

/// See [`Subject::answer`].
pub type Answer = fn(&[u8], &mut Transcript);

/// See [`Subject::walk`].
pub type Picker<'a> = dyn FnMut(cfg_runtime::ByteSet, bool) -> Option<u8> + 'a;

/// Every grammar is checked and streamed. The other uses are listed, since each takes flash.
macro_rules! subject {
    ($grammar:ident: $($use:ident)*) => {
        Subject {
            answer: |input, out| {
                uses::check::<$grammar::Grammar>(input, out);
                uses::stream::<$grammar::Grammar>(input, out);
                $(subject!(@$use $grammar input out);)*
            },
            walk: walk::<$grammar::Grammar>,
            fits_avr: true,
        }
    };
    (@spans $grammar:ident $input:ident $out:ident) => { uses::spans($input, $out) };
    (@prefix $grammar:ident $input:ident $out:ident) => {
        if let Some(length) = $out.word("prefix").outcome($grammar::prefix($input)) {
            $out.size(length);
        }
    };
    (@values $grammar:ident $input:ident $out:ident) => {{
        if let Some(value) = $out.word("value").outcome($grammar::parse($input)) {
            $out.number(value as u32);
        }
        if let Some((value, rest)) = $out.word("first").outcome($grammar::parse_prefix($input)) {
            $out.number(value as u32).size(rest.len());
        }
    }};
    (@words $grammar:ident $input:ident $out:ident) => {{
        if let Err(error) = $grammar::check($input) {
            $out.message(&$grammar::report($input, &error));
        }
        for word in $grammar::completions($input) {
            $out.word("completion").size(word.start()).flag(word.is_literal());
            $out.digest(word.as_bytes().iter().copied());
        }
    }};
    (@$use:ident $grammar:ident $input:ident $out:ident) => {
        uses::$use::<$grammar::Grammar>($input, $out)
    };
}

/// A case names its grammar by its position here.
pub const SUBJECTS: &[Subject] = &[
    subject!(arithmetic: prefix),
    subject!(console: frames words),
    subject!(json: tree events),
    subject!(json_rfc: tree),
    subject!(nmea: tree frames),
    Subject {
        fits_avr: false,
        ..subject!(equal_counts_small: tree events)
    },
    subject!(equal_counts_small: spans),
    subject!(counted: tree events prefix frames),
    subject!(lines: prefix frames),
    subject!(lists: prefix),
    subject!(pooled: prefix),
    subject!(typed: values),
    Subject {
        fits_avr: false,
        ..subject!(modem: tree events)
    },
    Subject {
        fits_avr: false,
        ..subject!(palindrome: tree)
    },
    Subject {
        fits_avr: false,
        ..subject!(statements: tree events words)
    },
];

/// The answers of the subjects from `FIRST` up to `END`, which are variables of the build's
/// environment. No small board has room for them all.
pub const CHOSEN: [Option<Answer>; SUBJECTS.len()] = {
    const fn read(variable: Option<&str>, default: usize) -> usize {
        match variable {
            Some(text) => match usize::from_str_radix(text, 10) {
                Ok(number) => number,
                Err(_) => panic!("FIRST and END must be numbers"),
            },
            None => default,
        }
    }
    let mut chosen: [Option<Answer>; SUBJECTS.len()] = [None; SUBJECTS.len()];
    let mut number = read(option_env!("FIRST"), 0);
    while number < read(option_env!("END"), 1) {
        chosen[number] = Some(SUBJECTS[number].answer);
        number += 1;
    }
    chosen
};

fn walk<G: Grammar>(pick: &mut Picker) {
    let mut recognizer = Recognizer::<G>::new();
    while let Some(byte) = pick(recognizer.expected(), recognizer.is_complete()) {
        _ = recognizer.push(byte);
    }
}
