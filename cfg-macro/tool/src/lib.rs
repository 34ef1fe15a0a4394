//! The library behind the `cfg-tool` command. It has no stable interface.

pub mod engine;
pub mod forest;
pub mod productions;
pub mod sentences;
pub mod textbook;
