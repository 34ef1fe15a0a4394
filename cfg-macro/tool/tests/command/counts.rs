use crate::{feed, run};

#[test]
fn check_follows_a_count() {
    feed("check counts.rs --grammar data", "+RX,4:a\r\nb").output();
    feed("check counts.rs --grammar data", "+RX,4:abc").assert_reports(1, &["end of input"]);
}

#[test]
fn a_field_in_doubt_is_refused_with_an_example() {
    let refused = feed("check counts.rs --grammar undelimited", "L1a");
    refused.assert_reports(2, &["after \"L1\"", "another reading"]);
}

#[test]
fn a_count_is_not_kept_through_its_own_rule() {
    feed("check counts.rs --grammar kept", "0()").assert_reports(2, &["nesting"]);
}

#[test]
fn the_span_table_refuses_a_field() {
    run("table counts.rs +RX,0: --grammar data").assert_reports(2, &["counted field"]);
}

#[test]
fn explain_shows_the_instructions_and_says_what_the_rules_leave_out() {
    let output = run("explain counts.rs --grammar data --table").output();
    for part in [
        "as Decimal",
        "count = n0 * 1 + 0",
        "count -= 1",
        "allow any count",
    ] {
        assert!(output.contains(part), "{part}: {output}");
    }
    let output = run("explain counts.rs --grammar line --table").output();
    assert!(output.contains("count = 299") && output.contains("written out"));
}
