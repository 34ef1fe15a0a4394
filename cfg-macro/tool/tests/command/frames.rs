//! `cfg-tool frames`.

use crate::{feed, run};

#[test]
fn frames_are_listed_with_their_places() {
    let run = feed("frames replies.rs", "OK\r\nERROR\r\n");
    assert_eq!(run.out, "0..4 \"OK\\r\\n\"\n4..11 \"ERROR\\r\\n\"\n");
    run.assert_reports(0, &["2 frames; 0 bytes dropped"]);
}

#[test]
fn what_is_dropped_is_reported_with_its_cause() {
    let run = feed("frames replies.rs --raw", "SEND OK\r\nERROR\r\nOK");
    assert_eq!(run.out, "ERROR\r\n");
    let reports = [
        "dropped 0..9: unexpected 'S' at byte 0",
        "dropped 16..18: unexpected end of input at byte 2",
        "1 frame; 11 bytes dropped",
    ];
    run.assert_reports(1, &reports);
}

#[test]
fn the_text_to_resync_at_can_be_given() {
    let found = feed(r"frames replies.rs --raw --resync \x20", "SEND OK\r\n");
    assert_eq!(found.out, "OK\r\n");
    run(r"frames replies.rs --resync \q").assert_reports(2, &["the escapes are"]);
    let long = format!("frames replies.rs --resync {}", "x".repeat(256));
    run(&long).assert_reports(2, &["at most 255 bytes"]);
}

#[test]
fn a_frame_over_the_limit_gets_no_answer() {
    let run = feed("frames replies.rs --max-len 4", "ERROR\r\nOK\r\n");
    assert_eq!(run.out, "7..11 \"OK\\r\\n\"\n");
    run.assert_reports(3, &["dropped 0..7: a frame is over 4 bytes", "--max-len"]);
}

#[test]
fn a_missing_file_is_named() {
    run("frames replies.rs absent.log").assert_reports(2, &["cannot read `absent.log`"]);
}
