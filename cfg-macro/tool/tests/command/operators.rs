//! Every command on grammars with operators, tokens, skipping and counts.

use crate::{feed, run};
use std::collections::BTreeSet;

const FORMULA: &str = "operators.rs --grammar formula";

#[test]
fn check_knows_keywords_and_blanks() {
    feed(&format!("check {FORMULA}"), " let letter = -1 * (x+2) ").assert_reports(0, &[]);
    for wrong in ["letx = 1", "let let = 1", "let x = 1 2"] {
        feed(&format!("check {FORMULA}"), wrong).assert_reports(1, &[]);
    }
}

#[test]
fn a_tree_has_written_rules_and_no_blanks() {
    let all = "\
formula 0..16
  name 4..5 \"x\"
  expr 8..15
    expr 8..10
      expr 9..10
        name 9..10 \"a\"
    expr 13..15
      number 13..15 \"12\"
";
    for keep in ["", " --keep-all"] {
        let tree = feed(
            &format!("tree {FORMULA} --file -{keep}"),
            "let x = -a + 12 ",
        );
        assert_eq!(tree.output(), all);
    }
    let kept = feed(
        &format!("tree {FORMULA} --file - --keep number"),
        "let x = 1 + (2)",
    );
    assert_eq!(
        kept.output(),
        "formula 0..15\n  number 8..9 \"1\"\n  number 13..14 \"2\"\n"
    );
}

#[test]
fn all_trees_are_listed_once_whatever_the_blanks() {
    let trees = feed(
        "tree operators.rs --grammar chain --file - --all",
        "1  + 22 +3 ",
    )
    .output();
    assert_eq!(trees.split("\n\n").count(), 2, "{trees}");
    assert!(trees.starts_with("chain 0..11\n  chain 0..7\n"), "{trees}");
}

#[test]
fn a_table_shows_what_each_written_rule_derives_alone() {
    let table = feed(
        &format!("table {FORMULA} --file - --keep name,expr"),
        "let 1",
    );
    let rows: Vec<Vec<&str>> = (table.out.lines().skip(1))
        .map(|row| row.split_whitespace().skip(1).collect())
        .collect();
    assert_eq!(
        rows[0],
        ["expr,name", "expr,name", "expr,name", "-", "expr"]
    );
    assert_eq!(rows[1], ["expr,name", "expr,name", "-", "-"]);
    assert_eq!(rows[2], ["-", "-", "-"]);
}

#[test]
fn an_operand_that_nests_is_an_error_with_its_cycle() {
    let run = feed("check operators.rs --grammar nesting", "a");
    run.assert_reports(2, &["rule `line`", "nests: `pair` → `inner` → `pair`"]);
}

#[test]
fn generated_sentences_obey_operators_and_counts() {
    for grammar in [FORMULA, "operators.rs --grammar counted"] {
        let mut lengths = Vec::new();
        for seed in 0..8 {
            let drawn = run(&format!(
                "generate {grammar} --null --count 1 --seed {seed}"
            ));
            let sentence = drawn.bytes.strip_suffix(b"\0").unwrap();
            feed(&format!("check {grammar}"), sentence).assert_reports(0, &[]);
            lengths.push(sentence.len());
        }
        assert!(lengths.iter().all(|&length| length <= 80), "{lengths:?}");
        assert!(lengths.iter().any(|&length| length > 20), "{lengths:?}");
    }
}

#[test]
fn a_count_that_is_always_huge_is_an_error() {
    run("generate operators.rs --grammar huge").assert_reports(2, &["counts are negative or huge"]);
}

#[test]
fn all_trees_keep_a_counted_field_at_its_length() {
    let trees = feed(
        "tree operators.rs --grammar fields --file - --all",
        "2xxxxx",
    )
    .output();
    assert_eq!(trees.split("\n\n").count(), 2, "{trees}");
    assert_eq!(trees.matches("field 0..3").count(), 2, "{trees}");
}

#[test]
fn explain_speaks_of_the_rules_as_written() {
    let report = run("explain operators.rs --grammar filtered").out;
    for line in [
        "generating: line some maybe short",
        "nullable: line maybe short",
        "deriving nothing: void",
        "unreachable: none",
    ] {
        assert!(report.contains(&format!("  {line}\n")), "{line}: {report}");
    }
    let report = run(&format!("explain {FORMULA}")).out;
    assert!(
        report.contains("  reachable: formula expr name number blank\n"),
        "{report}"
    );
}

#[test]
fn every_kind_of_number_gives_fields_of_many_lengths() {
    for start in ["data", "ubx", "blob", "packet"] {
        let grammar = format!("operators.rs --grammar counted --start {start}");
        let drawn = run(&format!("generate {grammar} --escape --count 12 --seed 1")).output();
        let mut lengths = BTreeSet::new();
        for sentence in drawn.lines().map(unescape) {
            feed(&format!("check {grammar}"), &sentence).assert_reports(0, &[]);
            lengths.insert(sentence.len());
        }
        assert!(
            lengths.len() > 5 && lengths.last() <= Some(&80),
            "{start}: {lengths:?}"
        );
    }
}

fn unescape(line: &str) -> Vec<u8> {
    let mut rest = line.bytes();
    let mut bytes = Vec::new();
    while let Some(byte) = rest.next() {
        bytes.push(match (byte == b'\\').then(|| rest.next().unwrap()) {
            Some(b'n') => b'\n',
            Some(b'r') => b'\r',
            Some(b't') => b'\t',
            Some(b'x') => {
                let digits: String = rest.by_ref().take(2).map(char::from).collect();
                u8::from_str_radix(&digits, 16).unwrap()
            }
            _ => byte,
        });
    }
    bytes
}
