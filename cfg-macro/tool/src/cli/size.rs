//! `cfg-tool size`: the least memory that some samples need.

use super::load::Source;
use super::{Failure, Status};
use std::io::Write;

#[derive(clap::Args)]
pub struct Size {
    #[command(flatten)]
    source: Source,
}

impl Size {
    pub fn run(&self, _out: &mut impl Write, _status: &mut Status) -> Result<(), Failure> {
        self.source.load().map(drop)
    }
}
