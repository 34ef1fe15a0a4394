//! What `check` costs, and which rules cause it.

use super::{Loaded, chart, list};
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_compiler::plan::memory::{Memory, fits_in_ram, promised_length};
use cfg_compiler::plan::spans::Spans;
use cfg_tool::engine::{Budget, Checker, Limit};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

pub fn write(out: &mut impl Write, loaded: &Loaded, checker: &Checker) -> io::Result<()> {
    size(out, checker, loaded.limit)?;
    if let Err(why) = refusal(loaded, checker) {
        writeln!(out, "  the macro refuses this: {why}")?;
    }
    costs(out, &loaded.grammar, checker)?;
    chart::write(out, loaded, checker)
}

fn size(out: &mut impl Write, checker: &Checker, limit: Limit) -> io::Result<()> {
    let table = checker.table();
    match limit {
        Limit::Capacity(capacity) => write!(out, "\nSize at capacity {capacity}")?,
        Limit::Ram(bytes) => write!(out, "\nSize with ram({bytes})")?,
    }
    writeln!(out, ", on a 32-bit target")?;
    writeln!(out, "  flash: {} bytes of tables", checker.table_bytes())?;
    writeln!(out, "  RAM: {} bytes", checker.ram_bytes(limit))?;
    if let scratch @ 1.. = checker.scratch_bytes(limit) {
        writeln!(out, "  stack: {scratch} bytes of scratch during a call")?;
    }
    match (promised_length(table, limit), limit) {
        (None, _) => writeln!(out, "  length: any length fits")?,
        (Some(0), _) => writeln!(
            out,
            "  length: none is sure to fit; `cfg-tool size` tries samples"
        )?,
        (Some(length), Limit::Ram(_)) if !table.forks.is_empty() => {
            writeln!(
                out,
                "  length: {length} bytes always fit; more while what is live does"
            )?;
        }
        (Some(length), _) => {
            let longer = format!("more while at most {length} start positions are open");
            writeln!(out, "  length: {length} bytes always fit; {longer}")?;
        }
    }
    let kept = match (table.forks.is_empty(), table.calls.is_empty()) {
        (true, true) => "one state, since nothing nests and each byte decides",
        (true, false) => "a stack, since each byte decides",
        (false, true) => "a set of states, since nothing nests",
        (false, false) => "a chart, while a choice is open",
    };
    writeln!(out, "  keeps: {kept}")
}

/// Why the macro would refuse to set this much memory aside.
fn refusal(loaded: &Loaded, checker: &Checker) -> Result<(), String> {
    Memory::checked(checker.table(), loaded.limit)?;
    if loaded.attributes.spans
        && let Ok(spans) = Spans::new(&loaded.grammar, Budget::NORMAL)
    {
        fits_in_ram("span table", spans.kept, loaded.capacity)?;
    }
    Ok(())
}

fn costs(out: &mut impl Write, grammar: &Grammar, checker: &Checker) -> io::Result<()> {
    const LISTED: usize = 10;
    // A written rule may have several copies.
    let mut by_rule: BTreeMap<RuleId, (usize, bool)> = BTreeMap::new();
    for cost in checker.costs() {
        let (states, called) = by_rule.entry(grammar.written(cost.rule)).or_default();
        (*states, *called) = (cost.states.max(*states), cost.called || *called);
    }
    let mut costs: Vec<_> = (by_rule.into_iter())
        .map(|(rule, (states, called))| (&grammar[rule].name, states, called))
        .collect();
    costs.sort_by_key(|&(_, states, _)| Reverse(states));
    let largest = costs.iter().take(LISTED);
    let largest: Vec<String> = largest
        .map(|(name, states, _)| format!("{name} {states}"))
        .collect();
    let called = costs.iter().filter(|(.., called)| *called);
    let mut called: Vec<String> = called.map(|(name, ..)| name.to_string()).collect();
    if called.len() > LISTED {
        let others = called.drain(LISTED..).count();
        called.push(format!("and {others} more"));
    }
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
