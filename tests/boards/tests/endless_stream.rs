//! Offsets do not wrap on a stream that outlasts `usize`.

#[test]
fn offsets_stop_at_the_maximum() {
    let replies = board_tests::AVR.build("endless_stream").converse([vec![]]);
    assert_eq!(replies, ["offsets stopped at the maximum"]);
}
