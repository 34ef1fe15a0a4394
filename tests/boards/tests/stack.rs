//! The stack's high-water mark does not grow with nesting.

use board_tests::{M0, M3};

#[test]
fn only_recursion_takes_more_stack_for_deeper_input() {
    for board in [M0, M3] {
        let output = String::from_utf8(board.build("nesting_stack").type_in(&[])).unwrap();
        let growth = output.lines().map(|line| {
            let (name, peaks) = line.split_once(' ').unwrap();
            let peaks: Vec<usize> = peaks.split(' ').map(|peak| peak.parse().unwrap()).collect();
            (name, peaks.iter().any(|&peak| peak > peaks[0]))
        });
        let promised = [
            ("check", false),
            ("Recognizer", false),
            ("Parser", false),
            ("Events", false),
            ("Frames", false),
            ("parse", false),
            ("SpanTable", false),
            ("recursion", true),
        ];
        assert_eq!(growth.collect::<Vec<_>>(), promised, "{board:?}:\n{output}");
    }
}
