//! Reads position fixes from the GGA sentences of NMEA 0183 logs, verifying every checksum.
//!
//! `cargo run --example nmea_fix [LOG...]` reads a built-in sample if there is no log. A bad line
//! is reported and skipped, and makes the exit code 1.

use cfg_suite::nmea;
use gga::Rule;
use std::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::process::ExitCode;
use std::str::FromStr;

cfg_runtime::cfg_grammar! {
    /// What stands between the `$` and the `*` of a GGA sentence.
    grammar gga {
        body           -> ['A'..='Z']{2} "GGA," (fix | no_fix);
        pub fix        -> time "," latitude "," longitude "," ['1'..='9'] "," satellites ","
                          field "," altitude? ("," field)*;
        no_fix         -> (field ","){5} "0"? ("," field)*;
        time           -> hour minute second;
        pub hour       -> ['0' | '1'] digit | "2" ['0'..='3'];
        pub minute     -> ['0'..='5'] digit;
        pub second     -> (['0'..='5'] digit | "60") fraction?;
        pub latitude   -> digit{2} minutes "," ['N' | 'S'];
        pub longitude  -> digit{3} minutes "," ['E' | 'W'];
        pub minutes    -> ['0'..='5'] digit fraction?;
        pub satellites -> digit{1,2};
        pub altitude   -> "-"? digit{1,6} fraction?;
        fraction       -> "." digit+;
        digit          -> ['0'..='9'];
        field          -> [^ b',']*;
    }
}

/// The standard allows 82 bytes, but precise receivers send more.
const LONGEST_SENTENCE: usize = 160;

const SAMPLE: &str = "\
$GPGGA,081502.00,,,,,0,00,,,M,,M,,*46
$GPGSA,A,3,04,05,09,12,24,,,,,,,,2.5,1.3,2.1*39
$GPGGA,081530.50,5128.6500,N,00000.0900,W,1,08,0.9,46.5,M,45.4,M,,*43
$GNGGA,235959,3351.4500,S,15112.9000,E,2,12,0.7,-3.0,M,22.1,M,,*62
";

#[derive(Debug, PartialEq)]
struct Fix {
    /// Hour, minute and second.
    utc: (u8, u8, f32),
    /// Degrees north.
    latitude: f64,
    /// Degrees east.
    longitude: f64,
    /// Metres above mean sea level.
    altitude: Option<f32>,
    satellites: u8,
}

/// `None` for a good sentence that holds no fix.
fn read_fix(sentence: &[u8]) -> Result<Option<Fix>, Box<dyn Error>> {
    let body = verified_body(sentence)?;
    if body.get(2..6) != Some(b"GGA,") {
        return Ok(None);
    }
    let mut parser = gga::Parser::<{ gga::slots_for(LONGEST_SENTENCE) }>::new();
    let tree = parser
        .parse(body)
        .map_err(|error| format!("after the '$': {error}"))?;
    let Some(fix) = tree.root().find(Rule::Fix) else {
        return Ok(None);
    };
    let fix = typed(fix).ok_or("the position is not on the globe")?;
    Ok(Some(fix))
}

/// The bytes that the checksum covers. A grammar can check its form, but not its value.
fn verified_body(sentence: &[u8]) -> Result<&[u8], Box<dyn Error>> {
    let mut parser = nmea::Parser::<{ nmea::slots_for(LONGEST_SENTENCE) }>::new();
    let root = parser.parse(sentence)?.root();
    let checksum = root.find(nmea::Rule::Checksum).ok_or("no checksum")?;
    let stated = u8::from_str_radix(str::from_utf8(checksum.bytes())?, 16)?;
    let body = &sentence[1..checksum.span().start - 1];
    let computed = body.iter().fold(0, |sum, byte| sum ^ byte);
    if stated != computed {
        return Err(format!("the checksum is {stated:02X}, not {computed:02X}").into());
    }
    Ok(body)
}

fn typed(fix: gga::Node) -> Option<Fix> {
    let (hour, minute) = (number(fix, Rule::Hour)?, number(fix, Rule::Minute)?);
    Some(Fix {
        utc: (hour, minute, number(fix, Rule::Second)?),
        latitude: degrees(fix.find(Rule::Latitude)?, 90.0)?,
        longitude: degrees(fix.find(Rule::Longitude)?, 180.0)?,
        altitude: number(fix, Rule::Altitude),
        satellites: number(fix, Rule::Satellites)?,
    })
}

fn degrees(angle: gga::Node, limit: f64) -> Option<f64> {
    let text = angle.as_str()?;
    let digits = angle.find(Rule::Minutes)?.span().start - angle.span().start;
    let size = text[..digits].parse::<f64>().ok()? + number::<f64>(angle, Rule::Minutes)? / 60.0;
    (size <= limit).then_some(if text.ends_with(['S', 'W']) {
        -size
    } else {
        size
    })
}

fn number<T: FromStr>(parent: gga::Node, rule: Rule) -> Option<T> {
    parent.find(rule)?.as_str()?.parse().ok()
}

/// Writes each fix to `out`, and tells how many lines were bad.
fn read_log(name: &str, log: impl BufRead, mut out: impl Write) -> io::Result<u64> {
    let mut bad_lines = 0;
    for (line, number) in log.split(b'\n').zip(1_u64..) {
        let mut line = line?;
        if line.trim_ascii().is_empty() {
            continue;
        }
        line.push(b'\n');
        match read_fix(&line) {
            Ok(Some(fix)) => writeln!(out, "{fix:?}")?,
            Ok(None) => {}
            Err(error) => {
                eprintln!("{name}:{number}: {error}");
                bad_lines += 1;
            }
        }
    }
    Ok(bad_lines)
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let mut status = ExitCode::SUCCESS;
    let mut run = |name: &str, log: io::Result<Box<dyn BufRead>>| {
        match log.and_then(|log| read_log(name, log, io::stdout())) {
            Ok(0) => return,
            Ok(_) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return,
            Err(error) => eprintln!("{name}: {error}"),
        }
        status = ExitCode::FAILURE;
    };
    if paths.is_empty() {
        run("sample", Ok(Box::new(SAMPLE.as_bytes())));
    }
    for path in &paths {
        let log = File::open(path).map(|file| Box::new(BufReader::new(file)) as _);
        run(&path.to_string_lossy(), log);
    }
    status
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fix(body: &str) -> Result<Option<Fix>, String> {
        let checksum = body.bytes().fold(0, |sum, byte| sum ^ byte);
        let sentence = format!("${body}*{checksum:02X}\r\n");
        read_fix(sentence.as_bytes()).map_err(|error| error.to_string())
    }

    /// How many fixes and how many bad lines.
    fn counts(log: &[u8]) -> (usize, u64) {
        let mut out = Vec::new();
        let bad_lines = read_log("log", log, &mut out).unwrap();
        (out.lines().count(), bad_lines)
    }

    #[test]
    fn fields_become_numbers_with_south_and_west_negative() {
        let south_east = Fix {
            utc: (23, 59, 7.5),
            latitude: -33.5,
            longitude: 151.25,
            altitude: Some(-3.0),
            satellites: 12,
        };
        let body = "GNGGA,235907.50,3330.00,S,15115.00,E,2,12,0.7,-3.0,M,22.1,M,,";
        assert_eq!(fix(body), Ok(Some(south_east)));
        let north_west = fix("GPGGA,000000,0145,N,00030,W,1,3,,,M,,M,,");
        let north_west = north_west.unwrap().unwrap();
        assert_eq!((north_west.latitude, north_west.longitude), (1.75, -0.5));
        assert_eq!(north_west.altitude, None);
    }

    #[test]
    fn a_stale_position_is_no_fix() {
        assert_eq!(fix("GPGGA,000000,0145,N,00030,W,0,0,,,M,,M,,"), Ok(None));
    }

    #[test]
    fn impossible_values_are_errors() {
        for fields in ["240000,0145", "000000,0160", "000000,9001", "000000,"] {
            let body = format!("GPGGA,{fields},N,00030,W,1,3,,,M,,M,,");
            assert!(fix(&body).is_err(), "{body}");
        }
    }

    #[test]
    fn a_changed_digit_fails_the_checksum_and_spoils_only_its_line() {
        assert_eq!(counts(SAMPLE.as_bytes()), (2, 0));
        assert_eq!(counts(SAMPLE.replace("5128", "5129").as_bytes()), (1, 1));
    }

    #[test]
    #[ignore = "needs ../shared/corpus"]
    fn real_logs_give_every_fix() {
        let (mut fixes, mut bad_lines) = (0, 0);
        let corpus = std::env::var("CFG_CORPUS").unwrap_or("../shared/corpus".into());
        for entry in std::fs::read_dir(corpus + "/nmea").unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|extension| extension == "log") {
                let found = counts(&std::fs::read(path).unwrap());
                (fixes, bad_lines) = (fixes + found.0, bad_lines + found.1);
            }
        }
        // Of 90 GGA sentences, three have no fix.
        assert_eq!((fixes, bad_lines), (87, 1));
    }
}
