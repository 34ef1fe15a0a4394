//! Runs examples/receiver.rs on a board.

#![no_std]
#![no_main]

#[path = "../../../receiver.rs"]
mod example;

use example::Receiver as Example;

include!("../runner.rs");
