//! Firmware that uses the whole library links with no allocator and no reachable panic.

use board_tests::{M0, M3, RV32};

#[test]
fn everything_links_with_no_allocator_and_no_panic_at_each_level() {
    let builds = [(M0, "s"), (M0, "z"), (M3, "3"), (M3, "s"), (RV32, "s")];
    let failures = builds.into_iter().filter_map(|(board, level)| {
        let messages = board
            .try_build("no_panic", &[], &[("OPT_LEVEL", level)])
            .err()?;
        Some(format!("{board:?} at {level}:\n{messages}"))
    });
    let failures: String = failures.collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn an_unchecked_index_would_not_link() {
    let messages = M3
        .try_build("no_panic", &["--features=control-panic"], &[])
        .unwrap_err();
    assert!(
        messages.contains("undefined symbol: a_panic_is_reachable"),
        "{messages}"
    );
}

#[test]
fn an_allocation_would_not_link() {
    let messages = M3
        .try_build("no_panic", &["--features=control-allocation"], &[])
        .unwrap_err();
    assert!(
        messages.contains("no global memory allocator"),
        "{messages}"
    );
}

#[test]
fn statics_take_no_flash() {
    for board in [M0, M3, RV32] {
        let image = board.build("statics");
        for name in [
            "WITH_CHART",
            "WITH_STACK",
            "WITH_NEITHER",
            "PARSER",
            "EVENTS",
            "FRAMES",
        ] {
            assert_eq!(image.kind_of(name), Some('b'), "{name} on {board:?}");
        }
        assert_eq!(image.kind_of("CONTROL"), Some('d'), "{board:?}");
    }
}
