//! The work that the images in benches/images.txt do. `benches/run` writes `src/bin` from that list.

#![no_std]

mod harness;

pub use cfg_suite::*;
pub use embedded_peers::*;
pub use harness::run;

use cfg_runtime::{Error, Grammar, Parser, Recognizer, Tree};
use core::hint::black_box;
use harness::{note_slots, step, time_only};

/// What a UART's driver might hand over at once.
pub const CHUNK: usize = 64;

/// Keeps the optimiser from dropping the work behind a result.
#[inline(always)]
pub fn keep<T: ?Sized>(result: &T) {
    black_box(result);
}

/// Keeps all of a value or an error, so that the code which works it out is measured too.
#[inline(always)]
pub fn verdict<T>(result: Result<T, Error>) -> bool {
    match &result {
        Ok(value) if size_of::<T>() > 0 => keep(value),
        Ok(_) => {}
        Err(error) => keep(error),
    }
    result.is_ok()
}

/// Reads a peer's value.
#[inline(always)]
pub fn found<T>(value: Option<T>) -> bool {
    value.as_ref().map(keep).is_some()
}

/// Checks the whole input at once.
pub fn check<G: Grammar>(input: &[u8]) -> bool {
    verdict(G::check(input))
}

/// Feeds a recognizer a chunk at a time.
pub fn feed<G: Grammar>(input: &[u8]) -> bool {
    let mut recognizer = Recognizer::<G>::new();
    let mut chunks = input.chunks(CHUNK);
    chunks.all(|chunk| verdict(recognizer.feed(chunk))) && verdict(recognizer.finish())
}

/// Times each `push`.
pub fn pushes<G: Grammar>(input: &[u8]) -> bool {
    let mut recognizer = Recognizer::<G>::new();
    let mut push = |byte| verdict(recognizer.push(byte));
    input.iter().all(|&byte| step(&mut push, byte)) && recognizer.finish().is_ok()
}

/// Times a call of Ragel's machine for each byte.
pub fn ragel_pushes<M: ragel::Machine>(input: &[u8]) -> bool {
    let mut machine = M::start();
    let mut push = |byte| machine.push(byte);
    input.iter().all(|&byte| step(&mut push, byte)) && machine.is_complete()
}

/// Times a failing `push`, of a NUL, before each byte of the input.
pub fn rejections<G: Grammar>(input: &[u8]) -> bool {
    let mut recognizer = Recognizer::<G>::new();
    input.iter().all(|&byte| {
        let mut spoilt = recognizer.clone();
        let mut push = |byte| verdict(spoilt.push(byte));
        !step(&mut push, 0) && recognizer.push(byte).is_ok()
    })
}

/// Times a failing `finish` before each byte of the input.
pub fn early_finishes<G: Grammar>(input: &[u8]) -> bool {
    let mut recognizer = Recognizer::<G>::new();
    input.iter().all(|&byte| {
        let mut finish = |_| verdict(recognizer.finish());
        !step(&mut finish, 0) && recognizer.push(byte).is_ok()
    })
}

/// Times `is_complete` before each byte of the input.
pub fn completeness<G: Grammar>(input: &[u8]) -> bool {
    let mut recognizer = Recognizer::<G>::new();
    input
        .iter()
        .all(|&byte| !step(&mut |_| recognizer.is_complete(), 0) && recognizer.push(byte).is_ok())
}

/// Reads every event, a chunk at a time.
#[macro_export]
macro_rules! events {
    ($grammar:ident) => {
        |input| {
            let mut events = $grammar::Events::<64>::new();
            let mut read = || {
                for mut rest in input.chunks(CHUNK) {
                    while let Some(event) = events.next(&mut rest)? {
                        keep(&event);
                    }
                }
                while let Some(event) = events.finish()? {
                    keep(&event);
                }
                Ok(())
            };
            verdict(read())
        }
    };
}

/// Cuts frames a chunk at a time. It accepts if it finds `$count` of them.
#[macro_export]
macro_rules! frames {
    ($grammar:ident, $longest:literal, $count:literal) => {
        |input| {
            let mut frames = $grammar::Frames::<$longest>::new();
            let mut framed = 0;
            let mut read = |frame: Result<&[u8], _>| verdict(frame.inspect(|_| framed += 1));
            for mut rest in input.chunks(CHUNK) {
                while let Some(frame) = frames.next(&mut rest) {
                    read(frame);
                }
            }
            while let Some(frame) = frames.finish() {
                read(frame);
            }
            framed == $count
        }
    };
}

/// Times `parse` in a parser that already exists, and then reads every node.
pub fn tree<G: Grammar, const SLOTS: usize>(input: &[u8]) -> bool {
    let mut parser = Parser::<G, SLOTS>::new();
    let parser = black_box(&mut parser);
    verdict(time_only(|| parser.parse(input)).map(read_nodes::<G>))
}

/// Times the reading of every node as well.
pub fn walk<G: Grammar, const SLOTS: usize>(input: &[u8]) -> bool {
    let mut parser = Parser::<G, SLOTS>::new();
    let parser = black_box(&mut parser);
    time_only(|| verdict(parser.parse(input).map(read_nodes::<G>)))
}

fn read_nodes<G: Grammar>(tree: Tree<G::Rule>) {
    note_slots(tree.slots_used());
    for node in tree.root().descendants() {
        black_box((node.rule(), node.bytes()));
    }
}
