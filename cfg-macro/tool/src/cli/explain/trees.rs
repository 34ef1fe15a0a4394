//! What trees cost, and the doubts that are left for run time.

use super::super::{escape, progress};
use super::{Failure, Loaded, list};
use cfg_compiler::plan::trees::{Doubt, SlotBound, Trees};
use cfg_tool::engine::Budget;
use std::io::Write;

const MOST_DOUBTS: usize = 20;

pub fn write(out: &mut impl Write, loaded: &Loaded) -> Result<(), Failure> {
    writeln!(out, "\nTrees and events")?;
    let Ok(trees) = progress::during("compiling trees", || {
        Trees::new(&loaded.grammar, Budget::NORMAL)
    }) else {
        return Ok(writeln!(
            out,
            "  none: the table would be too large, so only `check` can be used"
        )?);
    };
    writeln!(
        out,
        "  flash: {} bytes of tables, beside those of `check`",
        trees.bytes()
    )?;
    writeln!(out, "  slots: {}", slots(&trees.slots))?;
    if trees.doubts.is_empty() {
        return Ok(writeln!(out, "  doubts left for run time: none")?);
    }
    writeln!(out, "  doubts left for run time: {}", trees.doubts.len())?;
    for Doubt { rules, example } in trees.doubts.iter().take(MOST_DOUBTS) {
        let names: Vec<String> = rules
            .iter()
            .map(|&rule| loaded.grammar[rule].name.clone())
            .collect();
        let place = example
            .as_deref()
            .map_or("a long input".to_owned(), escape::quoted);
        list(out, &format!("  after {place}"), &names, ",")?;
    }
    if let more @ 1.. = trees.doubts.len().saturating_sub(MOST_DOUBTS) {
        writeln!(out, "    and {more} more")?;
    }
    Ok(())
}

fn slots(bound: &SlotBound) -> String {
    let at = |len| match cfg_tool::engine::slots_for(bound, len) {
        usize::MAX => "too many".to_owned(),
        slots => slots.to_string(),
    };
    let sizes = format!("{} for any 64 bytes, {} for any 256", at(64), at(256));
    match bound.terms {
        [_, _, 0, 0] => sizes,
        _ => format!("{sizes}; real input takes far fewer, as `cfg-tool size` tells"),
    }
}
