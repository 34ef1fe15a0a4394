//! Runs grammars that are compiled at run time, on the same kernel as firmware.

mod checker;
mod decode;
mod events;
pub mod frames;
mod heap;
mod spans;
mod trees;
pub mod words;

pub use cfg_compiler::budget::{Budget, TooLarge};
pub use cfg_compiler::plan::memory::Limit;
pub use checker::{Checker, Recognizer};
pub use events::{Events, Room};
pub use heap::view;
pub use spans::Spans;
pub use trees::{Node, Tables, Tree, TreeBuilder, slots_for};
