//! The compiler behind `cfg_grammar!` and `cfg-tool`. Its folders are its stages:
//!
//! | Stage | Gives | What then holds |
//! |---|---|---|
//! | [`syntax`] | the grammar as written | Every name is defined, and sizes are within limits. |
//! | [`grammar::rewrite`] | a plain grammar | No operator, level, token or skipping is left. |
//! | `automaton` | a network of machines | Every state lies on the way to some sentence. |
//! | `shrink` | a smaller network | Calls remain only where rules nest, show, or are over budget. |
//! | `counting` | the same, with instructions | Counted fields and long repetitions are left to registers. |
//! | [`cnf`] | Chomsky Normal Form | Every rule is `A → B C`, `A → bytes` or `S → ε`. |
//! | [`table`] | the rule table | Each cell holds the rules that one byte of lookahead allows. |
//! | `emit` | Rust tokens | The same grammar gives the same tokens on every build. |
//!
//! [`plan`] drives the stages for each thing that a grammar's module offers.
//!
//! This crate serves the macro and the tool, which pin its exact version. It has no stable
//! interface: depend on `cfg-runtime`.

mod automaton;
pub mod budget;
pub mod cnf;
mod counting;
mod emit;
pub mod format;
pub mod grammar;
pub mod graph;
mod numbering;
pub mod plan;
mod shrink;
pub mod syntax;
pub mod table;

pub use emit::expand;
