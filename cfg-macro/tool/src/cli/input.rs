//! Reads the inputs that the command line names.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The arguments that give any number of inputs.
#[derive(clap::Args)]
pub struct Inputs {
    /// The inputs; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub files: Vec<PathBuf>,
    /// Take each line as an input, without its LF or CRLF
    #[arg(long)]
    pub lines: bool,
    /// Leave each line its ending
    #[arg(long, requires = "lines")]
    pub keep_endings: bool,
}

/// The arguments that give one input.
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
        .map_err(|why| unreadable(path, why))?;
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

/// A file or standard input, read as it arrives.
pub struct Chunks<'a> {
    path: &'a Path,
    reader: Box<dyn Read>,
    buffer: Vec<u8>,
}

impl<'a> Chunks<'a> {
    pub fn open(path: &'a Path) -> Result<Self, String> {
        Ok(Self {
            path,
            reader: open(path).map_err(|why| unreadable(path, why))?,
            buffer: vec![0; 1 << 16],
        })
    }

    /// The next bytes, which are none only at the end.
    pub fn next(&mut self) -> Result<&[u8], String> {
        let read = self.reader.read(&mut self.buffer);
        Ok(&self.buffer[..read.map_err(|why| unreadable(self.path, why))?])
    }
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_standard(path) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    })
}

fn unreadable(path: &Path, why: io::Error) -> String {
    format!("cannot read `{}`: {why}", name(path))
}
