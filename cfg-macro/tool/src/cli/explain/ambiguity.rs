//! A shortest input with two trees.

use super::{Failure, Loaded};
use std::io::Write;

pub fn write(_out: &mut impl Write, _loaded: &Loaded) -> Result<(), Failure> {
    Ok(())
}
