//! What `check` costs, and which rules cause it.

use super::{Loaded, list};
use cfg_compiler::grammar::Grammar;
use cfg_compiler::plan::check::Cost;
use cfg_tool::engine::Checker;
use std::cmp::Reverse;
use std::io::{self, Write};

pub fn write(out: &mut impl Write, loaded: &Loaded, checker: &Checker) -> io::Result<()> {
    size(out, checker, loaded.capacity)?;
    costs(out, &loaded.grammar, checker)
}

fn size(out: &mut impl Write, checker: &Checker, capacity: usize) -> io::Result<()> {
    writeln!(out, "\nSize at capacity {capacity}, on a 32-bit target")?;
    writeln!(out, "  flash: {} bytes of tables", checker.table_bytes())?;
    writeln!(out, "  RAM: {} bytes", checker.ram_bytes(capacity))?;
    if let scratch @ 1.. = checker.scratch_bytes(capacity) {
        writeln!(out, "  stack: {scratch} bytes of scratch during a call")?;
    }
    if checker.nests() {
        let longer = format!("more while at most {capacity} start positions are open");
        writeln!(out, "  length: {capacity} bytes always fit; {longer}")
    } else {
        writeln!(out, "  length: any length fits")
    }
}

fn costs(out: &mut impl Write, grammar: &Grammar, checker: &Checker) -> io::Result<()> {
    const LISTED: usize = 10;
    let mut costs = checker.costs().to_vec();
    costs.sort_by_key(|cost| Reverse(cost.states));
    let name = |cost: &Cost| grammar[cost.rule].name.clone();
    let spell = |cost: &Cost| format!("{} {}", name(cost), cost.states);
    let largest: Vec<String> = costs.iter().take(LISTED).map(spell).collect();
    let called: Vec<String> = costs.iter().filter(|cost| cost.called).map(name).collect();
    writeln!(out, "\nCostliest rules")?;
    list(
        out,
        "in states, with the rules inlined into them",
        &largest,
        ",",
    )?;
    if !called.is_empty() {
        list(out, "in capacity, while they are open", &called, "")?;
    }
    Ok(())
}
