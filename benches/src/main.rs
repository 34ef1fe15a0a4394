//! Measures the library and its peers, checks the budgets and writes docs/performance.md.

mod board_tables;
mod boards;
mod budgets;
mod compile_time;
mod corpus;
mod growth;
mod host;
mod images;
mod plots;
mod process;
mod report;
mod table;

use anyhow::{Result, ensure};
use boards::{Build, Results};

const USAGE: &str = "usage: benches/run COMMAND

  m0|m3 [-O3|-Os|-Oz] [IMAGE...]
                      measure images of benches/images.txt under QEMU; `json*` names several
  host [REGEX]        time the host benchmarks whose input/parser name matches
  compile-time        time the macro in the default dev profile
  check               fail if an emulated figure is over budget or grows too fast
  report-boards       rewrite the emulated tables and plots in docs/, and benches/budgets.txt
  prepare-host        build what report-host times
  report-host         rewrite the host's tables in docs/; needs a quiet machine
  report              both reports";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let images = images::read()?;
    match arguments[..] {
        [
            board @ ("m0" | "m3"),
            flag @ ("-O3" | "-Os" | "-Oz"),
            ref names @ ..,
        ] => {
            print_images(Build::new(board, &flag[2..]), &images, names)?;
        }
        [board @ ("m0" | "m3"), ref names @ ..] => {
            print_images(Build::new(board, "s"), &images, names)?;
        }
        ["host"] => print!("{}", host::measure("")?.listing()),
        ["host", filter] => print!("{}", host::measure(filter)?.listing()),
        ["compile-time"] => print!("{}", compile_time::measure()?.table()),
        ["check"] => {
            let results = Results::measure(&images)?;
            growth::check(&results)?;
            budgets::check(&results)?;
            println!("every figure is within its budget and grows as promised");
        }
        ["report-boards"] => report::boards(&images)?,
        ["prepare-host"] => report::prepare_host()?,
        ["report-host"] => report::host()?,
        ["report"] => {
            report::boards(&images)?;
            report::host()?;
        }
        _ => {
            eprintln!("{USAGE}");
            std::process::exit(2);
        }
    }
    Ok(())
}

fn print_images(build: Build, images: &[images::Image], patterns: &[&str]) -> Result<()> {
    let matches = |pattern: &str, name: &str| match pattern.strip_suffix('*') {
        Some(prefix) => name.starts_with(prefix),
        None => name == pattern,
    };
    for pattern in patterns {
        let is_listed = images.iter().any(|image| matches(pattern, &image.name));
        ensure!(is_listed, "benches/images.txt has no image `{pattern}`");
    }
    let costs = build.measure(images, |image, input| {
        let is_named = patterns.iter().any(|pattern| matches(pattern, &image.name));
        input.size.is_none() && (is_named || patterns.is_empty())
    })?;
    print!("{}", board_tables::listing(&costs));
    Ok(())
}
