//! The peers that run both on the host and on the boards. benches/tests holds them to our answers.

#![no_std]

pub mod httparse;
pub mod jsmn;
pub mod llhttp;
pub mod picojson;
pub mod ragel;
pub mod serde_json_core;
pub mod winnow;
