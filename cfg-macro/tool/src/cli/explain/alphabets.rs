//! What each ABNF file's numbers stand for.

use super::{Failure, Loaded};
use std::io::Write;

pub fn write(_out: &mut impl Write, _loaded: &Loaded) -> Result<(), Failure> {
    Ok(())
}
