//! ABNF files through the macro.

use cfg_runtime::{ErrorKind, cfg_grammar};

/// A test that starts at one rule of `pitfalls.abnf`.
macro_rules! pitfall {
    ($name:ident, $start:literal, accepts [$($good:expr),*], rejects [$($bad:expr),*]) => {
        #[test]
        fn $name() {
            cfg_grammar! {
                #[abnf("tests/abnf/grammars/pitfalls.abnf", start = $start)]
                #[capacity(1024)]
                grammar pitfall;
            }
            $(assert_eq!(pitfall::check($good), Ok(()));)*
            $(assert_ne!(pitfall::check($bad).unwrap_err().kind(), ErrorKind::Capacity);)*
        }
    };
}

fn nested(open: &str, middle: &str, close: &str, opened: usize, closed: usize) -> String {
    format!("{}{middle}{}", open.repeat(opened), close.repeat(closed))
}

pitfall! {
    deep_nesting, "nesting",
    accepts [nested("[", "x", "]", 300, 300)], rejects [nested("[", "x", "]", 300, 299)]
}
pitfall! {
    what_makes_backtracking_exponential, "sum",
    accepts [nested("(", "1", ")", 30, 30)], rejects [nested("(", "1", ")", 30, 0)]
}
pitfall! { a_keyword_that_starts_another, "keyword", accepts ["set!", "setup!"], rejects ["setu!"] }
pitfall! { mutual_left_recursion, "callee", accepts ["f()()"], rejects ["f("] }
pitfall! { neighbouring_empty_rules, "padded", accepts ["x", "  x", "x ", " x  "], rejects [""] }
pitfall! { a_cycle_of_unit_rules, "cycle", accepts ["k"], rejects ["kk"] }
pitfall! { repetition_that_gives_back, "giving-back", accepts ["1:2::"], rejects ["1:2:3:4::"] }
pitfall! { incremental_alternatives, "switch", accepts ["on", "off"], rejects ["onoff"] }
pitfall! { strings_ignore_case_and_values_do_not, "case", accepts ["AtZ"], rejects ["atz"] }
pitfall! { prose_repeated_zero_times, "no-prose", accepts ["a"], rejects ["a0"] }
pitfall! { empty_fields, "fields", accepts ["$A,1,,3"], rejects ["$A,1,3"] }

#[test]
fn one_file_borrows_from_another_in_either_alphabet() {
    cfg_grammar! {
        #[abnf(["tests/abnf/grammars/request.abnf", "examples/uri.abnf"], keep = ["URI-HOST"])]
        grammar bytes;
        #[abnf(["tests/abnf/grammars/request.abnf", "examples/uri.abnf"], alphabet = "unicode")]
        grammar unicode;
    }
    assert_eq!(bytes::Rule::Host.name(), "Host");
    assert_eq!(bytes::Rule::UriHost.name(), "uri-host");
    assert!(bytes::check(b"[::1]:80 \xe9").is_ok());
    assert!(unicode::check(b"[::1]:80 \xe9").is_err());
    assert!(unicode::check("example.org é").is_ok());
    assert_eq!(bytes::check("example.org:8o").unwrap_err().offset(), 13);
}

#[test]
fn the_expansion_includes_each_file_so_that_an_edit_rebuilds() {
    let invocation = r#"runtime; #[abnf("examples/uri.abnf", start = "port")] grammar port;"#;
    let expansion = cfg_compiler::expand(invocation.parse().unwrap()).to_string();
    let file = std::path::absolute("examples/uri.abnf").unwrap();
    assert!(expansion.contains(&format!("include_bytes ! ({file:?})")));
}

#[test]
fn kept_rules_are_the_nodes_of_the_tree() {
    cfg_grammar! {
        #[abnf("examples/uri.abnf", keep = ["scheme", "host", "port", "path", "query"])]
        grammar uri;
    }
    let mut parser = uri::Parser::<256>::new();
    let tree = parser.parse("coap://me@[::1]:5683/a/b?c=d#e").unwrap();
    let parts = tree.root().children();
    let parts: Vec<_> = parts
        .map(|part| (part.rule().name(), part.as_str().unwrap()))
        .collect();
    let expected = [
        ("scheme", "coap"),
        ("host", "[::1]"),
        ("port", "5683"),
        ("path", "/a/b"),
        ("query", "c=d"),
    ];
    assert_eq!(parts, expected);
}
