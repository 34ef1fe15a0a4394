//! The peers that run both on the host and on the boards. benches/tests holds them to our answers.

#![no_std]

extern crate alloc;

pub mod httparse;
pub mod jsmn;
pub mod llhttp;
pub mod picojson;
pub mod ragel;
pub mod serde_json_core;
pub mod values;
pub mod winnow;
