//! The one input of `table` and `tree`.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The arguments that give an input.
#[derive(clap::Args)]
pub struct Input {
    /// The input itself
    #[arg(value_name = "INPUT", allow_negative_numbers = true)]
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    text: Option<OsString>,
    /// Read the input from this file; `-` is standard input
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,
}

impl Input {
    /// A name for messages, and the bytes.
    pub fn read(&self) -> Result<(String, Vec<u8>), String> {
        match &self.file {
            Some(path) => read_whole(path),
            None => {
                let text = self.text.clone().unwrap_or_default();
                Ok(("<input>".to_owned(), text.into_encoded_bytes()))
            }
        }
    }
}

/// What messages call `path`, and its bytes.
pub fn read_whole(path: &Path) -> Result<(String, Vec<u8>), String> {
    const MOST_BYTES: usize = 64 << 20;
    let name = name(path);
    let mut bytes = Vec::new();
    open(path)
        .and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|why| format!("cannot read `{name}`: {why}"))?;
    if bytes.len() > MOST_BYTES {
        return Err(format!("`{name}` is over 64 MiB; only `check` takes that"));
    }
    Ok((name, bytes))
}

/// Whether `path` stands for standard input.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call `path`.
pub fn name(path: &Path) -> String {
    if is_standard(path) {
        "<stdin>".to_owned()
    } else {
        path.display().to_string()
    }
}

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_standard(path) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    })
}
