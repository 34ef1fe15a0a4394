//! CYK as textbooks give it, with a bitmask of nonterminals in each cell.

const S: u8 = 1 << 0;
const A: u8 = 1 << 1;
const B: u8 = 1 << 2;
const S_THEN_A: u8 = 1 << 3;
const S_THEN_B: u8 = 1 << 4;

/// The equal-counts grammar in CNF, as (head, left, right).
const RULES: [(u8, u8, u8); 7] = [
    (S, S, S),
    (S, A, B),
    (S, B, A),
    (S, A, S_THEN_B),
    (S, B, S_THEN_A),
    (S_THEN_A, S, A),
    (S_THEN_B, S, B),
];

/// Are there as many `a` as `b`, and nothing else?
pub fn equal_counts(input: &[u8]) -> bool {
    let size = input.len();
    let at = |start: usize, length: usize| (length - 1) * size + start;
    let mut chart = vec![0; size * size];
    for (cell, byte) in chart.iter_mut().zip(input) {
        *cell = match byte {
            b'a' => A,
            b'b' => B,
            _ => 0,
        };
    }
    for length in 2..=size {
        for start in 0..=size - length {
            let mut cell = 0;
            for split in 1..length {
                let left = chart[at(start, split)];
                let right = chart[at(start + split, length - split)];
                for (head, first, second) in RULES {
                    if left & first != 0 && right & second != 0 {
                        cell |= head;
                    }
                }
            }
            chart[at(start, length)] = cell;
        }
    }
    size == 0 || chart[at(0, size)] & S != 0
}
