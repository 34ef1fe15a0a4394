//! Runs examples/request.rs on a board.

#![no_std]
#![no_main]

#[path = "../../../request.rs"]
mod example;

use example::Connection as Example;

include!("../runner.rs");
