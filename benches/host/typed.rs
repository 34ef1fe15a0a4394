//! `parse` against parsers that give the same values, as tests/same_work.rs asserts.

use crate::race;
use cfg_benches::inputs;
use criterion::Criterion;
use embedded_peers::values;
use host_peers::script::{lalrpop, peg};
use std::hint::black_box;

include!("../grammars/script.rs");
include!("../grammars/typed_formula.rs");
include!("../grammars/typed_gga.rs");
include!("../grammars/typed_modem.rs");
include!("../grammars/typed_telemetry.rs");

pub fn values(criterion: &mut Criterion) {
    macro_rules! race {
        ($name:literal, $input:expr, $grammar:ident, $($peer:literal => $parse:path),*) => {
            race(criterion, $name, $input, &[
                ("parse", &|input| black_box($grammar::parse(input)).is_ok()),
                $(($peer, &|input| black_box($parse(input)).is_some()),)*
            ])
        };
    }
    race!("value-modem", inputs::REPLIES[1], typed_modem,
        "winnow" => values::winnow::modem, "peg" => values::peg::modem);
    race!("value-gga", inputs::NMEA, typed_gga,
        "winnow" => values::winnow::gga, "peg" => values::peg::gga);
    race!("value-formula", inputs::FORMULA, typed_formula,
        "winnow" => values::winnow::formula, "peg" => values::peg::formula);
    race!("value-telemetry", inputs::TELEMETRY, typed_telemetry,
        "serde-json-core" => values::serde_telemetry);
    race!("value-script", inputs::SCRIPT, script, "peg" => peg::parse, "lalrpop" => lalrpop::parse);
}
