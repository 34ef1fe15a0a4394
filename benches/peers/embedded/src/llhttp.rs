//! The head of an HTTP request through llhttp, which also interprets the method and some headers.

use core::ffi::{c_int, c_uint};
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// Three for the first line, and two for each of 16 headers.
const ROOM: usize = 35;

/// A part of the input.
#[repr(C)]
pub struct Span<'input> {
    start: *const u8,
    length: usize,
    input: PhantomData<&'input [u8]>,
}

impl<'input> Span<'input> {
    /// Its text.
    pub fn bytes(&self) -> &'input [u8] {
        // SAFETY: llhttp reports only parts of the input.
        unsafe { core::slice::from_raw_parts(self.start, self.length) }
    }
}

unsafe extern "C" {
    fn llhttp_head(input: *const u8, length: usize, spans: *mut Span, room: c_uint) -> c_int;
}

/// Hands `read` the method, the target, the version, and each header's name and value.
pub fn head<'input, T>(input: &'input [u8], read: impl FnOnce(&[Span<'input>]) -> T) -> Option<T> {
    let mut spans = MaybeUninit::<[Span; ROOM]>::uninit();
    let first = spans.as_mut_ptr().cast();
    // SAFETY: it reads `length` bytes and writes at most `room` spans.
    let count = unsafe { llhttp_head(input.as_ptr(), input.len(), first, ROOM as c_uint) };
    let count = usize::try_from(count).ok()?;
    // SAFETY: it wrote that many.
    Some(read(unsafe { core::slice::from_raw_parts(first, count) }))
}
