//! The peers that run both on the host and on the boards. Each only validates.

#![no_std]

pub mod serde_json_core;
pub mod winnow;
