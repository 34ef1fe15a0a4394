//! The benchmark languages in winnow: on bytes, dispatching on the first, with the cheapest error.

use winnow::Parser;
use winnow::combinator::{alt, delimited, dispatch, empty, fail, opt, peek, repeat, separated};
use winnow::error::EmptyError;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

type Matched = Result<(), EmptyError>;

/// Is this JSON, in valid UTF-8?
pub fn json(input: &[u8]) -> bool {
    (space, value, space).parse(input).is_ok()
}

fn value(input: &mut &[u8]) -> Matched {
    dispatch! { peek(any);
        b'{' => object,
        b'[' => array,
        b'"' => string,
        b't' => b"true".void(),
        b'f' => b"false".void(),
        b'n' => b"null".void(),
        _ => number,
    }
    .parse_next(input)
}

fn object(input: &mut &[u8]) -> Matched {
    let member = (string, space, b':', space, value, space);
    delimited((b'{', space), separated(0.., member, (b',', space)), b'}').parse_next(input)
}

fn array(input: &mut &[u8]) -> Matched {
    let element = (value, space);
    delimited((b'[', space), separated(0.., element, (b',', space)), b']').parse_next(input)
}

fn string(input: &mut &[u8]) -> Matched {
    let plain = |byte: u8| matches!(byte, 0x20..=0x7f) && byte != b'"' && byte != b'\\';
    b'"'.parse_next(input)?;
    loop {
        take_while(0.., plain).parse_next(input)?;
        match peek(any).parse_next(input)? {
            b'"' => return any.void().parse_next(input),
            b'\\' => (any, escape).void().parse_next(input)?,
            _ => beyond_ascii(input)?,
        }
    }
}

fn beyond_ascii(input: &mut &[u8]) -> Matched {
    take_while(1.., 0x80..=0xff)
        .verify(|run: &[u8]| str::from_utf8(run).is_ok())
        .void()
        .parse_next(input)
}

fn escape(input: &mut &[u8]) -> Matched {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn number(input: &mut &[u8]) -> Matched {
    let integer = alt((b'0'.void(), digits));
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digits);
    (opt(b'-'), integer, opt((b'.', digits)), opt(exponent))
        .void()
        .parse_next(input)
}

fn digits(input: &mut &[u8]) -> Matched {
    take_while(1.., AsChar::is_dec_digit)
        .void()
        .parse_next(input)
}

fn space(input: &mut &[u8]) -> Matched {
    take_while(0.., |byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'))
        .void()
        .parse_next(input)
}

/// Is this one NMEA sentence with its line end?
pub fn nmea(input: &[u8]) -> bool {
    sentence.parse(input).is_ok()
}

fn sentence(input: &mut &[u8]) -> Matched {
    let address = take_while(1.., (b'A'..=b'Z', b'0'..=b'9'));
    let field = take_while(0.., |byte| {
        matches!(byte, b' '..=b'~') && !matches!(byte, b'!' | b'$' | b'*' | b',')
    });
    let fields = repeat::<_, _, (), _, _>(0.., (b',', field));
    let checksum = take_while(2, (b'0'..=b'9', b'A'..=b'F'));
    (
        one_of([b'$', b'!']),
        address,
        fields,
        b'*',
        checksum,
        opt(b'\r'),
        b'\n',
    )
        .void()
        .parse_next(input)
}

/// Is this a console command?
pub fn console(input: &[u8]) -> bool {
    alt((
        b"help".void(),
        (b"led ", alt((b"on".void(), b"off".void()))).void(),
        (b"get ", key).void(),
        (b"set ", key, b'=', setting).void(),
        b"halt".void(),
    ))
    .parse(input)
    .is_ok()
}

fn key(input: &mut &[u8]) -> Matched {
    alt((b"gains".void(), b"limits".void(), b"rate".void())).parse_next(input)
}

fn setting(input: &mut &[u8]) -> Matched {
    let number = (opt(b'-'), take_while(1..=5, AsChar::is_dec_digit));
    let list = delimited(b'[', separated(0.., setting, b','), b']');
    alt((number.void(), list)).parse_next(input)
}

/// Is this an arithmetic expression? Loops stand in for the left recursion.
pub fn arithmetic(input: &[u8]) -> bool {
    sum.parse(input).is_ok()
}

fn sum(input: &mut &[u8]) -> Matched {
    separated(1.., product, one_of([b'+', b'-'])).parse_next(input)
}

fn product(input: &mut &[u8]) -> Matched {
    let factor = alt((digits, delimited(b'(', sum, b')')));
    separated(1.., factor, one_of([b'*', b'/'])).parse_next(input)
}
