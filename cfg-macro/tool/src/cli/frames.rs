//! `cfg-tool frames`: cuts a stream into sentences.

use super::load::Source;
use super::{Failure, Status};
use std::io::Write;

#[derive(clap::Args)]
pub struct Frames {
    #[command(flatten)]
    source: Source,
}

impl Frames {
    pub fn run(&self, _out: &mut impl Write, _status: &mut Status) -> Result<(), Failure> {
        self.source.load().map(drop)
    }
}
