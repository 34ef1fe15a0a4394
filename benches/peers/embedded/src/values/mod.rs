//! The values that our typed grammars and their peers must all produce, and the peers that do.

pub mod peg;
pub mod winnow;

use serde::Deserialize;

/// One line from a modem.
#[derive(Debug, PartialEq)]
pub enum Reply<'a> {
    Ok,
    Error,
    Fault(u16),
    Signal {
        rssi: u8,
        ber: u8,
    },
    Registration {
        mode: u8,
        status: u8,
        cell: Option<Cell<'a>>,
    },
    Operator {
        mode: u8,
        name: &'a [u8],
        technology: Option<u8>,
    },
}

/// Where a modem is registered.
#[derive(Debug, PartialEq)]
pub struct Cell<'a> {
    pub area: &'a [u8],
    pub id: &'a [u8],
}

/// What a GGA sentence says.
#[derive(Debug, PartialEq)]
pub struct Fix {
    /// Since midnight.
    pub seconds: u32,
    /// In ten-thousandths of a minute of arc, to the north.
    pub latitude: i32,
    /// Likewise, to the east.
    pub longitude: i32,
    pub quality: u8,
    pub satellites: u8,
    pub decimetres: i32,
}

/// The seconds in a time written `hhmmss`.
pub fn seconds(time: u32) -> u32 {
    time / 10_000 * 3600 + time / 100 % 100 * 60 + time % 100
}

/// An angle written `dddmm.ffff`, followed by its hemisphere.
pub fn angle(whole: u32, fraction: u32, hemisphere: &[u8]) -> i32 {
    let size = ((whole / 100 * 60 + whole % 100) * 10_000 + fraction) as i32;
    if matches!(hemisphere, b"S" | b"W") {
        -size
    } else {
        size
    }
}

/// The value of a variable in a formula.
pub fn variable(name: &[u8]) -> Result<i32, &'static str> {
    match name {
        b"gain" => Ok(300),
        b"level" => Ok(700),
        b"offset" => Ok(-12),
        _ => Err("no such variable"),
    }
}

/// The value of a call in a formula.
pub fn call(name: &[u8], argument: i32) -> Result<i32, &'static str> {
    match name {
        b"sqrt" => argument.checked_isqrt().ok_or("negative"),
        _ => Err("no such function"),
    }
}

/// benches/telemetry.json. Its keys may come in any order.
#[derive(Debug, Default, Deserialize, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct Telemetry<'a> {
    pub id: &'a str,
    pub seq: u32,
    pub ts: u32,
    pub ok: bool,
    pub fw: &'a str,
    pub sensors: [Sensor<'a>; 3],
    pub pos: [f32; 3],
    pub err: Option<&'a str>,
    pub tags: [&'a str; 2],
}

/// A name, a unit and a value.
#[derive(Debug, Default, Deserialize, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct Sensor<'a> {
    pub n: &'a str,
    pub u: &'a str,
    pub v: f32,
}

/// The telemetry document through serde-json-core.
pub fn serde_telemetry(input: &[u8]) -> Option<Telemetry<'_>> {
    Some(serde_json_core::from_slice(input).ok()?.0)
}

/// How winnow's and peg's actions read digits: in place, with no check for UTF-8.
fn decimal<T: TryFrom<u32>>(digits: &[u8]) -> Option<T> {
    let append =
        |number: u32, digit: &u8| number.checked_mul(10)?.checked_add((digit - b'0').into());
    digits.iter().try_fold(0, append)?.try_into().ok()
}
