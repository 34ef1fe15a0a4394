//! The textbook's CYK tables, cell by cell.

use crate::support::{fault, verdict};
use cfg_runtime::{ErrorKind, cfg_grammar};

cfg_grammar! {
    #[spans]
    #[capacity(5)]
    grammar baaba { S -> A B | B C; pub A -> B A | "a"; pub B -> C C | "b"; pub C -> A B | "a"; }
    #[spans]
    grammar bbab { S -> B A | A C; pub A -> C C | "b"; pub B -> A B | "a"; pub C -> B A | "a"; }
    #[spans]
    grammar aab { S -> A B; pub A -> A A | "a"; pub B -> "b"; }
}

/// One row for each length, with the rules that derive each substring from left to right.
macro_rules! rows {
    ($grammar:ident, $input:literal, [$($rule:ident),*]) => {{
        let mut table = $grammar::SpanTable::new();
        table.fill($input).unwrap();
        let cell = |start: usize, len: usize| {
            let rules = [$($grammar::Rule::$rule),*].into_iter();
            let rules = rules.filter(|&rule| table.derives(rule, start..start + len));
            let names: String = rules.map(|rule| rule.name()).collect();
            if names.is_empty() { "-".to_owned() } else { names }
        };
        let row = |len| {
            let cells = (0..=$input.len() - len).map(|start| cell(start, len));
            cells.collect::<Vec<_>>().join(" ")
        };
        (1..=$input.len()).map(row).collect::<Vec<_>>()
    }};
}

#[test]
fn every_cell_is_the_textbooks() {
    assert_eq!(
        rows!(baaba, "baaba", [S, A, B, C]),
        ["B AC AC B AC", "SA B SC SA", "- B B", "- SAC", "SAC"]
    );
    assert_eq!(
        rows!(bbab, "bbab", [S, A, B, C]),
        ["A A BC A", "- SB SC", "B SC", "SC"]
    );
    assert_eq!(rows!(aab, "aab", [S, A, B]), ["A A B", "A S", "S"]);
}

#[test]
fn an_input_that_is_no_sentence_has_a_table_too() {
    assert!(!verdict(baaba::check("baab")));
    assert_eq!(
        rows!(baaba, "baab", [S, A, B, C]),
        ["B AC AC B", "SA B SC", "- B", "-"]
    );
    assert_eq!(rows!(aab, "?ab", [S, A, B]), ["- A B", "- S", "-"]);
}

#[test]
fn nothing_is_derived_outside_the_last_input() {
    use baaba::Rule;
    let mut table = baaba::SpanTable::default();
    assert!(!table.derives(Rule::B, 0..1));
    table.fill("baaba").unwrap();
    assert!(table.derives(Rule::S, 3..5));
    table.fill("ab").unwrap();
    assert!(table.derives(Rule::S, 0..2) && !table.derives(Rule::B, 0..1));
    for (start, end) in [(3, 5), (2, 0), (0, usize::MAX)] {
        assert!(!table.derives(Rule::S, start..end));
    }
    assert_eq!(fault(table.fill("ababab")), (ErrorKind::Capacity, 5));
    assert!(!table.derives(Rule::S, 0..2));
}
