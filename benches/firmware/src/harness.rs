//! The harness around each measured parser.
//!
//! An image reads the file `input` from the host and writes seven little-endian `u32` to `output`:
//! the verdict, the ticks, the peak stack, the ticks of the costliest step, the slots of the tree,
//! and the instructions and ticks of a calibration loop. Nothing here formats text, so a parser
//! that links `core::fmt` pays for it.

use board::clock::{self, CALIBRATION_INSTRUCTIONS, Clock};
use core::hint::black_box;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use semihosting::fs::File;
use semihosting::io::{Read, Write};

const MAX_INPUT: usize = 4096;

static COSTLIEST_STEP: AtomicU32 = AtomicU32::new(0);
static ALL_STEPS: AtomicU32 = AtomicU32::new(0);
static SLOTS_USED: AtomicU32 = AtomicU32::new(0);

/// Runs and times one step. The call is opaque, so that none of its work moves off the clock.
/// In an image that has steps, nothing else is timed.
#[inline(never)]
pub fn step(work: &mut dyn FnMut(u8) -> bool, byte: u8) -> bool {
    let work = black_box(work);
    let (accepted, ticks) = clock::lap(|| work(byte));
    COSTLIEST_STEP.store(COSTLIEST_STEP.load(Relaxed).max(ticks), Relaxed);
    ALL_STEPS.store(ALL_STEPS.load(Relaxed) + ticks, Relaxed);
    accepted
}

/// Times `work` and nothing else in the image.
#[inline(always)]
pub fn time_only<T>(work: impl FnOnce() -> T) -> T {
    let (result, ticks) = clock::lap(|| {
        let mut result = work();
        black_box(&mut result);
        result
    });
    ALL_STEPS.store(ticks, Relaxed);
    result
}

/// Reports the slots that a tree took.
pub fn note_slots(slots: usize) {
    SLOTS_USED.store(slots as u32, Relaxed);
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
