//! What each part of a grammar's module needs, and the stages that make it.

pub mod ambiguity;
pub mod check;
pub mod choices;
pub mod memory;
pub mod spans;
pub mod trees;
pub mod values;
pub mod wire;
pub mod words;
