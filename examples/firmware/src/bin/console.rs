//! Runs examples/console on a board.

#![no_std]
#![no_main]

#[path = "../../../console/main.rs"]
mod example;

use example::Console as Example;

include!("../runner.rs");
