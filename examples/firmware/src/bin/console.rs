//! Runs examples/console.rs on a board.

#![no_std]
#![no_main]

#[path = "../../../console.rs"]
mod example;

use example::Console as Example;

include!("../runner.rs");
