//! Validate and parse any context-free grammar in firmware.

#![no_std]

mod bits;
mod byte_set;
#[cfg(feature = "defmt")]
mod defmt;
mod derive;
#[cfg(feature = "embedded-io")]
mod embedded_io;
#[cfg(feature = "embedded-io-async")]
mod embedded_io_async;
mod error;
mod grammar;
mod kernel;
mod outline;
mod parser;
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
mod read_error;
mod recognizer;
mod span_rules;
mod span_table;
mod storage;
mod table;
mod tree;

pub use byte_set::ByteSet;
pub use error::{Error, ErrorKind};
pub use grammar::{Grammar, Rule};
pub use parser::Parser;
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
pub use read_error::ReadError;
pub use recognizer::Recognizer;
pub use span_table::{SpanTable, Spanned};
pub use tree::{Node, Tree};

/// Compiles grammars to static tables.
#[macro_export]
macro_rules! cfg_grammar {
    ($($grammars:tt)*) => {
        $crate::__private::expand! { $crate; $($grammars)* }
    };
}

/// For generated code and `cfg-tool`. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use crate::derive::{Derivation, NodeFormat, TreeSource, TreeTable, derive, diagnose};
    pub use crate::grammar::Compiled;
    pub use crate::kernel::Kernel;
    pub use crate::parser::SlotBound;
    pub use crate::span_rules::SpanRules;
    pub use crate::storage::{List, Sizes, Source, Unused};
    pub use crate::table::{Code, Layout, Table};
    pub use cfg_macro::expand;
    pub use core;
    pub use heapless::Vec as Bounded;
}
