//! What trees cost, and the doubts that are left for run time.

use super::{Failure, Loaded};
use std::io::Write;

pub fn write(_out: &mut impl Write, _loaded: &Loaded) -> Result<(), Failure> {
    Ok(())
}
