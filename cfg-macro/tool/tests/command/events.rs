//! `cfg-tool events`, and what `explain` says of trees.

use crate::{feed, run};

#[test]
fn each_event_is_a_line_of_json() {
    let expected = r#"{"event":"enter","rule":"list"}
{"event":"leaf","rule":"number","text":"1"}
{"event":"enter","rule":"number"}
{"event":"text","text":"234"}
{"event":"exit","rule":"number"}
{"event":"exit","rule":"list"}
"#;
    assert_eq!(
        feed("events list.abnf --keep number --text 2", "[1,234]").output(),
        expected
    );
    let binary = feed("events samples.rs --grammar anything", [0xff]).output();
    assert_eq!(
        binary,
        "{\"event\":\"leaf\",\"rule\":\"anything\",\"bytes\":[255]}\n"
    );
}

#[test]
fn the_events_before_an_error_still_come() {
    let run = feed("events list.abnf --keep number", "[1,,");
    assert_eq!(run.out.lines().count(), 2);
    run.assert_reports(1, &["at byte 3", "<stdin>:1:4"]);
}

#[test]
fn a_doubt_without_room_gets_no_answer() {
    feed("events samples.rs --grammar sum --slots 8", "1+1+1").assert_reports(3, &["--slots"]);
}

#[test]
fn explain_gives_an_example_of_each_doubt() {
    let settled = run("explain samples.rs --grammar nested").output();
    assert!(
        settled.contains("doubts left for run time: none"),
        "{settled}"
    );
    let open = run("explain samples.rs --grammar sum").output();
    assert!(
        open.contains("doubts left for run time: 1\n    after \"1+1+"),
        "{open}"
    );
}
