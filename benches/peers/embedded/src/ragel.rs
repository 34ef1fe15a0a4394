//! JSON and NMEA in the C that `ragel -G2` generates from `c/*.rl`.

use core::ffi::c_int;

unsafe extern "C" {
    fn ragel_json(input: *const u8, length: usize) -> bool;
    safe fn ragel_json_start() -> c_int;
    safe fn ragel_json_push(machine: &mut Json, byte: u8) -> bool;
    safe fn ragel_json_is_final(state: c_int) -> bool;

    fn ragel_nmea(input: *const u8, length: usize) -> bool;
    safe fn ragel_nmea_start() -> c_int;
    safe fn ragel_nmea_push(state: &mut c_int, byte: u8) -> bool;
    safe fn ragel_nmea_is_final(state: c_int) -> bool;
}

/// Is this JSON? UTF-8 is not checked.
pub fn json(input: &[u8]) -> bool {
    // SAFETY: it reads `length` bytes.
    unsafe { ragel_json(input.as_ptr(), input.len()) }
}

/// Is this one NMEA sentence with its line end?
pub fn nmea(input: &[u8]) -> bool {
    // SAFETY: it reads `length` bytes.
    unsafe { ragel_nmea(input.as_ptr(), input.len()) }
}

/// A machine that is called once for each byte.
pub trait Machine {
    /// Before any input.
    fn start() -> Self;
    /// Takes a byte, and tells whether it may stand there.
    fn push(&mut self, byte: u8) -> bool;
    /// Whether the input so far is a sentence.
    fn is_complete(&self) -> bool;
}

/// The machine behind [`json`].
#[repr(C)]
pub struct Json {
    state: c_int,
    depth: c_int,
    returns: [c_int; 32],
}

impl Machine for Json {
    fn start() -> Self {
        Self {
            state: ragel_json_start(),
            depth: 0,
            returns: [0; 32],
        }
    }

    fn push(&mut self, byte: u8) -> bool {
        ragel_json_push(self, byte)
    }

    fn is_complete(&self) -> bool {
        ragel_json_is_final(self.state)
    }
}

/// The machine behind [`nmea`].
pub struct Nmea(c_int);

impl Machine for Nmea {
    fn start() -> Self {
        Self(ragel_nmea_start())
    }

    fn push(&mut self, byte: u8) -> bool {
        ragel_nmea_push(&mut self.0, byte)
    }

    fn is_complete(&self) -> bool {
        ragel_nmea_is_final(self.0)
    }
}
