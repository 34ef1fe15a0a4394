//! The numbers that `@decimal(…)` and its kin spell, or `None` for one past `u32::MAX`.

use crate::cyk::number::append;

/// Bytes that are no digits are passed over, as they are in a count.
#[inline]
pub fn decimal(text: &[u8]) -> Option<u32> {
    digits::<10>(text)
}

/// As [`decimal`], with letters in either case.
#[inline]
pub fn hex(text: &[u8]) -> Option<u32> {
    digits::<16>(text)
}

/// The most significant byte first.
#[inline]
pub fn big_endian(text: &[u8]) -> Option<u32> {
    (text.iter()).try_fold(0, |number, &byte| append::<256>(number, byte.into()))
}

/// The least significant byte first.
#[inline]
pub fn little_endian(text: &[u8]) -> Option<u32> {
    (text.iter()).try_rfold(0, |number, &byte| append::<256>(number, byte.into()))
}

/// The low 7 bits of each byte, the least significant first.
#[inline]
pub fn varint(text: &[u8]) -> Option<u32> {
    (text.iter()).try_rfold(0, |number, &byte| {
        append::<128>(number, (byte & 0x7f).into())
    })
}

#[inline(always)]
fn digits<const RADIX: u32>(text: &[u8]) -> Option<u32> {
    let mut number = 0;
    for &byte in text {
        let digit = match (byte.wrapping_sub(b'0'), (byte | 0x20).wrapping_sub(b'a')) {
            (digit @ ..10, _) => digit,
            (_, letter @ ..6) if RADIX == 16 => letter.wrapping_add(10),
            _ => continue,
        };
        number = append::<RADIX>(number, digit.into())?;
    }
    Some(number)
}
