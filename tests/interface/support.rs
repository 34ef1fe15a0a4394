//! What several topics need.

use cfg_runtime::{Error, ErrorKind, cfg_grammar};
use std::path::PathBuf;

cfg_grammar! {
    /// One line of the device console.
    #[capacity(32)]
    pub grammar command {
        line      -> "SET"i " "+ key "=" value "\r"? "\n";
        pub key   -> ['a'..='z' | '_']+;
        pub value -> number | "[" (value ("," value)*)? "]";
        number    -> "-"? ['0'..='9']{1,5};
    }
}

pub const TELEMETRY: &str = include_str!("../../benches/telemetry.json");

/// Whether the input was accepted. Panics on `Capacity`, which must not pass for a rejection.
#[track_caller]
pub fn verdict(outcome: Result<(), Error>) -> bool {
    assert_ne!(
        outcome.map_err(|error| error.kind()),
        Err(ErrorKind::Capacity)
    );
    outcome.is_ok()
}

#[track_caller]
pub fn fault<T: std::fmt::Debug>(outcome: Result<T, Error>) -> (ErrorKind, usize) {
    let error = outcome.unwrap_err();
    (error.kind(), error.offset())
}

pub fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

/// Every string of up to `longest` letters of `alphabet`.
pub fn strings(alphabet: &str, longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut next = 0;
    while all[next].len() < longest {
        let stem = all[next].clone();
        all.extend(alphabet.chars().map(|letter| format!("{stem}{letter}")));
        next += 1;
    }
    all
}

/// A file or folder of the outside test data. Cargo runs tests in the workspace's root.
pub fn in_corpus(path: &str) -> PathBuf {
    let corpus = std::env::var_os("CFG_CORPUS").unwrap_or("../shared/corpus".into());
    PathBuf::from(corpus).join(path)
}

/// The names and contents of outside test data.
pub fn corpus(folder: &str, extension: &str) -> Vec<(String, Vec<u8>)> {
    let folder = in_corpus(folder);
    let entries = folder.read_dir();
    entries
        .unwrap_or_else(|error| panic!("{}: {error}; set CFG_CORPUS", folder.display()))
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == extension))
        .map(|path| {
            let name = path.file_name().unwrap().display().to_string();
            (name, std::fs::read(path).unwrap())
        })
        .collect()
}
