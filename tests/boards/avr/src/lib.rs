//! The ATmega2560's first UART, polled. avr-libc starts the board and calls `main`.

#![no_std]

use core::fmt::{self, Write};

const STATUS: *mut u8 = 0xc0 as _;
const CONTROL: *mut u8 = 0xc1 as _;
const DATA: *mut u8 = 0xc6 as _;

const HAS_RECEIVED: u8 = 1 << 7;
const CAN_SEND: u8 = 1 << 5;
const RECEIVE_AND_SEND: u8 = 1 << 4 | 1 << 3;

/// The serial port.
pub struct Serial(());

impl Serial {
    /// Enables the port, and tells the host that it may send.
    pub fn open() -> Self {
        // SAFETY: it is a register of the UART.
        unsafe { CONTROL.write_volatile(RECEIVE_AND_SEND) };
        let mut serial = Self(());
        serial.end_line("ready");
        serial
    }

    /// Sends `text` and a line feed.
    pub fn end_line(&mut self, text: &str) {
        _ = self.write_str(text).and(self.write_str("\n"));
    }

    /// Waits for a byte.
    pub fn receive(&mut self) -> u8 {
        wait_until(HAS_RECEIVED);
        // SAFETY: it is a register of the UART.
        unsafe { DATA.read_volatile() }
    }
}

impl Write for Serial {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            wait_until(CAN_SEND);
            // SAFETY: it is a register of the UART.
            unsafe { DATA.write_volatile(byte) };
        }
        Ok(())
    }
}

fn wait_until(flag: u8) {
    // SAFETY: it is a register of the UART.
    while unsafe { STATUS.read_volatile() } & flag == 0 {}
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let mut serial = Serial(());
    _ = serial.write_str(info.location().map_or("", |place| place.file()));
    serial.end_line(" panicked");
    loop {
        core::hint::spin_loop();
    }
}
