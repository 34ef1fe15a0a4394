//! The harness around each measured parser.
//!
//! An image reads the file `input` from the host and writes seven little-endian `u32` to `output`:
//! the verdict, the ticks, the peak stack, the ticks of the costliest step, the slots of the tree,
//! and the instructions and ticks of a calibration loop. Nothing here formats text, so a parser
//! that links `core::fmt` pays for it.

#![no_std]

use board::clock::{self, CALIBRATION_INSTRUCTIONS, Clock};
use cfg_runtime::{Error, Grammar, Parser};
use core::hint::black_box;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use semihosting::fs::File;
use semihosting::io::{Read, Write};

const MAX_INPUT: usize = 4096;

static COSTLIEST_STEP: AtomicU32 = AtomicU32::new(0);
static ALL_STEPS: AtomicU32 = AtomicU32::new(0);
static SLOTS_USED: AtomicU32 = AtomicU32::new(0);

/// Makes an image that measures a `fn(&[u8]) -> bool`.
#[macro_export]
macro_rules! measure {
    ($parser:expr) => {
        #[board::entry]
        fn main() -> ! {
            $crate::run($parser)
        }
    };
}

/// Makes an image that times each `push` of a grammar's `Recognizer`.
#[macro_export]
macro_rules! measure_pushes {
    ($grammar:ident) => {
        $crate::measure!(|input| {
            let mut recognizer = cfg_suite::$grammar::Recognizer::new();
            let mut push = |byte| $crate::verdict(recognizer.push(byte));
            input.iter().all(|&byte| $crate::step(&mut push, byte)) && recognizer.finish().is_ok()
        });
    };
}

/// Makes an image that times a failing `push`, of a NUL, before each byte of the input.
#[macro_export]
macro_rules! measure_rejections {
    ($grammar:ident) => {
        $crate::measure!(|input| {
            let mut recognizer = cfg_suite::$grammar::Recognizer::new();
            input.iter().all(|&byte| {
                let mut spoilt = recognizer.clone();
                let mut push = |byte| $crate::verdict(spoilt.push(byte));
                !$crate::step(&mut push, 0) && recognizer.push(byte).is_ok()
            })
        });
    };
}

/// Makes an image that builds trees of long inputs, in a parser that is cleared off the clock.
#[macro_export]
macro_rules! measure_large_trees {
    ($grammar:ident) => {
        static mut PARSER: cfg_suite::$grammar::Parser<32768> = cfg_suite::$grammar::Parser::new();
        $crate::measure!(|input| {
            let parser = &raw mut PARSER;
            // SAFETY: nothing else names the parser, and calls do not overlap.
            $crate::read_tree(unsafe { &mut *parser }, input)
        });
    };
}

/// Reads all of an error, so that the code which works it out is measured too.
#[inline(always)]
pub fn verdict<T>(result: Result<T, Error>) -> bool {
    match &result {
        Ok(value) => _ = black_box(value),
        Err(error) => _ = black_box((error.kind(), error.offset(), error.expected())),
    }
    result.is_ok()
}

/// Builds a tree and reads every node.
pub fn read_tree<G: Grammar, const N: usize>(parser: &mut Parser<G, N>, input: &[u8]) -> bool {
    verdict(parser.parse(input).map(|tree| {
        SLOTS_USED.store(tree.slots_used() as u32, Relaxed);
        for node in tree.root().descendants() {
            black_box((node.rule(), node.bytes()));
        }
    }))
}

/// Runs and times one step. The call is opaque, so that none of its work moves off the clock.
#[inline(never)]
pub fn step(work: &mut dyn FnMut(u8) -> bool, byte: u8) -> bool {
    let work = black_box(work);
    let (accepted, ticks) = clock::lap(|| work(byte));
    COSTLIEST_STEP.store(COSTLIEST_STEP.load(Relaxed).max(ticks), Relaxed);
    ALL_STEPS.store(ALL_STEPS.load(Relaxed) + ticks, Relaxed);
    accepted
}

/// Measures `parser` and stops QEMU.
pub fn run(parser: fn(&[u8]) -> bool) -> ! {
    board::exit(measure(black_box(parser)).is_err().into())
}

#[inline(never)]
fn measure(parser: fn(&[u8]) -> bool) -> semihosting::io::Result<()> {
    link_memory_routines();
    let mut buffer = [0; MAX_INPUT];
    let length = File::open(c"input")?.read(&mut buffer)?;
    assert!(length < MAX_INPUT);
    let input = &buffer[..length];

    let mut clock = Clock::start();
    let (accepted, ticks) = clock.time(|| parser(input));
    // Where steps are timed, the time between them is the harness's own.
    let ticks = match ALL_STEPS.load(Relaxed) {
        0 => ticks,
        steps => steps,
    };
    let (_, stack) = board::stack::peak(parser, input);
    let figures = [
        accepted.into(),
        ticks,
        stack as u32,
        COSTLIEST_STEP.load(Relaxed),
        SLOTS_USED.load(Relaxed),
        CALIBRATION_INSTRUCTIONS,
        clock.calibrate(),
    ];
    File::create(c"output")?.write_all(figures.map(u32::to_le_bytes).as_flattened())
}

/// All firmware has `memcpy` and `memset`, and their size depends on how the toolchain was built,
/// so they belong to the baseline for every parser.
fn link_memory_routines() {
    fn copy_and_fill<T: Copy + Default>() {
        let (mut to, from) = ([T::default(); 2], [T::default(); 2]);
        let length = black_box(2);
        to[..length].copy_from_slice(&black_box(&from)[..length]);
        black_box(&mut to)[..length].fill(T::default());
        black_box(&to);
    }
    copy_and_fill::<u8>();
    copy_and_fill::<u32>();
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    board::exit(101)
}
