//! Which random cases are tried.

use std::env;
use std::fmt::Display;
use std::ops::Range;

/// How many cases to try: `many` if `CFG_LONG` is set, as it is in CI.
pub fn effort(few: u64, many: u64) -> u64 {
    if env::var_os("CFG_LONG").is_some() {
        many
    } else {
        few
    }
}

/// The `usual` seeds, or those in `CFG_SEEDS`.
pub fn seeds(usual: Range<u64>) -> Range<u64> {
    env::var("CFG_SEEDS").map_or(usual, |seeds| {
        let (start, end) = seeds.split_once("..").expect("CFG_SEEDS is START..END");
        start.parse().unwrap()..end.parse().unwrap()
    })
}

/// Names a seed and its grammar if a test fails on it.
pub struct Report<T: Display>(pub u64, pub T);

impl<T: Display> Drop for Report<T> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}:\n{}", self.0, self.1);
        }
    }
}
