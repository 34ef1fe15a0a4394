//! Each peer on the boards gives the answers of the grammar that it is measured against.

use cfg_benches::agreement::{Entrant, assert_same_answers};
use cfg_benches::inputs;
use cfg_suite::{arithmetic, console, http, json, nmea};
use embedded_peers::{httparse, jsmn, llhttp, ragel, winnow};

include!("../grammars/json_bytes.rs");

fn pushes<M: ragel::Machine>(input: &[u8]) -> bool {
    let mut machine = M::start();
    input.iter().all(|&byte| machine.push(byte)) && machine.is_complete()
}

#[test]
fn ragel_takes_the_same_languages() {
    let entrants: [Entrant; 3] = [
        ("check", &|input| json_bytes::check(input).is_ok()),
        ("ragel", &ragel::json),
        ("ragel by the byte", &pushes::<ragel::Json>),
    ];
    assert_same_answers(&entrants, inputs::EVERY_JSON_FORM);
    let entrants: [Entrant; 3] = [
        ("check", &|input| nmea::check(input).is_ok()),
        ("ragel", &ragel::nmea),
        ("ragel by the byte", &pushes::<ragel::Nmea>),
    ];
    assert_same_answers(&entrants, inputs::NMEA);
}

#[test]
fn winnow_takes_the_same_languages() {
    fn compare<G: cfg_runtime::Grammar>(peer: fn(&[u8]) -> bool, sample: &[u8]) {
        let ours = |input: &[u8]| G::check(input).is_ok();
        assert_same_answers(&[("check", &ours), ("winnow", &peer)], sample);
    }
    compare::<json::Grammar>(winnow::json, inputs::EVERY_JSON_FORM);
    compare::<nmea::Grammar>(winnow::nmea, inputs::NMEA);
    compare::<console::Grammar>(winnow::console, inputs::CONSOLE);
    compare::<arithmetic::Grammar>(winnow::arithmetic, inputs::ARITHMETIC);
}

#[test]
fn jsmn_finds_the_same_keys_and_values() {
    use json_bytes::Rule;
    let mut parser = json_bytes::Parser::<256>::new();
    let tree = parser.parse(inputs::TELEMETRY).unwrap();
    let spans = tree
        .root()
        .descendants()
        .filter_map(|node| match node.rule() {
            Rule::Text | Rule::Member => None,
            Rule::String => Some(node.span().start + 1..node.span().end - 1),
            _ => Some(node.span()),
        });
    let theirs = jsmn::tokens(inputs::TELEMETRY, |tokens| {
        tokens.iter().map(jsmn::Token::span).collect()
    });
    assert_eq!(Some(spans.collect::<Vec<_>>()), theirs);
}

#[test]
fn httparse_and_llhttp_find_the_same_parts() {
    let head = inputs::HTTP_HEAD;
    let mut parser = http::Parser::<1024>::new();
    let tree = parser.parse(head).unwrap();
    let leaves = tree
        .root()
        .descendants()
        .filter(|node| node.children().next().is_none());
    let mut ours: Vec<_> = leaves.map(|node| node.bytes().to_vec()).collect();
    assert_eq!(ours.len(), 19);

    let theirs = httparse::head(head, |request| {
        let minor = request.version.unwrap().to_string();
        let line = [request.method.unwrap(), request.path.unwrap(), &minor].map(str::as_bytes);
        let headers = request
            .headers
            .iter()
            .flat_map(|header| [header.name.as_bytes(), header.value]);
        line.into_iter()
            .chain(headers)
            .map(<[u8]>::to_vec)
            .collect()
    });
    assert_eq!(theirs.as_ref(), Some(&ours));

    ours[2].splice(..0, *b"1.");
    let theirs = llhttp::head(head, |spans| {
        spans.iter().map(|span| span.bytes().to_vec()).collect()
    });
    assert_eq!(theirs, Some(ours));
}
