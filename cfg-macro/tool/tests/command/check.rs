use crate::{feed, feed_with_closed_output, run};

#[test]
fn accepts_files_and_standard_input() {
    assert_eq!(
        feed("check list.abnf", "[1]").output(),
        "<stdin>: accepted\n"
    );
    let both = feed("check list.abnf list.txt -", "[]").output();
    assert_eq!(both, "list.txt: accepted\n<stdin>: accepted\n");
}

#[test]
fn a_rejection_shows_its_place_and_what_was_expected() {
    let run = feed("check list.abnf --lines", "[1]\r\n[1,,2]\n[]");
    let expected = "\
error: unexpected `,` at byte 3, expected `[` or number
  --> <stdin>:2:4
  |
2 | [1,,2]
  |    ^

";
    assert_eq!((run.status, &*run.errors), (1, expected));
    assert_eq!(run.out, "<stdin>: 2 lines accepted, 1 line rejected\n");
}

#[test]
fn columns_count_characters() {
    feed("check samples.rs --grammar text", "a\néé!").assert_reports(1, &["<stdin>:2:3"]);
}

#[test]
fn line_endings_are_dropped_unless_asked_for() {
    let input = "go 1\r\ngo 22\r\n";
    let dropped = feed("check samples.rs --grammar command --lines", input);
    dropped.assert_reports(1, &["<stdin>:2:6", "--keep-endings"]);
    let kept = feed(
        "check samples.rs --grammar command --lines --keep-endings",
        input,
    );
    assert_eq!(kept.output(), "<stdin>: 2 lines accepted\n");
    feed("check list.abnf", "[1]\n").assert_reports(1, &["use --lines"]);
}

#[test]
fn lines_may_straddle_the_reads() {
    // Five bytes a line, so reads of a power of two end at every place in one.
    let run = feed(
        "check list.abnf --lines",
        "[1]\r\n".repeat(100_000) + "[1,]",
    );
    run.assert_reports(1, &["<stdin>:100001:4"]);
    assert_eq!(run.out, "<stdin>: 100000 lines accepted, 1 line rejected\n");
}

#[test]
fn a_huge_line_is_shown_in_part() {
    let half = "1,".repeat(1_000_000);
    let run = feed("check list.abnf", format!("[{half}x{half}]"));
    run.assert_reports(1, &["<stdin>:1:2000002", "| …", "1,x1,"]);
    assert!(run.errors.len() < 500);
}

#[test]
fn running_out_of_capacity_is_not_a_rejection() {
    let deep = "((((((a))))))";
    let run = feed("check samples.rs --grammar nested", deep);
    run.assert_reports(3, &["out of capacity", "--capacity"]);
    assert_eq!(run.out, "<stdin>: not answered\n");
    let roomy = feed("check samples.rs --grammar nested --capacity 13", deep);
    assert_eq!(roomy.output(), "<stdin>: accepted\n");
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let run = run("check list.abnf absent.txt list.txt");
    run.assert_reports(2, &["cannot read `absent.txt`"]);
    assert_eq!(run.out, "list.txt: accepted\n");
}

#[test]
fn an_encoding_is_named_when_it_is_the_cause() {
    for (input, cause) in [
        (&b"\xef\xbb\xbf[1]"[..], "byte-order mark"),
        (b"\xff\xfe[\x001\x00]\x00", "UTF-16"),
        (b"\xfe\xff\x00[\x001\x00]", "UTF-16"),
        (b"[\x001\x00]\x00", "UTF-16"),
    ] {
        feed("check list.abnf", input).assert_reports(1, &[cause]);
    }
    for legacy in [&b"caf\xe9 au lait"[..], b"\x93quoted\x94"] {
        feed("check samples.rs --grammar text", legacy).assert_reports(1, &["not UTF-8"]);
    }
    let harmless_mark = feed("check samples.rs --grammar text", "\u{feff}a!");
    assert_eq!(harmless_mark.status, 1);
    assert!(!harmless_mark.errors.contains("UTF"));
}

#[test]
fn input_cannot_control_the_terminal() {
    let run = feed("check list.abnf", "[\x1b[2J\u{202e}\x07");
    run.assert_reports(1, &[r"[\x1b[2J\xe2\x80\xae\x07"]);
    assert!(!run.errors.contains(['\x1b', '\x07', '\u{202e}']));
}

#[test]
fn a_closed_pipe_does_not_hide_a_rejection() {
    assert_eq!(
        feed_with_closed_output("check list.abnf list.txt -", "[]").output(),
        ""
    );
    let run = feed_with_closed_output("check list.abnf list.txt -", "[");
    run.assert_reports(1, &["unexpected end"]);
}
