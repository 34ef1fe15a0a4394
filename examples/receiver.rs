//! Reads position fixes from a satellite receiver that mixes NMEA sentences and binary UBX frames on
//! one wire, and verifies the checksum of each.
//!
//! `cargo run --example receiver < examples/samples/receiver.bin`

#[path = "job/mod.rs"]
pub mod job;

use core::fmt::{self, Write};

/// Angles are in units of 10⁻⁷ degrees, north and east being positive.
struct Fix {
    time: [u8; 3],
    latitude: i32,
    longitude: i32,
    satellites: u8,
}

impl Fix {
    fn new(
        time: Option<[u8; 3]>,
        position: Option<(i32, i32)>,
        satellites: Option<u8>,
    ) -> Option<Self> {
        let (latitude, longitude) = position?;
        Some(Self {
            time: time?,
            latitude,
            longitude,
            satellites: satellites?,
        })
    }
}

cfg_runtime::cfg_grammar! {
    /// A frame, and its fix if it has one.
    #[deterministic]
    grammar gnss {
        frame: Option<Fix>
            -> ['$' | '!'] text:(fix:sentence) "*" sum:@hex(hex{2}) "\r"? "\n"
                =>? { (u32::from(text.iter().fold(0, |sum, byte| sum ^ byte)) == sum).then_some(fix).ok_or("bad checksum") }
            | 0xb5 0x62 text:(kind:@be(byte{2}) n:@le(byte{2}) payload:byte{n}) sum:(byte{2})
                =>? { (fletcher(text) == sum).then(|| nav_pvt(kind, payload)).ok_or("bad checksum") };
        sentence: Option<Fix>
            -> talker "GGA," time:time? "," latitude:latitude "," longitude:longitude "," quality:small "," satellites:small? "," text
                => { Fix::new(time, latitude.zip(longitude).filter(|_| quality > 0), satellites) }
            | !(talker "GGA,") text => { None };
        time: [u8; 3] -> hours:pair minutes:pair seconds:pair ("." digit*)? => { [hours, minutes, seconds] };
        latitude: Option<i32> -> angle:angle ",N" => { Some(angle) } | angle:angle ",S" => { Some(-angle) } | "," => { None };
        longitude: Option<i32> -> angle:angle ",E" => { Some(angle) } | angle:angle ",W" => { Some(-angle) } | "," => { None };
        angle: i32 -> whole:@decimal(digit{4,5}) "." fraction:digit+ =>? { degrees(whole, fraction).ok_or("no such angle") };
        pair: u8 -> digit{2};
        small: u8 -> digit{1,2};
        talker -> ['A'..='Z']{2};
        text -> [' ' | '"' | '#' | '%'..=')' | '+'..='~']+;
        digit -> ['0'..='9'];
        hex -> ['0'..='9' | 'A'..='F'];
        byte -> [0x00..=0xff];
    }
}

/// NMEA spells an angle as degrees and minutes, `dddmm`, and a fraction of a minute.
fn degrees(whole: u32, fraction: &[u8]) -> Option<i32> {
    let digits = fraction.iter().chain(b"000000").take(6);
    let millionths = digits.fold(whole % 100, |sum, digit| sum * 10 + u32::from(digit - b'0'));
    (whole <= 18_000 && whole % 100 < 60)
        .then(|| (whole / 100 * 10_000_000 + millionths / 6) as i32)
}

fn fletcher(bytes: &[u8]) -> [u8; 2] {
    bytes.iter().fold([0, 0], |[a, b], &byte| {
        [a.wrapping_add(byte), b.wrapping_add(a).wrapping_add(byte)]
    })
}

/// The fix in a UBX frame, if that is a NAV-PVT with a valid position.
fn nav_pvt(kind: u32, payload: &[u8]) -> Option<Fix> {
    let payload: &[u8; 92] = payload.try_into().ok()?;
    let angle = |at: usize| i32::from_le_bytes(core::array::from_fn(|byte| payload[at + byte]));
    (kind == 0x0107 && payload[21] & 1 != 0).then(|| Fix {
        time: [payload[8], payload[9], payload[10]],
        latitude: angle(28),
        longitude: angle(24),
        satellites: payload[23],
    })
}

/// Prints each fix, and counts the rest.
pub struct Receiver {
    frames: gnss::Frames<160>,
    good: u32,
    dropped: u32,
}

impl Receiver {
    /// Takes frames from `chunk`, or with none the last ones.
    fn drain(&mut self, mut chunk: Option<&[u8]>, out: &mut dyn Write) -> fmt::Result {
        while let Some(frame) = match &mut chunk {
            Some(rest) => self.frames.next(rest),
            None => self.frames.finish(),
        } {
            match frame.map(gnss::parse) {
                Ok(Ok(fix)) => {
                    self.good += 1;
                    fix.map_or(Ok(()), |fix| show(&fix, out))?;
                }
                // A frame that lost bytes may have swallowed the start of the next.
                Ok(Err(_)) => self.frames.reject(),
                Err(_) => self.dropped += 1,
            }
        }
        Ok(())
    }
}

impl job::Job for Receiver {
    const NEW: Self = Self {
        frames: gnss::Frames::new(),
        good: 0,
        dropped: 0,
    };
    const RAM_BUDGET: usize = 1024;

    fn feed(&mut self, chunk: &[u8], out: &mut dyn Write) -> fmt::Result {
        self.drain(Some(chunk), out)
    }

    fn finish(&mut self, out: &mut dyn Write) -> fmt::Result {
        self.drain(None, out)?;
        writeln!(
            out,
            "{} frames, {} stretches dropped",
            self.good, self.dropped
        )
    }
}

#[inline(never)]
fn show(fix: &Fix, out: &mut dyn Write) -> fmt::Result {
    let [hours, minutes, seconds] = fix.time;
    write!(out, "{hours:02}:{minutes:02}:{seconds:02}")?;
    for (angle, sides) in [(fix.latitude, ['N', 'S']), (fix.longitude, ['E', 'W'])] {
        let (size, side) = (angle.unsigned_abs(), sides[usize::from(angle < 0)]);
        write!(out, " {}.{:07}{side}", size / 10_000_000, size % 10_000_000)?;
    }
    writeln!(out, " from {} satellites", fix.satellites)
}

#[cfg(not(target_os = "none"))]
fn main() -> std::io::Result<()> {
    job::main::<Receiver>()
}

#[cfg(test)]
mod tests {
    use super::{Receiver, job::transcript};

    const SAMPLE: &[u8] = include_bytes!("samples/receiver.bin");
    const FIXES: [&str; 3] = [
        "10:15:23 47.3769000N 8.5417000E from 9 satellites\n",
        "10:15:24 33.8688000S 151.2093000E from 14 satellites\n",
        "10:15:25 12.0500000S 77.0333333W from 7 satellites\n",
    ];

    #[test]
    fn reads_both_protocols() {
        assert_eq!(
            transcript::<Receiver>(SAMPLE),
            FIXES.concat() + "5 frames, 0 stretches dropped\n"
        );
    }

    #[test]
    fn a_damaged_frame_gives_no_fix_and_costs_no_other() {
        let ubx = SAMPLE.iter().position(|&byte| byte == 0xb5).unwrap();
        let expected = [FIXES[0], FIXES[2], "4 frames, 1 stretches dropped\n"].concat();
        let mut flipped = SAMPLE.to_vec();
        flipped[ubx + 30] ^= 0x10;
        assert_eq!(transcript::<Receiver>(flipped), expected);
        let short = [&SAMPLE[..ubx + 30], &SAMPLE[ubx + 50..]].concat();
        assert_eq!(transcript::<Receiver>(short), expected);
    }

    #[test]
    #[ignore = "needs the outside test data"]
    fn reads_real_receivers() {
        let corpus = std::env::var("CFG_CORPUS").unwrap_or("../shared/corpus".into());
        let mut logs = 0;
        for entry in std::fs::read_dir(corpus + "/nmea").unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|it| it == "log") {
                let log = std::fs::read_to_string(&path).unwrap();
                let has_fix = |line: &&str| {
                    line.get(3..6) == Some("GGA") && line.split(',').nth(6) != Some("0")
                };
                let bad = usize::from(path.ends_with("garmin48.log"));
                let summary = format!(
                    "{} frames, {bad} stretches dropped",
                    log.lines().count() - bad
                );
                let output = transcript::<Receiver>(&log);
                assert_eq!(output.lines().last(), Some(&*summary), "{path:?}");
                assert_eq!(
                    output.lines().count() - 1,
                    log.lines().filter(has_fix).count(),
                    "{path:?}"
                );
                logs += 1;
            }
        }
        assert_eq!(logs, 8);
    }
}
