//! `#[ram(N)]`: at every size, the right answer or `Capacity`, and an exact expected set either way.

use crate::compare::{BUDGETS, Subject};
use crate::for_grammars;
use crate::random::Style;
use crate::reference::earley::{Earley, Prefix};
use crate::reference::{Bnf, Symbol};
use crate::seeds::effort;
use cfg_compiler::plan::memory::{least_ram, promised_length};
use cfg_runtime::{Error, ErrorKind};
use cfg_tool::engine::{Checker, Limit};
use fastrand::Rng;

/// How the runs of a test ended, to show that it met both kinds.
#[derive(Default)]
struct Tally {
    verdicts: usize,
    out_of_memory: usize,
}

impl Tally {
    /// Tries inputs of these `lengths` at growing sizes, from the least, until each gets its verdict.
    fn sweep(
        &mut self,
        subject: &Subject,
        rng: &mut Rng,
        lengths: &[usize],
        next_size: fn(usize) -> usize,
    ) {
        let bnf = Bnf::new(subject.grammar);
        let checkers = BUDGETS.map(|budget| Checker::new(subject.grammar, budget).unwrap());
        for &len in lengths {
            let input = match rng.bool() {
                true => subject.walk(&mut |below| rng.usize(..below), len),
                false => sentence(&bnf, rng, len),
            };
            let prefixes = Earley::new(&bnf).prefixes(&input);
            for checker in &checkers {
                let mut bytes = least_ram(checker.table());
                while !has_verdict(checker, bytes, &input, &prefixes) {
                    self.out_of_memory += 1;
                    bytes = next_size(bytes);
                }
                self.verdicts += 1;
                for more in [8, bytes / 2, 1 << 20] {
                    let answer = checker.check(&input, Limit::Ram(bytes + more));
                    let has_verdict = has_verdict(checker, bytes + more, &input, &prefixes);
                    assert!(
                        has_verdict,
                        "{bytes} bytes do, but not {more} more: {answer:?}"
                    );
                }
            }
        }
    }
}

/// A sentence that nests for about `len` steps and then closes all that it opened, so that a column
/// that was lost is missed. One that grows too long is cut off.
fn sentence(bnf: &Bnf, rng: &mut Rng, len: usize) -> Vec<u8> {
    // For each rule, a body whose rules all had theirs before: following these comes to an end.
    let mut exits: Vec<Option<&[Symbol]>> = vec![None; bnf.nonterminals];
    while let Some(next) = bnf.productions.iter().find(|it| {
        let ends =
            |symbol: &Symbol| !matches!(symbol, Symbol::Rule(rule) if exits[*rule].is_none());
        exits[it.head].is_none() && it.body.iter().all(ends)
    }) {
        exits[next.head] = Some(&next.body);
    }
    let (mut text, mut pending, mut steps) = (Vec::new(), vec![Symbol::Rule(bnf.start)], 0);
    while let Some(symbol) = pending.pop().filter(|_| text.len() < 2 * len) {
        match symbol {
            Symbol::Bytes(bytes) => text.push(*rng.choice(&bytes).unwrap()),
            Symbol::Rule(rule) => {
                let mut body = exits[rule].unwrap();
                steps += 1;
                if steps < len {
                    let own: Vec<_> = bnf
                        .productions
                        .iter()
                        .filter(|it| it.head == rule)
                        .collect();
                    let tries = [(); 3].map(|()| &own[rng.usize(..own.len())].body[..]);
                    body = tries.into_iter().find(|it| *it != body).unwrap_or(body);
                }
                pending.extend(body.iter().rev().cloned());
            }
        }
    }
    text
}

/// Checks `input` in so many `bytes` of RAM, whole and byte by byte.
fn has_verdict(checker: &Checker, bytes: usize, input: &[u8], prefixes: &[Prefix]) -> bool {
    let limit = Limit::Ram(bytes);
    let case = format!("{:?} in {bytes} bytes", input.escape_ascii().to_string());
    assert!(checker.memory(limit).ram_attribute() <= bytes, "{case}");
    let promised = promised_length(checker.table(), limit).unwrap_or(usize::MAX);
    let judge = |answer: Result<(), Error>, len: usize| {
        let viable = len.min(prefixes.len() - 1);
        let Err(error) = answer else {
            return assert!(viable == len && prefixes[len].is_sentence, "{case}");
        };
        let offset = error.offset();
        let is_right = match error.kind() {
            ErrorKind::UnexpectedByte => offset == viable && viable < len,
            ErrorKind::UnexpectedEnd => offset == len && !prefixes[len].is_sentence,
            _ => (promised..=viable).contains(&offset),
        };
        assert!(is_right, "{error} after {len} bytes of {case}");
        let expected: Vec<u8> = error.expected().iter().collect();
        assert_eq!(expected, prefixes[offset].expected, "{error}: {case}");
    };

    let answer = checker.check(input, limit);
    judge(answer, input.len());
    let has_verdict = answer.map_or_else(|error| error.kind() != ErrorKind::Capacity, |()| true);
    if has_verdict {
        let mut recognizer = checker.recognizer(limit);
        for (len, &byte) in input.iter().enumerate() {
            judge(recognizer.finish(), len);
            let _ = recognizer.push(byte);
        }
        assert_eq!(recognizer.finish(), answer, "{case}");
    }
    has_verdict
}

fn every_size(grammars: u64) {
    let mut tally = Tally::default();
    for style in [Style::SMALL, Style::NESTING, Style::FLAT] {
        for_grammars(grammars, style, |subject, rng| {
            // Lists are padded to eight bytes, but the scratch is not.
            tally.sweep(subject, rng, &[2, 6, 14], |bytes| bytes + 4);
        });
    }
    assert!(tally.out_of_memory > tally.verdicts);
}

fn wide_sets(grammars: u64) {
    let mut tally = Tally::default();
    for style in [Style::SMALL, Style::NESTING] {
        for_grammars(grammars, style, |subject, rng| {
            tally.sweep(subject, rng, &[45, 90], |bytes| bytes + bytes / 4);
        });
    }
    assert!(tally.out_of_memory > tally.verdicts);
}

#[test]
fn every_size_from_the_least_gives_the_right_answer_or_none() {
    every_size(effort(25, 200));
}

#[test]
fn so_do_inputs_that_open_more_columns_than_a_word_has_bits() {
    wide_sets(effort(8, 40));
}
