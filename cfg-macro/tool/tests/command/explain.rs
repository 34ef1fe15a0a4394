use crate::run;
use cfg_compiler::syntax::inline;
use cfg_tool::engine::{Budget, Checker};

/// The lines under the heading that starts with `title`, without their indentation.
fn section(output: &str, title: &str) -> Vec<String> {
    let found = output.split("\n\n").find(|part| part.starts_with(title));
    let lines = found.unwrap().lines().skip(1);
    lines.map(|line| line.trim().to_owned()).collect()
}

#[track_caller]
fn explained(grammar: &str, lines: &[&str]) -> String {
    let output = run(&format!("explain textbook.rs --grammar {grammar} --steps")).output();
    for line in lines {
        assert!(
            output.lines().any(|it| it.trim() == *line),
            "{line}\n{output}"
        );
    }
    output
}

#[test]
fn the_generating_set() {
    explained(
        "generating",
        &["generating: S A B D E", "deriving nothing: C"],
    );
}

#[test]
fn the_reachable_set_of_an_empty_language() {
    let empty = "The language is empty, so there is nothing to compile.";
    explained("reachable", &["reachable: S A B C D", empty]);
}

#[test]
fn useless_rules() {
    let output = explained("useless", &["deriving nothing: A", "unreachable: D E F"]);
    let rules = [
        "S -> S B S | B C | B 'b';",
        "B -> 'a' B C 'a' | 'b';",
        "C -> 'a' C | 'a' 'b' 'b';",
    ];
    assert_eq!(section(&output, "Step 1. Without useless rules"), rules);
}

#[test]
fn the_nullable_set() {
    explained("nullable", &["nullable: S A C D"]);
}

#[test]
fn unit_sets() {
    explained("units", &["unit sets: S {S}, A {A}, B {B, C}, C {B, C}"]);
}

#[test]
fn a_whole_conversion() {
    let lines = [
        "nullable: A C",
        "unit sets once empty rules are gone: S {S, B}, A {A, C}, B {B}, C {C}",
        "Step 6. With at most two symbols a body (10 nonterminals, 20 rules)",
    ];
    explained("converted", &lines);
}

#[test]
fn the_printed_normal_form_is_a_grammar_of_the_same_language() {
    let cnf = section(&run("explain list.abnf").output(), "Compiled").join("\n");
    let grammar = inline::read(&cnf).into_grammar().unwrap();
    let checker = Checker::new(&grammar, Budget::NORMAL).unwrap();
    assert_eq!(checker.check(b"[1,[23,[]]]", 64), Ok(()));
    assert_eq!(checker.check(b"[1,[23,]]", 64).unwrap_err().offset(), 7);
}

#[test]
fn sizes_are_those_of_the_macro() {
    cfg_runtime::cfg_grammar! {
        #[abnf("tests/grammars/list.abnf")]
        #[capacity(100)]
        grammar list;
    }
    let output = run("explain list.abnf --capacity 100").output();
    let size = section(&output, "Size at capacity 100");
    assert_eq!(
        size[0],
        format!("flash: {} bytes of tables", list::TABLE_BYTES)
    );
    let ram: usize = size[1].split(' ').nth(1).unwrap().parse().unwrap();
    // The host's `usize` may be the wider.
    assert!((100..=list::RAM_BYTES).contains(&ram), "{ram}");
    assert!(output.contains("length: 100 bytes always fit"));
    let costs = section(&output, "Costliest rules");
    assert!(costs[0].contains("list ") && costs[1].starts_with("in capacity"));
}

#[test]
fn a_grammar_that_does_not_nest_takes_any_length() {
    let output = run("explain list.abnf --start number").output();
    assert!(output.contains("length: any length fits"));
    assert!(!output.contains("Step"));
}

#[test]
fn a_typed_grammar_has_the_tables_and_doubts_of_parse() {
    let explain = |arguments| run(&format!("explain typed.rs --grammar {arguments}")).output();
    let settled = section(&explain("pair"), "Typed values");
    assert!(settled[0].starts_with("flash: "), "{settled:?}");
    assert_eq!(settled[1..], ["doubts left for run time: none"]);

    let open = section(&explain("mirror"), "Typed values");
    assert!(
        open[2].starts_with("after \"") && open[2].contains("depth"),
        "{open:?}"
    );

    assert!(explain("pair --start number").contains("Typed values"));
    assert!(!explain("pair --start digits").contains("Typed values"));
}
