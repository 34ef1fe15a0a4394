//! What the tool says of rejections, ABNF files and ambiguity.

use crate::{feed, run};

#[test]
fn a_rejection_is_put_in_words() {
    for (input, message) in [
        (
            "led x",
            "unexpected `x` at byte 4, expected `off`, `on` or number",
        ),
        (
            "led ox",
            "unexpected `ox` at byte 5, expected `off` or `on`",
        ),
        ("led ä", "unexpected `ä` at byte 4"),
    ] {
        feed("check words.rs --grammar led", input).assert_reports(1, &[message]);
    }
    run("tree words.rs --grammar led led").assert_reports(1, &["expected `off`, `on` or number"]);
    let lines = feed("check words.rs --grammar led --lines", "led on\nled\n");
    lines.assert_reports(
        1,
        &["end of input at byte 3, expected `off`, `on` or number"],
    );
}

#[test]
fn a_start_rule_that_was_not_named_is_noted_once() {
    let run = feed("check parts.abnf --lines", "a=b\nc=d");
    let note = ["the start rule is `letter`", "refers to `pair`, `wide`"];
    run.assert_reports(1, &note);
    assert_eq!(run.errors.matches(note[0]).count(), 1);
    assert_eq!(
        feed("check parts.abnf", "a").output(),
        "<stdin>: accepted\n"
    );
    for quiet in ["check parts.abnf --start letter", "check list.abnf"] {
        assert!(!feed(quiet, "?").errors.contains("start rule"));
    }
}

#[test]
fn a_suspect_rule_is_a_warning() {
    let run = feed("check parts.abnf --start pair", "a=b");
    run.assert_reports(0, &["warning: `1*` repeats", "parts.abnf:2:10"]);
}

#[test]
fn explain_shows_each_files_alphabet() {
    let output = run("explain list.abnf --with parts.abnf").output();
    assert!(output.starts_with("Alphabets\n  list.abnf: bytes\n  parts.abnf: unicode\n"));
}

#[test]
fn explain_shows_an_input_with_two_trees() {
    let expected = r#"
Ambiguity: rule `log` is ambiguous
  a shortest input with two trees: "\r\nOK\r\n\r\nOK\r\n"
  one:
    log 0..12
      body 0..6 "\r\nOK\r\n"
  another:
    log 0..12
      body 0..0 ""
      body 6..6 ""
"#;
    let output = run("explain words.rs --grammar log").output();
    assert!(output.contains(expected), "{output}");
    let plain = run("explain words.rs --grammar led").output();
    assert!(plain.contains("Every sentence has one tree."), "{plain}");
}
