//! Reads a number a byte at a time.

use crate::table::{Encoding, NUMBER_BYTES};

/// The number that some bytes spell, as it is kept in a register.
#[derive(Clone, Copy, Default)]
pub struct Number {
    value: u32,
    /// Where the next group of a little-endian number goes, up to 32, or [`TOO_LARGE`].
    shift: u8,
}

const TOO_LARGE: u8 = u8::MAX;

impl Number {
    #[inline(always)]
    pub fn from_bytes([value @ .., shift]: [u8; NUMBER_BYTES]) -> Self {
        let value = u32::from_le_bytes(value);
        Self { value, shift }
    }

    #[inline(always)]
    pub fn to_bytes(self) -> [u8; NUMBER_BYTES] {
        let [a, b, c, d] = self.value.to_le_bytes();
        [a, b, c, d, self.shift]
    }

    /// `None` if it does not fit.
    #[inline(always)]
    pub fn value(self) -> Option<u32> {
        (self.shift != TOO_LARGE).then_some(self.value)
    }

    /// With `byte` after the bytes so far. Among digits, other bytes count for nothing.
    #[inline(always)]
    pub fn followed_by(self, byte: u8, encoding: Encoding) -> Self {
        let next = match (encoding, byte | 0x20) {
            _ if self.shift == TOO_LARGE => None,
            (Encoding::Decimal, _) if byte.is_ascii_digit() => self.with_low::<10>(byte - b'0'),
            (Encoding::Hex, _) if byte.is_ascii_digit() => self.with_low::<16>(byte - b'0'),
            (Encoding::Hex, letter @ b'a'..=b'f') => self.with_low::<16>(letter - b'a' + 10),
            (Encoding::Decimal | Encoding::Hex, _) => Some(self),
            (Encoding::BigEndian, _) => self.with_low::<256>(byte),
            (Encoding::LittleEndian, _) => self.with_high(byte, 8),
            (Encoding::Varint, _) => self.with_high(byte & 0x7f, 7),
        };
        next.unwrap_or(Self {
            value: 0,
            shift: TOO_LARGE,
        })
    }

    #[inline(always)]
    fn with_low<const RADIX: u32>(self, digit: u8) -> Option<Self> {
        let value = append::<RADIX>(self.value, digit.into())?;
        Some(Self { value, ..self })
    }

    #[inline(always)]
    fn with_high(self, group: u8, bits: u8) -> Option<Self> {
        let (group, shift) = (u32::from(group), u32::from(self.shift));
        (group.leading_zeros() >= shift).then_some(Self {
            value: self.value | group.wrapping_shl(shift),
            shift: self.shift.saturating_add(bits).min(32),
        })
    }
}

/// `number` with one more `digit`. Not `checked_mul`, which is a library call on a Cortex-M0.
#[inline(always)]
pub fn append<const RADIX: u32>(number: u32, digit: u32) -> Option<u32> {
    if number > const { u32::MAX / RADIX } {
        return None;
    }
    number.wrapping_mul(RADIX).checked_add(digit)
}
