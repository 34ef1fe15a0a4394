//! Each peer gives the answers of the grammar that it is measured against.

use cfg_benches::agreement::{Entrant, assert_same_answers};
use cfg_benches::inputs;
use cfg_suite::{arithmetic, console, http, json, nmea};
use embedded_peers::{httparse, jsmn, llhttp, picojson, ragel, values, winnow};

include!("../grammars/json_bytes.rs");
include!("../grammars/json_skip.rs");
include!("../grammars/script.rs");
include!("../grammars/typed_formula.rs");
include!("../grammars/typed_gga.rs");
include!("../grammars/typed_modem.rs");
include!("../grammars/typed_telemetry.rs");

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

#[test]
fn picojson_gives_the_same_events() {
    use cfg_runtime::Event::{Enter, Exit, Leaf};
    use json::Rule::{Array, Object};
    let mut ours = Vec::new();
    let (mut events, mut rest) = (json::Events::<64>::new(), inputs::TELEMETRY);
    while let Some(event) = events.next(&mut rest).unwrap() {
        ours.push(match event {
            Enter(Object) => "{".into(),
            Exit(Object) => "}".into(),
            Enter(Array) => "[".into(),
            Exit(Array) => "]".into(),
            Leaf(_, text) => String::from_utf8_lossy(text).into_owned(),
            _ => continue,
        });
    }
    while let Some(event) = events.finish().unwrap() {
        ours.extend((event == Exit(Object)).then(|| "}".into()));
    }

    let mut theirs = Vec::new();
    assert!(picojson::events(inputs::TELEMETRY, 64, |event| {
        use picojson::Event::*;
        theirs.push(match event {
            StartObject => "{".into(),
            EndObject => "}".into(),
            StartArray => "[".into(),
            EndArray => "]".into(),
            Key(text) | String(text) => format!("{:?}", text.as_str()),
            Number(number) => number.as_str().into(),
            Bool(truth) => truth.to_string(),
            Null | EndDocument => "null".into(),
        });
    }));
    assert_eq!(ours, theirs);
}

#[test]
fn skipping_changes_neither_language_nor_trees() {
    fn spans<G: cfg_runtime::Grammar>(input: &[u8]) -> Option<Vec<std::ops::Range<usize>>> {
        let mut parser = cfg_runtime::Parser::<G, 256>::new();
        let nodes = parser.parse(input).ok()?.root().descendants();
        Some(nodes.map(|node| node.span()).collect())
    }
    let entrants: [Entrant<_>; 2] = [
        ("json", &spans::<json::Grammar>),
        ("skip", &spans::<json_skip::Grammar>),
    ];
    assert_same_answers(&entrants, inputs::EVERY_JSON_FORM);
}

#[test]
fn winnow_and_peg_give_the_same_values() {
    let show = |reply: Option<Reply>| reply.map(|reply| format!("{reply:?}"));
    let entrants: [Entrant<_>; 3] = [
        ("parse", &|input| show(typed_modem::parse(input).ok())),
        ("winnow", &|input| show(values::winnow::modem(input))),
        ("peg", &|input| show(values::peg::modem(input))),
    ];
    let others: [&[u8]; 3] = [b"OK\r\n", b"ERROR\r\n", b"+CME ERROR: 6553\r\n"];
    for reply in inputs::REPLIES.into_iter().chain(others) {
        assert_same_values(&entrants, reply);
    }
    let entrants: [Entrant<_>; 3] = [
        ("parse", &|input| typed_gga::parse(input).ok()),
        ("winnow", &values::winnow::gga),
        ("peg", &values::peg::gga),
    ];
    assert_same_values(&entrants, inputs::NMEA);
    let entrants: [Entrant<_>; 3] = [
        ("parse", &|input| typed_formula::parse(input).ok()),
        ("winnow", &values::winnow::formula),
        ("peg", &values::peg::formula),
    ];
    assert_same_values(&entrants, inputs::FORMULA);
}

#[test]
fn serde_json_core_gives_the_same_struct() {
    // The indented document has its keys in another order.
    for document in [inputs::TELEMETRY, &inputs::indented_telemetry()] {
        let ours = typed_telemetry::parse(document).unwrap();
        assert_eq!(ours.seq, 48211);
        assert_eq!(Some(ours), values::serde_telemetry(document));
    }
}

#[test]
fn peg_and_lalrpop_give_the_same_script_tree() {
    let entrants: [Entrant<_>; 3] = [
        ("parse", &|input| script::parse(input).ok()),
        ("peg", &host_peers::script::peg::parse),
        ("lalrpop", &host_peers::script::lalrpop::parse),
    ];
    assert_same_values(
        &entrants,
        b"let a=-1*b+2<3;if a{print a/2;//c\n}else{a=(a==1);}",
    );
    assert_eq!(
        entrants.map(|(_, parse)| parse(inputs::SCRIPT)),
        [script::parse(inputs::SCRIPT).ok(); 3]
    );
}

/// The sample must have a value.
fn assert_same_values<T: std::fmt::Debug + PartialEq>(
    entrants: &[Entrant<Option<T>>],
    sample: &[u8],
) {
    assert!(entrants[0].1(sample).is_some(), "{}", sample.escape_ascii());
    assert_same_answers(entrants, sample);
}
