//! Times what a grammar adds to a build, in a new crate with Cargo's default dev profile.

use crate::process::{cargo, in_repository, output};
use crate::table::Table;
use anyhow::{Context, Result};
use std::fs;
use std::time::Instant;

/// The seconds that each grammar adds.
pub struct CompileTimes {
    pub json: f64,
    pub uri: f64,
    /// The largest grammar of the corpus.
    pub sip: f64,
}

pub fn measure() -> Result<CompileTimes> {
    let empty = build_seconds("")?;
    let added = |source: String| build_seconds(&source).map(|seconds| seconds - empty);
    Ok(CompileTimes {
        json: added(fs::read_to_string(in_repository(
            "examples/grammars/json.rs",
        ))?)?,
        uri: added(abnf("uri", "URI")?)?,
        sip: added(abnf("sip", "SIP-message")?)?,
    })
}

fn abnf(name: &str, start: &str) -> Result<String> {
    let path = in_repository(&format!("../shared/corpus/abnf/{name}.abnf"));
    let path = path
        .canonicalize()
        .with_context(|| format!("finding {}", path.display()))?;
    Ok(format!(
        "cfg_runtime::cfg_grammar! {{ #[abnf({path:?}, start = {start:?})] pub grammar timed; }}"
    ))
}

/// The fastest of three builds of a library with this source.
fn build_seconds(source: &str) -> Result<f64> {
    let folder = in_repository("target/compile-time");
    fs::create_dir_all(folder.join("src"))?;
    let manifest = r#"
        workspace = {}
        package = { name = "timed", edition = "2024" }
        dependencies.cfg-runtime.path = "../../cfg-runtime"
    "#;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    let mut fastest = f64::INFINITY;
    for _ in 0..3 {
        fs::write(folder.join("src/lib.rs"), source)?;
        let start = Instant::now();
        output(cargo(&folder, &["build", "--quiet"]).env("CARGO_INCREMENTAL", "0"))?;
        fastest = fastest.min(start.elapsed().as_secs_f64());
    }
    Ok(fastest)
}

impl CompileTimes {
    pub fn table(&self) -> Table {
        let mut table = Table::new(&["grammar", "seconds"]);
        for (name, seconds) in [("JSON", self.json), ("URI", self.uri), ("SIP", self.sip)] {
            table.row([name.into(), format!("{seconds:.2}")]);
        }
        table
    }
}
