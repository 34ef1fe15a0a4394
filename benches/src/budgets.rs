//! Holds the emulated figures to those in benches/budgets.txt.

use crate::boards::{Cost, Results};
use crate::process::in_repository;
use anyhow::{Context, Result, ensure};
use std::fmt::Write;
use std::fs;

const FILE: &str = "benches/budgets.txt";
const FIGURES: [&str; 4] = ["instructions", "flash", "stack", "push"];

/// A compiler update moves the figures a little.
const HEADROOM_PERCENT: u32 = 5;

/// The library's figures, each row with the text that starts its line in the file.
fn rows(results: &Results) -> impl Iterator<Item = (String, [u32; 4])> {
    let boards = [("m0", &results.m0), ("m3", &results.m3)];
    boards.into_iter().flat_map(|(board, costs)| {
        costs
            .iter()
            .filter(|cost| cost.case.rivalry().is_none())
            .map(move |cost| {
                let Cost {
                    case,
                    instructions,
                    flash,
                    stack,
                    costliest_push,
                    ..
                } = cost;
                let label = format!("{board} {:18} {:11}", case.image, case.input_name);
                (label, [*instructions, *flash, *stack, *costliest_push])
            })
    })
}

pub fn reset(results: &Results) -> Result<()> {
    let mut text = format!("{:33}", "# Written by `reset-budgets`.");
    writeln!(
        text,
        "{}",
        FIGURES.map(|name| format!("{name:>13}")).concat()
    )?;
    for (label, figures) in rows(results) {
        let budgets = figures.map(|figure| (figure * (100 + HEADROOM_PERCENT)).div_ceil(100));
        writeln!(
            text,
            "{label}{}",
            budgets.map(|budget| format!("{budget:13}")).concat()
        )?;
    }
    Ok(fs::write(in_repository(FILE), text)?)
}

pub fn check(results: &Results) -> Result<()> {
    let text = fs::read_to_string(in_repository(FILE))?;
    let mut excesses = String::new();
    for (label, figures) in rows(results) {
        let line = text.lines().find_map(|line| line.strip_prefix(&label));
        let mut budgets = line.unwrap_or_default().split_whitespace();
        for (name, figure) in FIGURES.into_iter().zip(figures) {
            let budget = budgets
                .next()
                .with_context(|| format!("{FILE} lacks {name} for {label}"))?;
            if figure > budget.parse()? {
                writeln!(excesses, "{label} {name} is {figure}, over {budget}")?;
            }
        }
    }
    ensure!(
        excesses.is_empty(),
        "over the budgets in {FILE}:\n{excesses}"
    );
    Ok(())
}
