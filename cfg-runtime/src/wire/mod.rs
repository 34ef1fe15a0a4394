//! Prefixes and frames: sentences cut from a stream.

mod bytes;
mod framer;
mod frames;
mod prefix;
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
mod reader;
mod resync;

use crate::grammar::Compiled;

pub use frames::Frames;
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
pub use reader::FrameReader;

pub mod private {
    pub use super::Wire;
    pub use super::framer::{Flow, Framer, Setup};
    pub use super::prefix::{longest_prefix, prefix};
}

/// What prefixes and frames need of a grammar.
pub trait Wire {
    /// The tables of `check`, or others if that would skip text after a sentence.
    type PrefixTables: Compiled;
    /// The text of `#[resync]`, or none. It has at most 255 bytes.
    const RESYNC: &'static [u8];
}
