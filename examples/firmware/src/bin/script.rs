//! Runs examples/script.rs on a board.

#![no_std]
#![no_main]

#[path = "../../../script.rs"]
mod example;

use example::Script as Example;

include!("../runner.rs");
