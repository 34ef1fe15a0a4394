//! Prefixes and frames: sentences cut from a stream.

pub mod public {}

pub mod private {}
