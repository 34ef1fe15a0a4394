//! Measures the stack's high-water mark by painting it.

use core::hint::black_box;

const PAINT: u32 = 0xc5a3_9e17;

/// Calls `work` and returns the most stack that it used, in bytes. Interrupts must be quiet.
#[inline(never)]
pub fn peak<T>(work: fn(&[u8]) -> T, input: &[u8]) -> (T, usize) {
    let bottom = cortex_m_rt::heap_start();
    let top = cortex_m::register::msp::read() as *mut u32;
    // Plain loops, because a call made here would put its frame in the paint.
    let mut word = bottom;
    while word < top {
        // SAFETY: there is no heap, so the RAM between the statics and the stack pointer is free.
        unsafe { word.write_volatile(PAINT) };
        word = word.wrapping_add(1);
    }
    let result = black_box(work)(input);
    word = bottom;
    // SAFETY: the same free RAM.
    while word < top && unsafe { word.read_volatile() } == PAINT {
        word = word.wrapping_add(1);
    }
    assert!(word > bottom, "the stack overflowed");
    (result, top.addr() - word.addr())
}
