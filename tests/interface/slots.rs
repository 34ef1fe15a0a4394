//! The memory that trees take, and the reuse of the chart's.

use crate::support::{TELEMETRY, fault, nested};
use cfg_runtime::{ErrorKind, Grammar, Parser, cfg_grammar};
use cfg_suite::{arithmetic, json, nmea};

fn slots_used<G: Grammar>(input: &str) -> usize {
    let mut parser = Parser::<G, 100_000>::new();
    parser.parse(input).unwrap().slots_used()
}

#[test]
fn slots_are_recycled_so_capacity_limits_depth_and_not_length() {
    cfg_grammar! {
        #[capacity(8)]
        grammar brackets { s -> ("[" s "]")*; }
        #[capacity(8)]
        grammar palindromes { s -> (p ";")*; p -> "a" p "a" | "b" p "b" | "a" | "b" | ""; }
    }
    assert_eq!(brackets::check("[[[][]]]".repeat(10_000)), Ok(()));
    assert_eq!(palindromes::check("aaaaa;abba;".repeat(10_000)), Ok(()));
    let (kind, _) = fault(brackets::check(nested("[", "", "]", 100)));
    assert_eq!(kind, ErrorKind::Capacity);
}

#[test]
fn too_few_slots_give_capacity_and_never_part_of_a_tree() {
    fn outline<G: Grammar, const SLOTS: usize>(input: &str) -> Result<String, ErrorKind> {
        let mut parser = Parser::<G, SLOTS>::new();
        let tree = parser.parse(input).map_err(|error| error.kind())?;
        Ok(tree.to_string())
    }
    fn grow<G: Grammar>(input: impl Fn(usize) -> String) {
        const FEW: usize = 200;
        let fits = |input: &String| {
            let fits = slots_used::<G>(input) <= FEW;
            let whole = outline::<G, 100_000>(input);
            let expected = if fits {
                whole
            } else {
                Err(ErrorKind::Capacity)
            };
            assert_eq!(outline::<G, FEW>(input), expected, "{input}");
            fits
        };
        let fitting = (0..80).map(input).filter(fits).count();
        assert!((1..80).contains(&fitting));
    }
    grow::<nmea::Grammar>(|fields| format!("$A{}*00\n", ",1".repeat(fields)));
    grow::<arithmetic::Grammar>(|terms| format!("1{}", "+2".repeat(terms)));
}

#[test]
fn slots_for_is_tight_for_a_grammar_that_does_not_nest() {
    for len in [10, 82, 1000] {
        // Nothing has more nodes than a sentence of empty fields.
        let worst = format!("$A{}*00\n", ",".repeat(len - 6));
        let (used, bound) = (slots_used::<nmea::Grammar>(&worst), nmea::slots_for(len));
        assert!(
            used <= bound && bound <= used + used / 10 + 16,
            "{used} of {bound}"
        );
    }
}

#[test]
fn any_standard_nmea_sentence_parses_in_a_kilobyte() {
    const { assert!(size_of::<nmea::Parser<{ nmea::slots_for(82) }>>() <= 1024) };
}

#[test]
fn the_telemetry_document_parses_in_four_kilobytes() {
    let mut parser = json::Parser::<1024>::new();
    assert!(size_of_val(&parser) <= 4096);
    let root = parser.parse(TELEMETRY).unwrap().root();
    let object = root.find(json::Rule::Object).unwrap();
    assert_eq!(object.as_str(), Some(TELEMETRY.trim()));
}

#[test]
fn slots_grow_linearly_with_length() {
    #[track_caller]
    fn assert_linear<G: Grammar>(input: impl Fn(usize) -> String) {
        let [short, long] = [10, 100].map(|parts| slots_used::<G>(&input(parts)));
        assert!(short < long && long <= short * 11, "{short}, then {long}");
    }
    assert_linear::<nmea::Grammar>(|parts| format!("$A{}*00\n", ",12".repeat(parts)));
    assert_linear::<json::Grammar>(|parts| format!("[{}]", vec![TELEMETRY; parts].join(",")));
    assert_linear::<json::Grammar>(|parts| nested("[", "1", "]", parts));
    assert_linear::<arithmetic::Grammar>(|parts| vec!["2*(3-4)"; parts].join("+"));
}
