//! Measures the library and its peers, checks the budgets and writes docs/performance.md.

mod boards;
mod budgets;
mod cases;
mod compile_time;
mod corpus;
mod growth;
mod host;
mod losses;
mod plots;
mod process;
mod report;
mod table;
mod targets;

use anyhow::{Result, bail};
use boards::{Board, Results};

const USAGE: &str = "usage: cfg-benches COMMAND

  host [REGEX]            time the host benchmarks whose input/parser name matches
  m0|m3 [IMAGE...]        measure these firmware images, or all, under QEMU
  compile-time            time the macro in the default dev profile
  check                   fail if an emulated figure is over budget or grows too fast
  reset-budgets           set benches/budgets.txt from the emulated figures
  report                  measure everything and rewrite the tables and plots in docs/";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["host"] => print!("{}", host::measure("")?.listing()),
        ["host", filter] => print!("{}", host::measure(filter)?.listing()),
        ["m0", ref images @ ..] => print_images(Board::M0, images)?,
        ["m3", ref images @ ..] => print_images(Board::M3, images)?,
        ["compile-time"] => print!("{}", compile_time::measure()?.table()),
        ["check"] => {
            let results = Results::of_every_case()?;
            growth::check(&results)?;
            budgets::check(&results)?;
            println!("every figure is within its budget and grows as promised");
        }
        ["reset-budgets"] => budgets::reset(&Results::of_every_case()?)?,
        ["report"] => report::write()?,
        _ => bail!(USAGE),
    }
    Ok(())
}

fn print_images(board: Board, images: &[&str]) -> Result<()> {
    let mut cases = cases::compared();
    cases.retain(|case| images.is_empty() || images.contains(&case.image));
    if cases.is_empty() {
        bail!("no such image: see benches/firmware/src/bin");
    }
    print!("{}", boards::listing(&boards::measure(board, &cases)?));
    Ok(())
}
