//! The compiler behind `cfg_grammar!` and `cfg-tool`: notations → [`grammar`] → [`analysis`] →
//! CNF → tables → tokens.
//!
//! This crate serves those two, which pin its exact version. It has no stable interface: depend
//! on `cfg-runtime`.

pub mod analysis;
mod automaton;
pub mod budget;
pub mod byte_set;
mod calls;
pub mod check;
mod cnf;
mod emit;
mod empty_rules;
mod expand;
pub mod grammar;
pub mod graph;
mod lower;
mod network;
pub mod notation;
mod shrink;
pub mod spans;
pub mod table;
pub mod trees;
mod variants;

pub use expand::expand;
