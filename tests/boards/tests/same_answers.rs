//! Each board gives the host's answers on generated cases.

#[path = "../firmware/src/answers.rs"]
mod answers;

use answers::{SUBJECTS, Subject};
use board_tests::{Board, M0, M3, RV32};
use fastrand::Rng;

const CASES_PER_GRAMMAR: usize = 500;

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

fn agrees_with_the_host(board: Board) {
    let mut random = Rng::with_seed(7);
    let mut file = Vec::new();
    let mut cases = Vec::new();
    for (number, subject) in SUBJECTS.iter().enumerate() {
        for _ in 0..CASES_PER_GRAMMAR {
            let input = generate(subject, &mut random);
            let mut answer = String::new();
            (subject.answer)(&input, &mut answer).unwrap();
            file.extend([number, input.len()].map(|value| u8::try_from(value).unwrap()));
            file.extend(&input);
            cases.push((input, answer));
        }
    }
    let outcomes = [
        "check Ok",
        "UnexpectedByte",
        "UnexpectedEnd",
        "Capacity",
        "ambiguous true",
        "spans 1",
    ];
    for outcome in outcomes {
        let count = cases
            .iter()
            .filter(|(_, answer)| answer.contains(outcome))
            .count();
        assert!(count >= 50, "only {count} cases show `{outcome}`");
    }

    let output = String::from_utf8(board.build("answer_cases").exchange_files(&file)).unwrap();
    assert_eq!(output.lines().count(), cases.len());
    for (line, (input, answer)) in output.lines().zip(&cases) {
        assert_eq!(line, answer, "on {}", input.escape_ascii());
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
