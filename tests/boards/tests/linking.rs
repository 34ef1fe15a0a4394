//! Firmware that uses the whole library links with no allocator and no reachable panic.

use board_tests::{M0, M3, RV32};

#[test]
fn everything_links_with_no_allocator_and_no_panic() {
    for board in [M0, M3, RV32] {
        board.build("no_panic");
    }
}

#[test]
fn an_unchecked_index_would_not_link() {
    let messages = M3
        .try_build("no_panic", &["--features=control-panic"])
        .unwrap_err();
    assert!(
        messages.contains("undefined symbol: a_panic_is_reachable"),
        "{messages}"
    );
}

#[test]
fn an_allocation_would_not_link() {
    let messages = M3
        .try_build("no_panic", &["--features=control-allocation"])
        .unwrap_err();
    assert!(
        messages.contains("no global memory allocator"),
        "{messages}"
    );
}
