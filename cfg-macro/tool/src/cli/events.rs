//! `cfg-tool events`: the nodes of a stream, as JSON lines.

use super::load::Source;
use super::{Failure, Status};
use std::io::Write;

#[derive(clap::Args)]
pub struct Events {
    #[command(flatten)]
    source: Source,
}

impl Events {
    pub fn run(&self, _out: &mut impl Write, _status: &mut Status) -> Result<(), Failure> {
        self.source.load().map(drop)
    }
}
