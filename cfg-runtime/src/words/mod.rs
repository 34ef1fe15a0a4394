//! Errors and completions in words.

pub mod public {}

pub mod private {}
