//! The published ABNF grammars in the test data, which tests/corpus compiles.

use crate::process::{cargo, in_repository, output};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::{env, fs};

/// What an `#[abnf]` attribute needs.
pub struct Grammar {
    pub files: Vec<PathBuf>,
    pub start: String,
}

/// Each start rule that has test cases, and then the largest grammar of all, which has none.
pub fn grammars() -> Result<Vec<Grammar>> {
    let corpus = env::var_os("CFG_CORPUS").map_or(in_repository("../shared/corpus"), PathBuf::from);
    let folder = corpus.join("abnf").canonicalize();
    let folder =
        folder.with_context(|| format!("no test data in {}: set CFG_CORPUS", corpus.display()))?;
    let grammar = |files: &[&str], start: &str| Grammar {
        files: (files.iter().map(|file| folder.join(format!("{file}.abnf")))).collect(),
        start: start.into(),
    };
    let mut names = Vec::new();
    for entry in fs::read_dir(&folder)? {
        names.extend(entry?.file_name().into_string());
    }
    names.sort();
    let mut grammars = Vec::new();
    for name in names {
        if let [file, start, "cases"] = name.split('.').collect::<Vec<_>>()[..] {
            grammars.push(grammar(&[file], start));
        }
    }
    grammars.push(grammar(&["sip", "tel"], "SIP-message"));
    Ok(grammars)
}

/// Builds the program that [`measure`] runs.
pub fn prepare() -> Result<()> {
    in_release("build").map(drop)
}

/// The sizes and speeds, as a Markdown table.
pub fn measure() -> Result<String> {
    in_release("run")
}

fn in_release(command: &str) -> Result<String> {
    // An optimised macro gives the same tables sooner.
    let faster_macro = "--config=profile.release.build-override.opt-level=1";
    let arguments = [command, "--quiet", "--release", faster_macro];
    output(&mut cargo(&in_repository("tests/corpus"), &arguments))
}
