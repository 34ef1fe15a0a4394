//! Offsets do not wrap on a stream that outlasts `usize`.

use board_tests::{M0, M3, RV32};

#[test]
fn offsets_stop_at_the_maximum() {
    for board in [M0, M3, RV32] {
        let output = board.build("endless_stream").type_in(&[]);
        let output = String::from_utf8_lossy(&output);
        assert_eq!(output.trim(), "offsets stopped at 4294967295");
    }
}
