//! Runs examples/modem.rs on a board.

#![no_std]
#![no_main]

#[path = "../../../modem.rs"]
mod example;

use example::Modem as Example;

include!("../runner.rs");
