//! A race is fair only if the entrants take the same language.

use std::fmt::Debug;

/// A parser under its name in the tables.
pub type Entrant<'a, Answer = bool> = (&'a str, &'a dyn Fn(&[u8]) -> Answer);

/// Asserts that all entrants give the same answer on `sample` and everything one edit from it.
pub fn assert_same_answers<Answer: Debug + PartialEq>(entrants: &[Entrant<Answer>], sample: &[u8]) {
    let ((first, reference), others) = entrants.split_first().expect("a race has entrants");
    for input in edits(sample) {
        let answer = reference(&input);
        for (other, parse) in others {
            let shown = input.escape_ascii();
            assert_eq!(answer, parse(&input), "{first} and {other} on {shown}");
        }
    }
}

/// Each way to cut the sample short, or to delete, replace or insert one byte.
fn edits(sample: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..=sample.len()).flat_map(|position| {
        let (before, from) = sample.split_at(position);
        let after = from.get(1..).unwrap_or_default();
        let changes = (0..=u8::MAX).flat_map(move |byte| {
            [
                [before, &[byte], after].concat(),
                [before, &[byte], from].concat(),
            ]
        });
        changes.chain([before.to_vec(), [before, after].concat()])
    })
}
