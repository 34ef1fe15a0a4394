//! Rewrites the generated parts of docs/performance.md.

use crate::boards::Results;
use crate::images::Image;
use crate::process::{in_repository, output};
use crate::{board_tables, budgets, compile_time, corpus, growth, host, plots};
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

/// The emulated tables, the plots and the budgets. Load on the host does not move these.
pub fn boards(images: &[Image]) -> Result<()> {
    let results = Results::measure(images)?;
    plots::cost_against_length(&results)?;
    plots::stack_against_depth(&results)?;
    budgets::reset(&results)?;

    let tools = format!(
        "Built by {} and {}, and run by {}.",
        version(Command::new(in_repository("examples/firmware/cross")).args(["m3", "version"]))?,
        gcc_version("arm-none-eabi-gcc")?,
        version(Command::new("qemu-system-arm").arg("--version"))?,
    );
    let mut parts = vec![
        ("board-setup", tools),
        ("board-losses", board_tables::losses(&results).to_string()),
        ("levels", board_tables::levels(&results).to_string()),
    ];
    let sections: BTreeSet<&str> = images.iter().map(|image| &*image.section).collect();
    for name in sections.into_iter().filter(|&name| name != "growth") {
        parts.push((name, board_tables::section(&results, name).to_string()));
    }
    rewrite(&parts)?;
    growth::check(&results)
}

/// Builds all that [`host`] times, which needs no quiet machine.
pub fn prepare_host() -> Result<()> {
    // Without the test data, fail now rather than in minutes.
    corpus::grammars()?;
    host::prepare()?;
    corpus::prepare()?;
    compile_time::prepare()
}

/// The tables of the host's timings.
pub fn host() -> Result<()> {
    eprintln!("building");
    prepare_host()?;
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
    let parsers = [
        "check",
        "feed",
        "winnow",
        "peg",
        "pest",
        "serde_json",
        "ragel",
    ];
    let ambiguous = ["abab-32", "abab-64", "abab-128", "abab-254", "shuffled-254"];
    let trees = [
        "tree-json-telemetry",
        "tree-json-32-records",
        "tree-nmea",
        "tree-http",
    ];
    let values = [
        "value-modem",
        "value-gga",
        "value-formula",
        "value-telemetry",
        "value-script",
    ];
    let table = |inputs, parsers| {
        host.comparison(inputs, parsers)
            .map(|table| table.to_string())
    };
    rewrite(&[
        ("host-setup", host_setup()?),
        ("host-losses", host.losses().to_string()),
        ("host-checking", table(&inputs, &parsers)?),
        (
            "spellings",
            table(&json[..2], &["check", "left", "right", "rfc"])?,
        ),
        (
            "ambiguous",
            table(&ambiguous, &["check", "textbook", "gearley"])?,
        ),
        ("host-trees", table(&trees, &["parse", "pest", "httparse"])?),
        (
            "host-values",
            table(
                &values,
                &["parse", "winnow", "peg", "lalrpop", "serde-json-core"],
            )?,
        ),
        ("corpus", corpus),
        ("build", compile.table().to_string()),
    ])
}

fn rewrite(parts: &[(&str, String)]) -> Result<()> {
    let path = in_repository("docs/performance.md");
    let mut page = fs::read_to_string(&path)?;
    for (name, text) in parts {
        page =
            replace(&page, name, text).with_context(|| format!("the page has no part `{name}`"))?;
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

/// The processor and the compilers.
fn host_setup() -> Result<String> {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    Ok(format!(
        "{} ({}, {} cores), with {} and {}.",
        model.map_or("An unknown processor", |(_, name)| name.trim()),
        std::env::consts::ARCH,
        std::thread::available_parallelism()?,
        version(Command::new("rustc").arg("--version"))?,
        gcc_version("gcc")?,
    ))
}

fn gcc_version(program: &str) -> Result<String> {
    let number = version(Command::new(program).arg("-dumpfullversion"))?;
    Ok(format!("GCC {number}"))
}

/// What a command prints, up to any details in brackets.
fn version(command: &mut Command) -> Result<String> {
    let text = output(command)?;
    Ok(text.split(" (").next().unwrap_or_default().trim().into())
}
