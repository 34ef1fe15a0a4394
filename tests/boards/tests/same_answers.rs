//! Each board gives the host's answers on generated cases.

#[path = "../firmware/src/answers/mod.rs"]
mod answers;

use answers::{SUBJECTS, Subject, Transcript};
use board_tests::{AVR, Board, M0, M3, RV32};
use fastrand::Rng;

const CASES_PER_GRAMMAR: usize = 500;

/// Its answers come through a UART, which is slow to emulate.
const CASES_ON_AVR: usize = 100;

/// Bytes that open and close things. A choice made evenly would rarely leave a JSON string.
const STRUCTURE: &[u8] = b"[]{}()\",*";

/// A sentence, the start of one, or either with a byte changed.
fn generate(subject: &Subject, random: &mut Rng) -> Vec<u8> {
    // Half are short, or an ambiguous grammar would nearly always run out of room.
    let longest = if random.bool() { 16 } else { 100 };
    let wanted = random.usize(..longest);
    let favourite = random.choice(*b"[(a").filter(|_| random.u8(..8) == 0);
    let mut input = Vec::new();
    (subject.walk)(&mut |expected, is_sentence| {
        let long_enough = input.len() >= wanted;
        if long_enough && is_sentence || input.len() >= 2 * wanted {
            return None;
        }
        let preferred = match favourite {
            Some(byte) if !long_enough => vec![byte],
            _ if long_enough => b"]})\"*".to_vec(),
            _ if random.bool() => STRUCTURE.to_vec(),
            _ => Vec::new(),
        };
        let mut choices: Vec<u8> = expected
            .iter()
            .filter(|byte| preferred.contains(byte))
            .collect();
        if choices.is_empty() {
            choices.extend(expected.iter());
        }
        let byte = random.choice(choices)?;
        input.push(byte);
        Some(byte)
    });
    if !input.is_empty() && random.u8(..4) == 0 {
        let position = random.usize(..input.len());
        input[position] = random.u8(..);
    }
    input
}

/// Inputs for a grammar, each with the host's answer.
fn cases(subject: &Subject, count: usize, with_messages: bool) -> Vec<(Vec<u8>, String)> {
    let mut random = Rng::with_seed(7);
    let case = |_| {
        let input = generate(subject, &mut random);
        let mut answer = String::new();
        (subject.answer)(
            &input,
            &mut Transcript {
                out: &mut answer,
                with_messages,
            },
        );
        (input, answer)
    };
    (0..count).map(case).collect()
}

/// The input after its length.
fn request(input: &[u8]) -> Vec<u8> {
    [&[u8::try_from(input.len()).unwrap()], input].concat()
}

fn assert_same(lines: &[impl AsRef<str>], cases: &[(Vec<u8>, String)]) {
    for (line, (input, answer)) in lines.iter().zip(cases) {
        assert_eq!(line.as_ref(), answer, "on {}", input.escape_ascii());
    }
    assert_eq!(lines.len(), cases.len());
}

fn agrees_with_the_host(board: Board) {
    let mut file = Vec::new();
    let mut all = Vec::new();
    for (number, subject) in (0..).zip(&SUBJECTS) {
        for case in cases(subject, CASES_PER_GRAMMAR, true) {
            file.push(number);
            file.extend(request(&case.0));
            all.push(case);
        }
    }
    let output = String::from_utf8(board.build("answer_cases").exchange_files(&file)).unwrap();
    assert_same(&output.lines().collect::<Vec<_>>(), &all);
}

#[test]
fn the_cases_show_every_outcome() {
    let all: Vec<_> = SUBJECTS
        .iter()
        .flat_map(|subject| cases(subject, CASES_PER_GRAMMAR, true))
        .collect();
    let outcomes = [
        "check Ok",
        "UnexpectedByte",
        "UnexpectedEnd",
        "Capacity",
        "ambiguous true",
        "spans Ok",
    ];
    for outcome in outcomes {
        let count = all
            .iter()
            .filter(|(_, answer)| answer.contains(outcome))
            .count();
        assert!(count >= 50, "only {count} cases show `{outcome}`");
    }
}

/// Its constants live in its 8 KB of RAM, so an image holds one grammar. Messages are left out:
/// see [`Transcript`].
#[test]
fn avr() {
    for (number, subject) in SUBJECTS.iter().enumerate().filter(|(_, it)| it.fits_avr) {
        let image = AVR.build_with("answer_cases", &[("SUBJECT", &number.to_string())]);
        let cases = cases(subject, CASES_ON_AVR, false);
        assert_same(
            &image.converse(cases.iter().map(|case| request(&case.0))),
            &cases,
        );
    }
}

#[test]
fn cortex_m0() {
    agrees_with_the_host(M0);
}

#[test]
fn cortex_m3() {
    agrees_with_the_host(M3);
}

#[test]
fn risc_v_32() {
    agrees_with_the_host(RV32);
}
