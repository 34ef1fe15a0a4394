//! Typed values in rust-peg, on bytes.

use super::{Cell, Fix, Reply, angle, call, decimal, seconds, variable};
// A counted repetition counts in a `Vec<()>`, which never allocates.
use alloc::vec;

/// One line from a modem.
pub fn modem(input: &[u8]) -> Option<Reply<'_>> {
    rules::modem(input).ok()
}

/// A GGA sentence that has a fix.
pub fn gga(input: &[u8]) -> Option<Fix> {
    rules::gga(input).ok()
}

/// The value of a formula.
pub fn formula(input: &[u8]) -> Option<i32> {
    rules::formula(input).ok()
}

peg::parser! {
    grammar rules() for [u8] {
        rule number<T: TryFrom<u32>>(least: usize, most: usize) -> T
            = digits:$([b'0'..=b'9']*<{least},{most}>) {? decimal(digits).ok_or("a smaller number") }

        pub rule modem() -> Reply<'input> = reply:reply() "\r\n" { reply }
        rule reply() -> Reply<'input>
            = "OK" { Reply::Ok }
            / "ERROR" { Reply::Error }
            / "+CME ERROR: " code:number(1, 5) { Reply::Fault(code) }
            / "+CSQ: " rssi:small() "," ber:small() { Reply::Signal { rssi, ber } }
            / "+CREG: " mode:small() "," status:small() cell:cell()?
                { Reply::Registration { mode, status, cell } }
            / "+COPS: " mode:small() ",0," name:quoted() technology:("," it:small() { it })?
                { Reply::Operator { mode, name, technology } }
        rule cell() -> Cell<'input> = "," area:quoted() "," id:quoted() { Cell { area, id } }
        rule small() -> u8 = number(1, 3)
        rule quoted() -> &'input [u8] = "\"" text:$([^ b'"']*) "\"" { text }

        pub rule gga() -> Fix
            = "$" [b'A'..=b'Z']*<2> "GGA," time:number(6, 6) ("." [b'0'..=b'9']+)? ","
              latitude:latitude() "," longitude:longitude() "," quality:number(1, 1) ","
              satellites:number(1, 2) "," [^ b',' | b'*']* "," decimetres:height() ",M" [^ b'*']*
              "*" [b'0'..=b'9' | b'A'..=b'F']*<2> "\r\n"
              { Fix { seconds: seconds(time), latitude, longitude, quality, satellites, decimetres } }
        rule latitude() -> i32
            = whole:number(4, 4) "." fraction:number(4, 4) "," side:$([b'N' | b'S'])
              { angle(whole, fraction, side) }
        rule longitude() -> i32
            = whole:number(5, 5) "." fraction:number(4, 4) "," side:$([b'E' | b'W'])
              { angle(whole, fraction, side) }
        rule height() -> i32 = "-" size:tenths() { -size } / tenths()
        rule tenths() -> i32 = metres:part(5) "." tenth:part(1) { metres * 10 + tenth }
        rule part(most: usize) -> i32 = number(1, most)

        pub rule formula() -> i32 = precedence! {
            a:(@) "+" b:@ { a.wrapping_add(b) }
            a:(@) "-" b:@ { a.wrapping_sub(b) }
            --
            a:(@) "*" b:@ { a.wrapping_mul(b) }
            a:(@) "/" b:divisor() { a.wrapping_div(b) }
            --
            value:atom() { value }
        }
        rule divisor() -> i32 = value:atom() {? if value == 0 { Err("not zero") } else { Ok(value) } }
        rule atom() -> i32 = _ value:(number(1, usize::MAX) / named() / bracketed()) _ { value }
        rule named() -> i32 = name:$([b'a'..=b'z']+) _ argument:bracketed()?
            {? argument.map_or_else(|| variable(name), |argument| call(name, argument)) }
        rule bracketed() -> i32 = "(" value:formula() ")" { value }
        rule _ = " "*
    }
}

/// peg needs a heap for its errors. The measured inputs have none, so the boards get an empty one.
#[cfg(target_os = "none")]
mod heap {
    use core::alloc::{GlobalAlloc, Layout};

    #[global_allocator]
    static HEAP: Empty = Empty;

    struct Empty;

    // SAFETY: an allocator may always fail. `black_box` keeps the code that would use the memory.
    unsafe impl GlobalAlloc for Empty {
        unsafe fn alloc(&self, _: Layout) -> *mut u8 {
            core::hint::black_box(core::ptr::null_mut())
        }

        unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
    }
}
