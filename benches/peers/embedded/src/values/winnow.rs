//! Typed values in winnow: on bytes, with the cheapest error.

use super::{Cell, Fix, Reply, angle, call, decimal, seconds, variable};
use core::ops::RangeInclusive;
use winnow::Parser;
use winnow::combinator::{alt, delimited, dispatch, opt, peek, preceded, repeat, terminated};
use winnow::error::EmptyError;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_till, take_while};

type Parsed<T> = Result<T, EmptyError>;

fn number<T: TryFrom<u32>>(input: &mut &[u8], length: RangeInclusive<usize>) -> Parsed<T> {
    take_while(length, AsChar::is_dec_digit)
        .verify_map(decimal)
        .parse_next(input)
}

/// One line from a modem.
pub fn modem(input: &[u8]) -> Option<Reply<'_>> {
    let small = |input: &mut &[u8]| number::<u8>(input, 1..=3);
    let cell = (b',', quoted, b',', quoted).map(|(_, area, _, id)| Cell { area, id });
    let reply = alt((
        b"OK".map(|_| Reply::Ok),
        b"ERROR".map(|_| Reply::Error),
        preceded(b"+CME ERROR: ", |input: &mut &[u8]| number(input, 1..=5)).map(Reply::Fault),
        (b"+CSQ: ", small, b',', small).map(|(_, rssi, _, ber)| Reply::Signal { rssi, ber }),
        (b"+CREG: ", small, b',', small, opt(cell))
            .map(|(_, mode, _, status, cell)| Reply::Registration { mode, status, cell }),
        (
            b"+COPS: ",
            small,
            b",0,",
            quoted,
            opt(preceded(b',', small)),
        )
            .map(|(_, mode, _, name, technology)| Reply::Operator {
                mode,
                name,
                technology,
            }),
    ));
    terminated(reply, b"\r\n").parse(input).ok()
}

fn quoted<'a>(input: &mut &'a [u8]) -> Parsed<&'a [u8]> {
    delimited(b'"', take_till(0.., b'"'), b'"').parse_next(input)
}

/// A GGA sentence that has a fix.
pub fn gga(input: &[u8]) -> Option<Fix> {
    sentence.parse(input).ok()
}

fn sentence(input: &mut &[u8]) -> Parsed<Fix> {
    (b'$', take_while(2, b'A'..=b'Z'), b"GGA,").parse_next(input)?;
    let time = number(input, 6..=6)?;
    (opt((b'.', take_while(1.., AsChar::is_dec_digit))), b',').parse_next(input)?;
    let latitude = coordinate(input, 4, *b"NS")?;
    let longitude = coordinate(input, 5, *b"EW")?;
    let quality = number(input, 1..=1)?;
    b','.parse_next(input)?;
    let satellites = number(input, 1..=2)?;
    let (.., minus) = (b',', take_till(0.., [b',', b'*']), b',', opt(b'-')).parse_next(input)?;
    let metres: i32 = number(input, 1..=5)?;
    b'.'.parse_next(input)?;
    let height = metres * 10 + number::<i32>(input, 1..=1)?;
    let checksum = take_while(2, (b'0'..=b'9', b'A'..=b'F'));
    (b",M", take_till(0.., b'*'), b'*', checksum, b"\r\n").parse_next(input)?;
    let decimetres = if minus.is_some() { -height } else { height };
    Ok(Fix {
        seconds: seconds(time),
        latitude,
        longitude,
        quality,
        satellites,
        decimetres,
    })
}

fn coordinate(input: &mut &[u8], digits: usize, hemispheres: [u8; 2]) -> Parsed<i32> {
    let whole = number(input, digits..=digits)?;
    b'.'.parse_next(input)?;
    let fraction = number(input, 4..=4)?;
    let hemisphere = delimited(b',', one_of(hemispheres), b',').parse_next(input)?;
    Ok(angle(whole, fraction, &[hemisphere]))
}

/// The value of a formula.
pub fn formula(input: &[u8]) -> Option<i32> {
    sum.parse(input).ok()
}

fn sum(input: &mut &[u8]) -> Parsed<i32> {
    let first = product(input)?;
    let apply = |left: i32, (sign, right)| match sign {
        b'+' => left.wrapping_add(right),
        _ => left.wrapping_sub(right),
    };
    repeat(0.., (one_of([b'+', b'-']), product))
        .fold(|| first, apply)
        .parse_next(input)
}

fn product(input: &mut &[u8]) -> Parsed<i32> {
    let mut left = atom(input)?;
    while let Some(sign) = opt(one_of([b'*', b'/'])).parse_next(input)? {
        let right = atom(input)?;
        left = match sign {
            b'*' => left.wrapping_mul(right),
            _ => left.checked_div(right).ok_or(EmptyError)?,
        };
    }
    Ok(left)
}

fn atom(input: &mut &[u8]) -> Parsed<i32> {
    let name = take_while(1.., b'a'..=b'z');
    let mut named = (name, blanks, opt(bracketed)).verify_map(|(name, (), argument)| {
        argument
            .map_or_else(|| variable(name), |argument| call(name, argument))
            .ok()
    });
    let bare = dispatch! { peek(any);
        b'(' => bracketed,
        b'0'..=b'9' => take_while(1.., AsChar::is_dec_digit).verify_map(decimal),
        _ => named,
    };
    delimited(blanks, bare, blanks).parse_next(input)
}

fn bracketed(input: &mut &[u8]) -> Parsed<i32> {
    delimited(b'(', sum, b')').parse_next(input)
}

fn blanks(input: &mut &[u8]) -> Parsed<()> {
    take_while(0.., b' ').void().parse_next(input)
}
