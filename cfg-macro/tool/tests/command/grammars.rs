//! How every command finds its grammar.

use crate::{feed, run};

#[test]
fn a_rust_file_with_several_grammars_needs_a_name() {
    run("check samples.rs").assert_reports(2, &["--grammar", "nested, command", "list"]);
    run("check samples.rs --grammar absent").assert_reports(2, &["no grammar `absent`"]);
}

#[test]
fn abnf_paths_in_a_rust_file_start_at_its_crate() {
    let tree = run("tree samples.rs --grammar list [12]").output();
    assert_eq!(tree, "list 0..4\n  number 1..3 \"12\"\n");
}

#[test]
fn the_start_rule_can_be_overridden() {
    assert_eq!(feed("check list.abnf --start NUMBER", "12").status, 0);
    assert_eq!(
        feed("check samples.rs --grammar nested --start word", "(a)").status,
        1
    );
    run("check list.abnf --start numbr").assert_reports(2, &["did you mean `number`?"]);
}

#[test]
fn abnf_takes_further_files_and_an_alphabet() {
    run("check pair.abnf").assert_reports(2, &["undefined rule `list`", "pair.abnf:1:8"]);
    assert_eq!(feed("check pair.abnf --with list.abnf", "[]=[1]").status, 0);
    assert_eq!(feed("check pair.abnf --with list.abnf", "é").status, 1);
    assert_eq!(
        feed("check pair.abnf --with list.abnf --alphabet unicode", "é").status,
        0
    );
}

#[test]
fn every_mistake_in_a_grammar_is_placed() {
    let fragments = [
        "faulty.rs:3:22",
        "did you mean `number`?",
        "faulty.rs:4:20",
        "reversed",
    ];
    for command in ["check", "explain", "generate"] {
        run(&format!("{command} faulty.rs")).assert_reports(2, &fragments);
    }
    run("check textbook.rs --grammar reachable").assert_reports(2, &["the language is empty"]);
}

#[test]
fn bad_usage_and_missing_grammars_exit_with_2() {
    run("check absent.abnf").assert_reports(2, &["cannot read `absent.abnf`"]);
    run("check absent.rs").assert_reports(2, &["cannot read `absent.rs`"]);
    run("check ../../src/main.rs").assert_reports(2, &["holds no `cfg_grammar!`"]);
    run("check list.abnf --capacity 0").assert_reports(2, &["from 1 to 65535"]);
    run("tree list.abnf").assert_reports(2, &["<GRAMMAR> <INPUT>"]);
}
