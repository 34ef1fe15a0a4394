//! `Parser` against pest, which builds the same tree, and against httparse.

use crate::{Entrant, race};
use cfg_benches::inputs;
use cfg_runtime::{Grammar, Parser, Tree};
use cfg_suite::{http, json, nmea};
use criterion::Criterion;
use embedded_peers::httparse;
use host_peers::pest;
use std::cell::RefCell;
use std::hint::black_box;

/// Enough for the longest input.
const SLOTS: usize = 1 << 16;

pub fn build(criterion: &mut Criterion) {
    let mut json_race =
        |name, input| compare::<json::Grammar>(criterion, name, input, pest::json_tree);
    let records = inputs::telemetry_records(32);
    json_race("tree-json-telemetry", inputs::TELEMETRY);
    json_race("tree-json-32-records", &records);
    compare::<nmea::Grammar>(
        criterion,
        "tree-nmea",
        inputs::NMEA_LONGEST,
        pest::nmea_tree,
    );

    let parser = RefCell::new(http::Parser::<SLOTS>::new());
    let entrants: [Entrant; 2] = [
        ("parse", &|input| {
            black_box(parser.borrow_mut().parse(input)).is_ok()
        }),
        ("httparse", &|input| {
            httparse::head(input, |head| _ = black_box(head)).is_some()
        }),
    ];
    race(criterion, "tree-http", inputs::HTTP_HEAD, &entrants);
}

fn compare<G: Grammar>(
    criterion: &mut Criterion,
    name: &str,
    input: &[u8],
    peer: fn(&[u8]) -> Option<pest::Tree<'_>>,
) {
    let parser = RefCell::new(Parser::<G, SLOTS>::new());
    let spans = |tree: Tree<G::Rule>| tree.root().descendants().map(|node| node.span()).collect();
    let ours: Vec<_> = parser.borrow_mut().parse(input).map(spans).expect(name);
    assert_eq!(ours, peer(input).expect(name).spans(), "{name}");
    let entrants: [Entrant; 2] = [
        ("parse", &|input| {
            black_box(parser.borrow_mut().parse(input)).is_ok()
        }),
        ("pest", &|input| black_box(peer(input)).is_some()),
    ];
    race(criterion, name, input, &entrants);
}
