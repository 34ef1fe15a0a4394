//! Typed values, computed by the actions of a grammar.

pub mod public {}

pub mod private {}
