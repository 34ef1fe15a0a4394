//! Trees as streams.

use crate::support::{TELEMETRY, nested};
use cfg_runtime::{Error, ErrorKind, Event, Events, Grammar, Node, Parser, Rule, cfg_grammar};
use cfg_suite::{formula, http, json, modem, nmea, set};
use std::fmt::Write;

/// Writes a node as `rule(…)`, or as `rule'text'` if it comes whole.
fn spell(event: Event<'_, impl Rule>, out: &mut String) {
    match event {
        Event::Leaf(rule, text) => write!(out, "{rule}'{}'", text.escape_ascii()),
        Event::Enter(rule) => write!(out, "{rule}("),
        Event::Text(text) => write!(out, "{}", text.escape_ascii()),
        Event::Exit(_) => write!(out, ")"),
        other => panic!("{other:?}"),
    }
    .unwrap();
}

/// The events of one chunk.
fn feed<G: Grammar, const T: usize, const S: usize, const H: usize>(
    events: &mut Events<G, T, S, H>,
    chunk: impl AsRef<[u8]>,
) -> Result<String, Error> {
    let (mut rest, mut out) = (chunk.as_ref(), String::new());
    while let Some(event) = events.next(&mut rest)? {
        spell(event, &mut out);
    }
    assert_eq!(rest, []);
    Ok(out)
}

fn stream<G: Grammar, const T: usize, const S: usize, const H: usize>(
    mut events: Events<G, T, S, H>,
    input: impl AsRef<[u8]>,
    chunk: usize,
) -> Result<String, Error> {
    let mut out = String::new();
    for chunk in input.as_ref().chunks(chunk) {
        out += &feed(&mut events, chunk)?;
    }
    while let Some(event) = events.finish()? {
        spell(event, &mut out);
    }
    Ok(out)
}

/// The same from a tree, in which only the rules that are `inner` can hold others.
fn outline(node: Node<impl Rule>, inner: &[&str], most: usize) -> String {
    let (rule, text) = (node.rule(), node.bytes().escape_ascii());
    match (inner.contains(&rule.name()), node.bytes().len() <= most) {
        (true, _) => format!(
            "{rule}({})",
            String::from_iter(node.children().map(|it| outline(it, inner, most)))
        ),
        (false, true) => format!("{rule}'{text}'"),
        (false, false) => format!("{rule}({text})"),
    }
}

#[track_caller]
fn assert_spells_its_tree<G: Grammar, const T: usize, const S: usize, const H: usize>(
    events: &Events<G, T, S, H>,
    input: &str,
    inner: &[&str],
) {
    let mut parser = Parser::<G, 1024>::new();
    let expected = outline(parser.parse(input).unwrap().root(), inner, T);
    for chunk in [1, 2, 3, 7, 64, 1000] {
        assert_eq!(
            stream(events.clone(), input, chunk).as_ref(),
            Ok(&expected),
            "{chunk}"
        );
    }
}

#[test]
fn events_spell_the_tree_however_the_input_is_cut() {
    let inner = ["text", "object", "member", "array"];
    assert_spells_its_tree(&json::Events::<64>::new(), TELEMETRY, &inner);
    assert_spells_its_tree(&json::Events::<4>::new(), TELEMETRY, &inner);
    let head = format!(
        "GET /a HTTP/1.1\r\nA: {}b \t\r\nB:\r\nC:  \r\n\r\n",
        "b  b ".repeat(30)
    );
    assert_spells_its_tree(&http::Events::<64>::new(), &head, &["head", "header"]);
    let inner = ["line", "cops", "operator", "range", "creg"];
    assert_spells_its_tree(
        &modem::Events::<8>::new(),
        "+COPS: (2,\"North Net\",\"\",\"1\"),,(0,(1)),(0-2)\r\n",
        &inner,
    );
    let inner = ["formula", "add", "sub", "mul", "div", "call"];
    assert_spells_its_tree(
        &formula::Events::<64>::new(),
        " gain * (level - 512) / 4 + sqrt (x * x + 3) - 7 ",
        &inner,
    );
    assert_spells_its_tree(&set::Events::<64>::new(), "{  a, b,c}", &["set"]);
}

#[test]
fn each_event_comes_as_soon_as_it_is_certain() {
    let mut events = json::Events::<64>::new();
    for (chunk, expected) in [
        ("", "text("),
        ("{", "object("),
        ("\"a", "member("),
        ("\"", "string'\\\"a\\\"'"),
        (":[12", "array("),
        (" ", "number'12'"),
        ("]", "))"),
        (",", ""),
        ("\"\":true", "member(string'\\\"\\\"'boolean'true')"),
        ("}", ")"),
    ] {
        assert_eq!(feed(&mut events, chunk).unwrap(), expected, "after {chunk}");
    }
    assert_eq!(events.finish(), Ok(Some(Event::Exit(json::Rule::Text))));
    assert_eq!(events.finish(), Ok(None));
}

#[test]
fn what_follows_the_root_is_left_in_the_chunk() {
    let mut events = http::Events::<64>::new();
    let mut rest = &b"GET / HTTP/1.1\r\nA: b \r\n\r\nbody"[..];
    while events.next(&mut rest).unwrap() != Some(Event::Exit(http::Rule::Head)) {}
    assert_eq!(rest, b"body");
}

#[test]
fn errors_are_those_of_check_and_stay_until_reset() {
    for input in ["[1,]", "{\"a\":[1}", "[[1] 2]", "[tru", "", "1 1"] {
        let error = json::check(input).unwrap_err();
        for chunk in [1, 100] {
            assert_eq!(stream(json::Events::<8>::new(), input, chunk), Err(error));
        }
    }
    let mut events = json::Events::<8>::new();
    let error = feed(&mut events, "[}").unwrap_err();
    assert_eq!(
        (feed(&mut events, "]"), events.finish()),
        (Err(error), Err(error))
    );
    events.reset();
    assert_eq!(stream(events, "1", 1).unwrap(), "text(number'1')");
}

#[test]
fn any_length_streams_in_the_same_memory() {
    static FRESH: json::Events<64> = json::Events::new();
    const { assert!(size_of::<json::Events<64>>() <= 512) };
    let long = format!("[\"{}\",{}0]", "é".repeat(50_000), "[1],".repeat(50_000));
    let expected = format!(
        "text(array(string(\\\"{}\\\"){}number'0'))",
        "\\xc3\\xa9".repeat(50_000),
        "array(number'1')".repeat(50_000)
    );
    assert!(stream(FRESH.clone(), long, 64).unwrap() == expected);
}

#[test]
fn nesting_or_a_doubt_that_outgrows_the_memory_is_capacity() {
    let kind = |outcome: Result<String, Error>| outcome.map(drop).map_err(|error| error.kind());
    let deep = |depth| stream(json::Events::<8>::new(), nested("[", "", "]", depth), 64);
    assert_eq!(
        (kind(deep(json::CAPACITY)), kind(deep(100))),
        (Ok(()), Err(ErrorKind::Capacity))
    );
    // Until a sum is over, it is not known how many nodes start before its first term.
    let sum = ["1"; 200].join("+");
    assert_eq!(
        kind(stream(formula::Events::<8>::new(), &sum, 64)),
        Err(ErrorKind::Capacity)
    );
    assert_eq!(
        kind(stream(formula::Events::<8, 2000, 400>::new(), &sum, 64)),
        Ok(())
    );
}

#[test]
fn right_recursion_streams_in_constant_memory() {
    cfg_grammar! { #[capacity(2)] grammar list { list -> item ("," list)?; pub item -> "a"; } }
    let expected = nested("list(item'a'", "", ")", 1000);
    assert_eq!(
        stream(list::Events::<1>::new(), ["a"; 1000].join(","), 64),
        Ok(expected)
    );
}

#[test]
fn a_doubt_costs_only_while_it_lasts() {
    cfg_grammar! { grammar sums { s -> (e ";")*; pub e -> e "-" e | n; pub n -> "1"; } }
    let expected = format!("s({})", "e(e(e(n'1')e(n'1'))e(n'1'))".repeat(1000));
    assert_eq!(
        stream(sums::Events::<1>::new(), "1-1-1;".repeat(1000), 5),
        Ok(expected)
    );
}

#[test]
fn a_megabyte_of_payload_passes_through_256_bytes() {
    cfg_grammar! {
        grammar update { image -> "FW" n:@le([0x00..=0xff]{4}) data{n} sum; pub data -> [0x00..=0xff]; pub sum -> [0x00..=0xff]; }
    }
    assert!(size_of::<update::Events<8>>() <= 256);
    let image = |len: u32| {
        [
            b"FW",
            &len.to_le_bytes()[..],
            &vec![b'x'; len as usize],
            b"!",
        ]
        .concat()
    };
    let expected = format!("image(data({})sum'!')", "x".repeat(1 << 20));
    assert!(stream(update::Events::<8>::new(), image(1 << 20), 64).unwrap() == expected);
    for chunk in [1, 100] {
        assert_eq!(
            stream(update::Events::<8>::new(), image(0), chunk).unwrap(),
            "image(data''sum'!')"
        );
        assert_eq!(
            stream(update::Events::<8>::new(), &image(9)[..10], chunk),
            update::check(&image(9)[..10]).map(|()| String::new())
        );
    }
    let (short, mut parser) = (image(3), update::Parser::<9>::new());
    let spans = parser
        .parse(&short)
        .unwrap()
        .root()
        .descendants()
        .map(|node| node.span());
    assert!(spans.eq([0..10, 6..9, 9..10]));
}

#[test]
fn a_root_that_can_hold_no_node_is_a_leaf() {
    cfg_grammar! { grammar word { word -> ['a'..='z']+; } }
    assert_eq!(
        stream(word::Events::<2>::new(), "ab", 1).unwrap(),
        "word'ab'"
    );
    assert_eq!(
        stream(word::Events::<2>::new(), "abc", 1).unwrap(),
        "word(abc)"
    );
    assert_eq!(
        stream(nmea::Events::<8>::new(), "$A,*00\n", 1).unwrap(),
        "sentence(address'A'field''checksum'00')"
    );
}

#[test]
fn a_byte_after_the_root_is_the_error_even_once_its_chunk_is_gone() {
    cfg_runtime::cfg_grammar! { grammar boxed { s -> "[" n "]"; pub n -> ['0'..='9']+; } }
    let mut events = boxed::Events::<4>::new();
    let mut rest = &b"[1]x"[..];
    while events.next(&mut rest).unwrap() != Some(Event::Exit(boxed::Rule::S)) {}
    assert_eq!(rest, b"x");
    assert_eq!(events.finish().err(), boxed::check("[1]x").err());
}
