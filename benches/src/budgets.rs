//! Holds the emulated figures to those in benches/budgets.txt.

use crate::boards::{Build, Results};
use crate::process::in_repository;
use anyhow::{Context, Result, ensure};
use std::fmt::Write;
use std::fs;

const FILE: &str = "benches/budgets.txt";
const FIGURES: [&str; 5] = ["instructions", "flash", "stack", "call", "slots"];

/// A compiler update moves the figures a little.
const HEADROOM_PERCENT: u32 = 5;

/// The library's figures, each row with the text that starts its line in the file.
fn rows<'a>(results: &'a Results) -> impl Iterator<Item = (String, [u32; 5])> + 'a {
    let ours = results.rows().filter(|cost| cost.image.rival.is_none());
    ours.map(|cost| {
        let Build { board, level } = cost.build;
        let label = format!(
            "{board} {level} {:20} {:11}",
            cost.image.name, cost.input.name
        );
        (
            label,
            [
                cost.instructions,
                cost.flash,
                cost.stack,
                cost.costliest_call,
                cost.slots,
            ],
        )
    })
}

pub fn reset(results: &Results) -> Result<()> {
    let mut text = format!("{:37}", "# Written by `run report-boards`.");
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
