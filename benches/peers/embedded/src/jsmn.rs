//! JSON through jsmn, which does not check numbers, literals or where commas stand.

use core::ffi::{c_int, c_uint};
use core::mem::MaybeUninit;
use core::ops::Range;

const ROOM: usize = 64;

/// A key or a value.
#[repr(C)]
pub struct Token {
    /// One byte on the boards, where C's enums are short, and four on the host.
    kind: MaybeUninit<c_int>,
    start: c_int,
    end: c_int,
    children: c_int,
    parent: c_int,
}

impl Token {
    /// Where its text is. A string's leaves out the quotes.
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

unsafe extern "C" {
    fn jsmn_tokens(input: *const u8, length: usize, tokens: *mut Token, room: c_uint) -> c_int;
}

/// Hands `read` the tokens, in the order in which they start.
pub fn tokens<T>(input: &[u8], read: impl FnOnce(&[Token]) -> T) -> Option<T> {
    let mut tokens = MaybeUninit::<[Token; ROOM]>::uninit();
    let first = tokens.as_mut_ptr().cast();
    // SAFETY: it reads `length` bytes and writes at most `room` tokens.
    let count = unsafe { jsmn_tokens(input.as_ptr(), input.len(), first, ROOM as c_uint) };
    let count = usize::try_from(count).ok()?;
    // SAFETY: it wrote that many.
    Some(read(unsafe { core::slice::from_raw_parts(first, count) }))
}
