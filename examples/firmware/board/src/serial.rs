//! The board's first UART, polled.

use core::fmt;

/// The serial port. As text, it sends each line feed as CR LF.
pub struct Serial(());

impl Serial {
    /// Enables the transmitter and the receiver.
    pub fn open() -> Self {
        uart::enable();
        Self(())
    }

    /// Waits for a byte.
    pub fn receive(&mut self) -> u8 {
        uart::receive()
    }

    /// Sends a byte.
    pub fn send(&mut self, byte: u8) {
        uart::send(byte);
    }
}

impl fmt::Write for Serial {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            if byte == b'\n' {
                self.send(b'\r');
            }
            self.send(byte);
        }
        Ok(())
    }
}

/// A UART register, by its offset.
struct Register(usize);

impl Register {
    fn read(&self) -> u32 {
        // SAFETY: the offsets below are those of the board's UART registers.
        unsafe { ((uart::BASE + self.0) as *const u32).read_volatile() }
    }

    fn write(&self, value: u32) {
        // SAFETY: as for `read`.
        unsafe { ((uart::BASE + self.0) as *mut u32).write_volatile(value) }
    }
}

/// Arm's CMSDK UART.
#[cfg(board = "mps2")]
mod uart {
    use super::Register;

    pub const BASE: usize = 0x4000_4000;
    const DATA: Register = Register(0x00);
    const STATE: Register = Register(0x04);
    const CONTROL: Register = Register(0x08);
    const BAUD_DIVIDER: Register = Register(0x10);
    const TRANSMIT: u32 = 1;
    const RECEIVE: u32 = 2;

    pub fn enable() {
        BAUD_DIVIDER.write(25_000_000 / 115_200);
        CONTROL.write(TRANSMIT | RECEIVE);
    }

    pub fn receive() -> u8 {
        while STATE.read() & RECEIVE == 0 {}
        DATA.read() as u8
    }

    pub fn send(byte: u8) {
        while STATE.read() & TRANSMIT != 0 {}
        DATA.write(byte.into());
    }
}

/// The nRF51's UART. QEMU needs no pins or baud rate.
#[cfg(board = "microbit")]
mod uart {
    use super::Register;

    pub const BASE: usize = 0x4000_2000;
    const START_RECEIVER: Register = Register(0x000);
    const START_TRANSMITTER: Register = Register(0x008);
    const RECEIVED: Register = Register(0x108);
    const SENT: Register = Register(0x11c);
    const ENABLE: Register = Register(0x500);
    const RECEIVE_DATA: Register = Register(0x518);
    const SEND_DATA: Register = Register(0x51c);

    pub fn enable() {
        ENABLE.write(4);
        START_RECEIVER.write(1);
        START_TRANSMITTER.write(1);
    }

    pub fn receive() -> u8 {
        while RECEIVED.read() == 0 {}
        RECEIVED.write(0);
        RECEIVE_DATA.read() as u8
    }

    pub fn send(byte: u8) {
        SEND_DATA.write(byte.into());
        while SENT.read() == 0 {}
        SENT.write(0);
    }
}
