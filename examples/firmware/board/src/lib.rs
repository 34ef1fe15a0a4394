//! Start-up, output and instruments for the boards that QEMU emulates: the micro:bit (Cortex-M0),
//! the MPS2 AN385 (Cortex-M3) and `virt` (RISC-V 32).

#![no_std]

#[cfg(target_arch = "arm")]
pub mod clock;
#[cfg(target_arch = "arm")]
pub mod serial;
#[cfg(target_arch = "arm")]
pub mod stack;

#[cfg(target_arch = "arm")]
pub use cortex_m_rt::entry;
#[cfg(target_arch = "riscv32")]
pub use riscv_rt::entry;
pub use semihosting::{eprintln, println, process::exit};

/// Defines a panic handler that prints the message and stops QEMU with a failure.
#[macro_export]
macro_rules! exit_on_panic {
    () => {
        #[panic_handler]
        fn panic(info: &core::panic::PanicInfo) -> ! {
            $crate::println!("{info}");
            $crate::exit(101)
        }
    };
}

/// The default handler spins, which would hang a test.
#[cfg(target_arch = "arm")]
#[cortex_m_rt::exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    exit(102)
}
