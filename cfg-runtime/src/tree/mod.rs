//! Turns input into a sequence of nodes, which trees, events and values each consume.
//!
//! A transducer makes the sequence, and the compiler has settled in it every doubt that it could. It
//! hands any other to the [`forest`], for as long as that doubt lasts.

pub mod events;
mod fold;
mod forest;
pub mod nodes;
mod outline;
mod source;
mod transducer;
mod whole;

cfg_macro::step_format!();

pub use nodes::{Derivation, NodeFormat, Packed, derive};
pub use source::{CompiledTrees, TreeSource, TreeTable, assert_fits};
pub use whole::diagnose;

pub mod private {
    pub use super::events::{Buffers, Doubt, Owner, Stream};
    pub use super::fold::{Halt, Reducer, fold};
    pub use super::forest::Full;
    pub use super::source::{Ending, NoWitness, Stepper, Transducer, Witness};
    pub use super::step::Step;
    pub use super::{
        CompiledTrees, Derivation, NodeFormat, TreeSource, TreeTable, derive, diagnose,
    };
}
