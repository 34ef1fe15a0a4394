//! The library behind the `cfg-tool` command. It has no stable interface.

pub mod engine;
