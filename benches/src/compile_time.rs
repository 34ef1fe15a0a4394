//! Times what a grammar adds to a build, in a new crate with Cargo's default dev profile.

use crate::corpus;
use crate::process::{cargo, in_repository, output};
use crate::table::Table;
use anyhow::Result;
use std::fs;
use std::time::Instant;

/// A build is tried again, up to three times in all, until this much has been spent on it.
const PATIENCE_SECONDS: f64 = 2.0;

/// The seconds that each grammar adds, under its name.
pub struct CompileTimes(Vec<(String, f64)>);

pub fn measure() -> Result<CompileTimes> {
    let json = fs::read_to_string(in_repository("examples/grammars/json.rs"))?;
    let mut sources = vec![("JSON, inline".to_owned(), json)];
    for corpus::Grammar { files, start } in corpus::grammars()? {
        let grammar = format!("#[abnf({files:?}, start = {start:?})] pub grammar timed;");
        let source = format!("cfg_runtime::cfg_grammar! {{ {grammar} }}");
        sources.push((format!("`{start}`"), source));
    }
    prepare()?;
    let empty = build_seconds("")?;
    let added = |(name, source): (_, String)| Ok((name, build_seconds(&source)? - empty));
    let times = sources.into_iter().map(added);
    times.collect::<Result<_>>().map(CompileTimes)
}

/// Builds the macro, so that it is not on the clock.
pub fn prepare() -> Result<()> {
    build_seconds("").map(drop)
}

/// The fastest build of a library with this source.
fn build_seconds(source: &str) -> Result<f64> {
    let folder = in_repository("target/compile-time");
    fs::create_dir_all(folder.join("src"))?;
    let manifest = r#"
        workspace = {}
        package = { name = "timed", edition = "2024" }
        dependencies.cfg-runtime.path = "../../cfg-runtime"
    "#;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    let mut tries = Vec::new();
    while tries.len() < 3 && tries.iter().sum::<f64>() < PATIENCE_SECONDS {
        fs::write(folder.join("src/lib.rs"), source)?;
        let start = Instant::now();
        output(cargo(&folder, &["build", "--quiet"]).env("CARGO_INCREMENTAL", "0"))?;
        tries.push(start.elapsed().as_secs_f64());
    }
    Ok(tries.into_iter().fold(f64::INFINITY, f64::min))
}

impl CompileTimes {
    pub fn table(&self) -> Table {
        let mut table = Table::new(&["grammar or start rule", "seconds"]);
        for (name, seconds) in &self.0 {
            table.row([name.clone(), format!("{seconds:.2}")]);
        }
        table
    }
}
