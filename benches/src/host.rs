//! Runs the criterion benchmarks and reads their results.

use crate::process::{cargo, in_repository, output};
use crate::table::{Table, loss, rounded};
use anyhow::{Context, Result};
use serde_json::Value;
use std::fs;
use std::path::Path;

struct Timing {
    input: String,
    parser: String,
    bytes: f64,
    nanoseconds: f64,
}

/// The median time of each benchmark that ran.
pub struct Timings(Vec<Timing>);

/// Builds the benchmarks.
pub fn prepare() -> Result<()> {
    let arguments = ["bench", "--bench", "host", "--no-run", "--quiet"];
    output(&mut cargo(&in_repository("benches"), &arguments)).map(drop)
}

/// Runs the benchmarks whose name matches `filter`. A shared machine changes speed from one second to
/// the next, so each figure is the middle one of several rounds over all of them.
pub fn measure(filter: &str) -> Result<Timings> {
    const ROUNDS: usize = 5;
    let mut rounds = (0..ROUNDS)
        .map(|_| round(filter))
        .collect::<Result<Vec<_>>>()?;
    for index in 0..rounds[0].len() {
        let mut times: Vec<f64> = rounds.iter().map(|it| it[index].nanoseconds).collect();
        times.sort_by(f64::total_cmp);
        rounds[0][index].nanoseconds = times[ROUNDS / 2];
    }
    Ok(Timings(rounds.swap_remove(0)))
}

fn round(filter: &str) -> Result<Vec<Timing>> {
    let home = in_repository("target/criterion");
    if home.exists() {
        fs::remove_dir_all(&home)?;
    }
    let arguments = [
        "bench", "--bench", "host", "--", "--noplot", "--quiet", filter,
    ];
    output(cargo(&in_repository("benches"), &arguments).env("CRITERION_HOME", &home))?;

    let mut timings = Vec::new();
    for input in fs::read_dir(&home).context("no benchmark matches")? {
        for parser in fs::read_dir(input?.path())? {
            let folder = parser?.path().join("new");
            timings.push(read(&folder).with_context(|| format!("reading {}", folder.display()))?);
        }
    }
    timings.sort_by_key(|timing| (timing.input.clone(), timing.parser.clone()));
    Ok(timings)
}

fn read(folder: &Path) -> Option<Timing> {
    let json = |name| serde_json::from_slice::<Value>(&fs::read(folder.join(name)).ok()?).ok();
    let benchmark = json("benchmark.json")?;
    Some(Timing {
        input: benchmark["group_id"].as_str()?.into(),
        parser: benchmark["function_id"].as_str()?.into(),
        bytes: benchmark["throughput"]["Bytes"].as_f64()?,
        nanoseconds: json("estimates.json")?["median"]["point_estimate"].as_f64()?,
    })
}

impl Timing {
    fn per_byte(&self) -> f64 {
        self.nanoseconds / self.bytes
    }
}

impl Timings {
    /// Nanoseconds per byte, if that parser ran on that input.
    pub fn per_byte(&self, input: &str, parser: &str) -> Option<f64> {
        let timing = self
            .0
            .iter()
            .find(|timing| timing.input == input && timing.parser == parser);
        timing.map(Timing::per_byte)
    }

    /// A line for each benchmark.
    pub fn listing(&self) -> Table {
        let mut table = Table::new(&["input", "parser", "ns per byte"]);
        for timing in &self.0 {
            table.row([
                timing.input.clone(),
                timing.parser.clone(),
                rounded(timing.per_byte()),
            ]);
        }
        table
    }

    /// Our time over a peer's, wherever that is above 1. Ours is `check` or `parse`.
    pub fn losses(&self) -> Table {
        const OURS: [&str; 6] = ["check", "parse", "feed", "left", "right", "rfc"];
        let mut table = Table::new(&["input", "peer", "time"]);
        for peer in (self.0.iter()).filter(|timing| !OURS.contains(&timing.parser.as_str())) {
            let ours = OURS
                .iter()
                .find_map(|ours| self.per_byte(&peer.input, ours));
            let ratio = loss(ours.unwrap_or(0.0) / peer.per_byte());
            if !ratio.is_empty() {
                table.row([peer.input.clone(), peer.parser.clone(), ratio]);
            }
        }
        table
    }

    /// Nanoseconds per byte, with the fastest of each row in bold.
    pub fn comparison(&self, inputs: &[&str], parsers: &[&str]) -> Result<Table> {
        let mut table = Table::new(&[&["input", "bytes"], parsers].concat());
        for &input in inputs {
            let timing = self.0.iter().find(|timing| timing.input == input);
            let bytes = timing
                .with_context(|| format!("{input} did not run"))?
                .bytes;
            let times = parsers.iter().map(|parser| self.per_byte(input, parser));
            let best = times.clone().flatten().fold(f64::INFINITY, f64::min);
            let cells = times.map(|time| match time {
                Some(time) if time == best => format!("**{}**", rounded(time)),
                Some(time) => rounded(time),
                None => String::new(),
            });
            table.row([input.into(), bytes.to_string()].into_iter().chain(cells));
        }
        Ok(table)
    }
}
