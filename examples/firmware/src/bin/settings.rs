//! Runs examples/settings.rs on a board.

#![no_std]
#![no_main]

#[path = "../../../settings.rs"]
mod example;

use example::Loader as Example;

include!("../runner.rs");
