//! Rewrites the generated parts of docs/performance.md.

use crate::boards::{self, Results};
use crate::process::{in_repository, output};
use crate::{compile_time, corpus, host, losses, plots, targets};
use anyhow::{Context, Result};
use std::process::Command;
use std::{fs, thread};

pub fn write() -> Result<()> {
    // Without the test data, fail now rather than in minutes.
    corpus::grammars()?;
    eprintln!("building, and measuring the boards");
    // Load does not move emulated figures, so they are taken while the rest is built.
    let boards = thread::scope(|scope| {
        let boards = scope.spawn(Results::of_every_case);
        host::prepare()?;
        corpus::prepare()?;
        compile_time::prepare()?;
        boards.join().expect("measuring the boards")
    })?;
    plots::cost_against_length(&boards)?;
    plots::stack_against_depth(&boards)?;
    eprintln!("timing the macro");
    let compile = compile_time::measure()?;
    eprintln!("timing the published grammars");
    let corpus = corpus::measure()?;
    eprintln!("timing the host benchmarks");
    let host = host::measure("")?;

    let json = [
        "json-telemetry",
        "json-indented",
        "json-30-deep",
        "json-megabyte",
    ];
    let inputs = [&json[..], &["nmea", "console", "arithmetic"]].concat();
    let parsers = ["check", "feed", "winnow", "peg", "pest", "serde_json"];
    let ambiguous = [
        "abab-32",
        "abab-64",
        "abab-128",
        "abab-254",
        "abab-512",
        "shuffled-254",
    ];
    let trees = ["tree-json-telemetry", "tree-json-32-records", "tree-nmea"];
    let parts = [
        ("setup", setup()?),
        (
            "targets",
            targets::table(&host, &boards, &compile).to_string(),
        ),
        (
            "losses",
            losses::table(&host, &[&inputs[..], &ambiguous].concat(), &boards).to_string(),
        ),
        ("host", host.comparison(&inputs, &parsers)?.to_string()),
        (
            "spellings",
            host.comparison(&json[..2], &["check", "left", "right", "rfc"])?
                .to_string(),
        ),
        (
            "ambiguous",
            host.comparison(&ambiguous, &["check", "textbook", "gearley"])?
                .to_string(),
        ),
        (
            "trees",
            host.comparison(&trees, &["parse", "pest"])?.to_string(),
        ),
        ("m3", boards::listing(&boards.m3).to_string()),
        ("m0", boards::listing(&boards.m0).to_string()),
        ("corpus", corpus),
        ("build", compile.table().to_string()),
    ];
    let path = in_repository("docs/performance.md");
    let mut page = fs::read_to_string(&path)?;
    for (name, text) in parts {
        page = replace(&page, name, &text)
            .with_context(|| format!("the page has no part `{name}`"))?;
    }
    Ok(fs::write(path, page)?)
}

/// Puts `text` between `<!-- name -->` and the next `<!-- end -->`.
fn replace(page: &str, name: &str, text: &str) -> Option<String> {
    let (start, end) = (format!("<!-- {name} -->"), "<!-- end -->");
    let (before, rest) = page.split_once(&start)?;
    let (_, after) = rest.split_once(end)?;
    Some(format!(
        "{before}{start}\n\n{}\n\n{end}{after}",
        text.trim()
    ))
}

/// The processor and the versions of the tools.
fn setup() -> Result<String> {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let model = model.map_or("unknown processor", |(_, name)| name.trim());
    let version = |command: &mut Command| {
        output(command).map(|text| {
            text.split(" (")
                .next()
                .unwrap_or_default()
                .trim()
                .to_owned()
        })
    };
    Ok(format!(
        "Host: {model} ({}, {} cores), {}. Boards: {}, {}.",
        std::env::consts::ARCH,
        std::thread::available_parallelism()?,
        version(Command::new("rustc").arg("--version"))?,
        version(Command::new(in_repository("examples/firmware/cross")).args(["m3", "version"]))?,
        version(Command::new("qemu-system-arm").arg("--version"))?,
    ))
}
