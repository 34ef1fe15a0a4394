//! Reads integers exactly as `FromStr` does, but from bytes: no UTF-8 check is linked, and all
//! types of up to 32 bits share one loop.

use super::convert::FromText;

/// Nine digits fit in 32 bits, so there is nothing to check.
#[inline]
fn few_digits(digits: &[u8]) -> u32 {
    let append =
        |number: u32, digit: &u8| number.wrapping_mul(10).wrapping_add((digit & 0xf).into());
    digits.iter().fold(0, append)
}

/// Each line is a loop, its two types, and the unsigned and the signed types that it serves.
macro_rules! integers {
    ($($digits:ident: $unsigned:ty, $signed:ty => $($unsigned_target:ty)*, $($signed_target:ty)*;)*) => {$(
        #[inline]
        fn $digits(digits: &[u8]) -> Option<$unsigned> {
            let (mut number, mut digits): ($unsigned, _) = (0, digits.iter());
            let mut byte = digits.next()?;
            loop {
                let digit = <$unsigned>::from(*byte).wrapping_sub(b'0'.into());
                // Not `checked_mul`, which is a library call on a Cortex-M0.
                if digit > 9 || number > <$unsigned>::MAX / 10 {
                    return None;
                }
                number = number.wrapping_mul(10).checked_add(digit)?;
                match digits.next() {
                    Some(next) => byte = next,
                    None => return Some(number),
                }
            }
        }

        $(impl FromText<'_> for $unsigned_target {
            #[inline]
            fn from_text(text: &[u8]) -> Option<Self> {
                let ([b'+', digits @ ..] | digits) = text;
                $digits(digits)?.try_into().ok()
            }

            #[inline(always)]
            fn from_few_digits(text: &[u8]) -> Option<Self> {
                few_digits(text).try_into().ok()
            }
        })*

        $(impl FromText<'_> for $signed_target {
            #[inline]
            fn from_text(text: &[u8]) -> Option<Self> {
                let ([b'+' | b'-', digits @ ..] | digits) = text;
                let magnitude = $digits(digits)?;
                match text {
                    [b'-', ..] => <$signed>::checked_sub_unsigned(0, magnitude)?.try_into().ok(),
                    _ => magnitude.try_into().ok(),
                }
            }

            #[inline(always)]
            fn from_few_digits(text: &[u8]) -> Option<Self> {
                few_digits(text).try_into().ok()
            }
        })*
    )*};
}

integers! {
    digits_32: u32, i32 => u8 u16 u32, i8 i16 i32;
    digits_64: u64, i64 => u64, i64;
    digits_128: u128, i128 => u128, i128;
    digits_size: usize, isize => usize, isize;
}
