//! SysTick as a stopwatch. Under `qemu -icount` it advances by a fixed amount per instruction.

use core::arch::asm;
use cortex_m::peripheral::{SYST, syst::SystClkSource};

const MAX_TICKS: u32 = 0x00ff_ffff;

/// The length of the loop that [`Clock::calibrate`] times.
pub const CALIBRATION_INSTRUCTIONS: u32 = 1_000_000;

/// The running SysTick timer.
pub struct Clock(SYST);

impl Clock {
    /// Starts the timer. Panics if called twice.
    pub fn start() -> Self {
        let mut timer = cortex_m::Peripherals::take().unwrap().SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(MAX_TICKS);
        timer.clear_current();
        timer.enable_counter();
        Self(timer)
    }

    /// Runs `work` and counts the ticks. Panics if they overflow the timer's 24 bits.
    pub fn time<T>(&mut self, work: impl FnOnce() -> T) -> (T, u32) {
        self.0.clear_current();
        while SYST::get_current() == 0 {}
        self.0.has_wrapped();
        let timed = lap(work);
        assert!(!self.0.has_wrapped());
        timed
    }

    /// The ticks that [`CALIBRATION_INSTRUCTIONS`] take.
    pub fn calibrate(&mut self) -> u32 {
        let rounds = CALIBRATION_INSTRUCTIONS / 2;
        // SAFETY: the loop changes only its own register and the flags.
        let spin = || unsafe { asm!("2: subs {0}, #1", "bne 2b", inout(reg) rounds => _) };
        self.time(spin).1
    }
}

/// Times one step of the work that [`Clock::time`] is running.
#[inline(always)]
pub fn lap<T>(work: impl FnOnce() -> T) -> (T, u32) {
    let before = SYST::get_current();
    let result = work();
    (result, before.wrapping_sub(SYST::get_current()) & MAX_TICKS)
}
