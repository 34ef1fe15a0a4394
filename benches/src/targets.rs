//! Sets the measured figures beside the project's targets.

use crate::boards::Results;
use crate::compile_time::CompileTimes;
use crate::host::Timings;
use crate::table::{Table, rounded};
use Bound::{AtLeast, AtMost};

enum Bound {
    AtMost(f64),
    AtLeast(f64),
}

pub fn table(host: &Timings, boards: &Results, compile: &CompileTimes) -> Table {
    let time = |input, parser| {
        host.per_byte(input, parser)
            .expect("every benchmark has run")
    };
    let ratio = |input, parser, peer| time(input, parser) / time(input, peer);
    let m3 = |image, input| boards.on_m3(image, input);
    let m3_ratio = |image, peer, input| m3(image, input).per_byte() / m3(peer, input).per_byte();
    let best_nmea_peer = time("nmea", "winnow").min(time("nmea", "peg"));
    let json_stack = m3("json", "telemetry")
        .stack
        .max(m3("json", "30-deep").stack);

    #[rustfmt::skip]
    let rows = [
        ("Host: JSON telemetry, time over winnow's", AtMost(1.0), ratio("json-telemetry", "check", "winnow")),
        ("Host: NMEA, time over the faster of winnow and peg", AtMost(1.0), time("nmea", "check") / best_nmea_peer),
        ("Host: JSON telemetry, `feed` over `check`", AtMost(1.2), ratio("json-telemetry", "feed", "check")),
        ("Host: NMEA, `feed` over `check`", AtMost(1.2), ratio("nmea", "feed", "check")),
        ("Host: 254 ambiguous bytes, speed over textbook CYK's", AtLeast(150.0), ratio("abab-254", "textbook", "check")),
        ("Host: 254 ambiguous bytes, speed over gearley's", AtLeast(10.0), ratio("abab-254", "gearley", "check")),
        ("Host: JSON telemetry tree, speed over pest's", AtLeast(3.0), ratio("tree-json-telemetry", "pest", "parse")),
        ("M3: JSON telemetry, instructions over winnow's", AtMost(1.0), m3_ratio("json", "json_winnow", "telemetry")),
        ("M3: JSON 30 deep, instructions over winnow's", AtMost(2.5), m3_ratio("json", "json_winnow", "30-deep")),
        ("M3: NMEA, instructions over winnow's", AtMost(0.5), m3_ratio("nmea", "nmea_winnow", "fix")),
        ("M3: JSON telemetry, `feed` over `check`", AtMost(1.2), m3_ratio("json_feed", "json", "telemetry")),
        ("M3: JSON, bytes of flash", AtMost(4096.0), m3("json", "telemetry").flash.into()),
        ("M3: JSON, bytes of stack with the chart", AtMost(640.0), json_stack.into()),
        ("M3: NMEA, bytes of flash", AtMost(768.0), m3("nmea", "fix").flash.into()),
        ("M3: JSON telemetry tree, bytes of RAM", AtMost(4096.0), m3("json_tree", "telemetry").stack.into()),
        ("M3: fields of 82 NMEA bytes, bytes of RAM", AtMost(1024.0), m3("nmea_tree", "82-bytes").stack.into()),
        ("Build: JSON, seconds", AtMost(0.5), compile.of("JSON, inline")),
        ("Build: URI, seconds", AtMost(2.0), compile.of("`URI`")),
        ("Build: the slowest published grammar, seconds", AtMost(10.0), compile.slowest()),
    ];
    let mut table = Table::new(&["figure", "target", "measured", "met"]);
    for (name, bound, measured) in rows {
        let (target, met) = match bound {
            AtMost(most) => (format!("at most {most}"), measured <= most),
            AtLeast(least) => (format!("at least {least}"), measured >= least),
        };
        table.row([
            name.into(),
            target,
            rounded(measured),
            if met { "yes" } else { "**no**" }.into(),
        ]);
    }
    table
}
