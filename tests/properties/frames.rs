//! `prefix` and `Frames`, against a naive framer that has the whole stream at hand.

use crate::compare::{BUDGETS, Subject};
use crate::random::Style;
use crate::reference::Bnf;
use crate::reference::earley::Earley;
use crate::seeds::effort;
use crate::{for_grammars, short_strings};
use cfg_runtime::{Error, ErrorKind};
use cfg_tool::engine::Checker;
use cfg_tool::engine::frames::Frame;
use fastrand::Rng;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Found {
    Frame(Range<usize>),
    /// The kind, the offset and the expected bytes.
    Fault(ErrorKind, usize, Vec<u8>),
}

#[derive(Debug)]
struct Case<'a> {
    stream: &'a [u8],
    most_bytes: usize,
    resync: &'a [u8],
    /// Frames whose bytes add up to a multiple of this are rejected.
    modulus: usize,
}

impl Case<'_> {
    fn is_rejected(&self, frame: &[u8]) -> bool {
        let sum: usize = frame.iter().map(|&byte| usize::from(byte)).sum();
        sum.is_multiple_of(self.modulus)
    }

    /// What docs/frames.md promises, each with how much of the stream it takes to know it.
    fn naive(&self, earley: &mut Earley) -> Vec<(Found, usize)> {
        let too_long = Found::Fault(ErrorKind::Capacity, self.most_bytes, Vec::new());
        let (mut found, mut start, mut is_dropping, mut seen) = (Vec::new(), 0, false, 0);
        while start < self.stream.len() {
            let prefixes = earley.prefixes(&self.stream[start..]);
            let reach = prefixes.len() - 1;
            let expected = &prefixes[reach].expected;
            seen = seen.max(start + reach + usize::from(!expected.is_empty() || reach == 0));
            let mut add = |it: Found| found.push((it, seen));
            let after_failure = self.restart(start, reach, reach > self.most_bytes);
            (start, is_dropping) = match (1..=reach).rfind(|&len| prefixes[len].is_sentence) {
                Some(len) if len > self.most_bytes => {
                    add(too_long.clone());
                    let is_stored = reach - len <= self.most_bytes;
                    (
                        if is_stored {
                            start + len
                        } else {
                            after_failure
                        },
                        true,
                    )
                }
                Some(len) => {
                    add(Found::Frame(start..start + len));
                    if self.is_rejected(&self.stream[start..start + len]) {
                        add(Found::Fault(ErrorKind::Invalid, 0, Vec::new()));
                        (after_failure, true)
                    } else if reach > self.most_bytes {
                        add(too_long.clone());
                        (after_failure, true)
                    } else {
                        (start + len, false)
                    }
                }
                None => {
                    let kind = match self.stream.get(start + reach) {
                        Some(_) => ErrorKind::UnexpectedByte,
                        None => ErrorKind::UnexpectedEnd,
                    };
                    if !is_dropping && reach > self.most_bytes {
                        add(too_long.clone());
                    } else if !is_dropping {
                        add(Found::Fault(kind, reach, expected.clone()));
                    }
                    (after_failure, true)
                }
            };
        }
        found
    }

    /// Where the search goes on after a failed `start` from which `reach` bytes were taken.
    fn restart(&self, start: usize, reach: usize, was_unstored: bool) -> usize {
        let first = start + if was_unstored { reach } else { 1 };
        let mut places = first..self.stream.len();
        let place = places.find(|&at| self.stream[start..at].ends_with(self.resync));
        place.unwrap_or(self.stream.len())
    }

    /// What the engine finds, each with how much of the stream it had been given.
    fn run(&self, checker: &Checker, mut chunk_len: impl FnMut() -> usize) -> Vec<(Found, usize)> {
        let mut frames = checker.frames(self.most_bytes, self.resync, self.stream.len() + 1);
        let (mut found, mut given) = (Vec::new(), 0);
        let mut add = |result: Result<Frame, Error>, given: usize| {
            let entry = match result {
                Ok(Frame { offset, bytes }) => {
                    let span = offset as usize..offset as usize + bytes.len();
                    assert_eq!(bytes, &self.stream[span.clone()], "{self:?}");
                    Found::Frame(span)
                }
                Err(it) => Found::Fault(it.kind(), it.offset(), it.expected().iter().collect()),
            };
            found.push((entry, given));
            // After an error it must do nothing.
            result.map_or(true, |frame| self.is_rejected(frame.bytes))
        };
        while given < self.stream.len() {
            let end = self.stream.len().min(given + chunk_len());
            let mut rest = &self.stream[given..end];
            given = end;
            while let Some(result) = frames.next(&mut rest) {
                if add(result, given) {
                    frames.reject();
                }
            }
            assert!(rest.is_empty(), "{self:?}");
        }
        while let Some(result) = frames.finish() {
            if add(result, given + 1) {
                frames.reject();
            }
        }
        found
    }
}

/// Sentences and beginnings of sentences, back to back, with bytes dropped, inserted and flipped.
fn damaged_stream(subject: &Subject, rng: &mut Rng) -> Vec<u8> {
    let pieces = [2, 9, 4, 3, 6].map(|len| subject.walk(&mut |below| rng.usize(..below), len));
    let mut stream = pieces.concat();
    for _ in 0..rng.usize(..4) {
        let place = rng.usize(..=stream.len());
        match rng.usize(..3) {
            0 if place < stream.len() => _ = stream.remove(place),
            1 if place < stream.len() => stream[place] ^= 1 << rng.usize(..3),
            _ => stream.insert(place, rng.u8(b'a'..=b'd')),
        }
    }
    stream
}

#[test]
fn frames_are_those_of_a_naive_framer_in_any_chunks_and_come_as_soon_as_they_are_certain() {
    const RESYNCS: [&[u8]; 6] = [b"", b"", b"", b"c", b"ab", b"aab"];
    let mut kinds = std::collections::HashSet::new();
    for style in [Style::SMALL, Style::NESTING, Style::FLAT] {
        for_grammars(effort(60, 150), style, |subject, rng| {
            let checkers = BUDGETS.map(|budget| Checker::new(subject.grammar, budget).unwrap());
            let bnf = Bnf::new(subject.grammar);
            let mut earley = Earley::new(&bnf);
            let stream = &damaged_stream(subject, rng);
            for most_bytes in [rng.usize(..3), rng.usize(3..8), 64] {
                let case = Case {
                    stream,
                    most_bytes,
                    resync: RESYNCS[rng.usize(..RESYNCS.len())],
                    modulus: [3, usize::MAX][rng.usize(..2)],
                };
                let (wanted, due): (Vec<_>, Vec<_>) = case.naive(&mut earley).into_iter().unzip();
                for checker in &checkers {
                    for chunk_lens in [1..2, 0..6, 100..101] {
                        let run = case.run(checker, || rng.usize(chunk_lens.clone()));
                        let (found, given): (Vec<_>, Vec<_>) = run.into_iter().unzip();
                        assert_eq!(found, wanted, "{case:?} in chunks of {chunk_lens:?}");
                        let is_prompt = given.iter().zip(&due).all(|(given, due)| given <= due);
                        assert!(
                            is_prompt || chunk_lens != (1..2),
                            "{case:?}: {given:?} {due:?}"
                        );
                    }
                }
                kinds.extend(wanted.iter().map(|found| match found {
                    Found::Frame(_) => None,
                    Found::Fault(kind, ..) => Some(*kind),
                }));
            }
        });
    }
    assert_eq!(kinds.len(), 5, "only {kinds:?} came up");
}

#[test]
fn a_prefix_is_the_longest_sentence_or_else_the_error_of_check() {
    let inputs = short_strings(4);
    let mut out_of_capacity = 0;
    for style in [Style::SMALL, Style::NESTING] {
        for_grammars(effort(60, 150), style, |subject, _| {
            let checkers = BUDGETS.map(|budget| Checker::new(subject.grammar, budget).unwrap());
            let bnf = Bnf::new(subject.grammar);
            let mut earley = Earley::new(&bnf);
            for input in &inputs {
                let longest = (earley.prefixes(input).iter()).rposition(|it| it.is_sentence);
                for checker in &checkers {
                    let wanted = longest.ok_or_else(|| checker.check(input, 4).unwrap_err());
                    assert_eq!(checker.prefix(input, 4), wanted, "{input:?}");
                    match checker.prefix(input, 1) {
                        Err(error) if error.kind() == ErrorKind::Capacity => out_of_capacity += 1,
                        answer => assert_eq!(answer, wanted, "{input:?} at capacity 1"),
                    }
                }
            }
        });
    }
    assert!(out_of_capacity > 0);
}
