//! Runs examples/script on a board.

#![no_std]
#![no_main]

#[path = "../../../script/main.rs"]
mod example;

use example::Script as Example;

include!("../runner.rs");
