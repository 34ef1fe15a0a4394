//! The compiler behind `cfg_grammar!` and `cfg-tool`: notations → [`grammar`] → [`analysis`] →
//! CNF → tables → tokens.
//!
//! This crate serves those two, which pin its exact version. It has no stable interface: depend
//! on `cfg-runtime`.

pub mod analysis;
pub mod byte_set;
mod emit;
mod expand;
pub mod grammar;
pub mod graph;
pub mod notation;
mod variants;

pub use expand::expand;
