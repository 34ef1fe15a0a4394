//! Each board gives the host's answers on generated cases.

#[allow(dead_code, reason = "only firmware chooses among the subjects")]
#[path = "../firmware/src/answers/mod.rs"]
mod answers;

use answers::{SUBJECTS, Subject, Transcript};
use board_tests::{AVR, Board, Image, M0, M3, RV32};
use fastrand::Rng;
use std::iter;
use std::ops::Range;

const CASES_PER_GRAMMAR: usize = 300;

/// Its answers come through a UART, which is slow to emulate.
const CASES_ON_AVR: usize = 60;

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
            _ if long_enough => b"]})\"*;".to_vec(),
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

/// What a board is sent, and the host's answer.
struct Case {
    request: Vec<u8>,
    answer: String,
}

fn cases(subjects: Range<usize>, count: usize, with_messages: bool) -> Vec<Case> {
    let mut random = Rng::with_seed(7);
    let case = |number: usize| {
        let input = generate(&SUBJECTS[number], &mut random);
        let mut answer = String::new();
        (SUBJECTS[number].answer)(
            &input,
            &mut Transcript {
                out: &mut answer,
                with_messages,
            },
        );
        let header = [number, input.len()].map(|value| u8::try_from(value).unwrap());
        Case {
            request: [&header[..], &input].concat(),
            answer,
        }
    };
    subjects
        .flat_map(|number| iter::repeat_n(number, count))
        .map(case)
        .collect()
}

fn build(board: Board, subjects: &Range<usize>) -> Image {
    let [first, end] = [subjects.start, subjects.end].map(|number| number.to_string());
    board.build_with("answer_cases", &[("FIRST", &first), ("END", &end)])
}

fn assert_same(lines: &[impl AsRef<str>], cases: &[Case]) {
    for (line, case) in lines.iter().zip(cases) {
        let (number, input) = (case.request[0], case.request[2..].escape_ascii());
        assert_eq!(line.as_ref(), case.answer, "subject {number} on {input}");
    }
    assert_eq!(lines.len(), cases.len());
}

fn agrees_with_the_host(board: Board, subjects: Range<usize>) {
    let image = build(board, &subjects);
    let cases = cases(subjects, CASES_PER_GRAMMAR, true);
    let file: Vec<u8> = cases
        .iter()
        .flat_map(|case| &case.request)
        .copied()
        .collect();
    let output = String::from_utf8(image.exchange_files(&file)).unwrap();
    assert_same(&output.lines().collect::<Vec<_>>(), &cases);
}

#[test]
fn the_cases_show_every_outcome() {
    let cases = cases(0..SUBJECTS.len(), CASES_PER_GRAMMAR, true);
    let outcomes = [
        "check Ok",
        "UnexpectedByte",
        "UnexpectedEnd",
        "Capacity",
        "ambiguous true",
        "spans Ok",
        "events Ok",
        "Text",
        "prefix Ok",
        "frame Ok",
        "frame Capacity",
        "frame Invalid",
        "value Ok",
        "value Invalid",
        "completion",
    ];
    for outcome in outcomes {
        let count = cases
            .iter()
            .filter(|case| case.answer.contains(outcome))
            .count();
        assert!(count >= 30, "only {count} cases show `{outcome}`");
    }
}

/// Its constants live in its 8 KB of RAM, so an image holds one grammar. Messages are left out:
/// see [`Transcript`].
#[test]
fn avr() {
    for number in (0..SUBJECTS.len()).filter(|&number| SUBJECTS[number].fits_avr) {
        let image = build(AVR, &(number..number + 1));
        let cases = cases(number..number + 1, CASES_ON_AVR, false);
        let requests = cases.iter().map(|case| case.request.clone());
        assert_same(&image.converse(requests), &cases);
    }
}

/// Its 256 KB of flash hold half of the grammars.
#[test]
fn cortex_m0() {
    agrees_with_the_host(M0, 0..SUBJECTS.len() / 2);
    agrees_with_the_host(M0, SUBJECTS.len() / 2..SUBJECTS.len());
}

#[test]
fn cortex_m3() {
    agrees_with_the_host(M3, 0..SUBJECTS.len());
}

#[test]
fn risc_v_32() {
    agrees_with_the_host(RV32, 0..SUBJECTS.len());
}
