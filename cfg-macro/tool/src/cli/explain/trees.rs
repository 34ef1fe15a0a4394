//! What trees and typed values cost, and the doubts that are left for run time.

use super::{Loaded, list};
use crate::cli::{escape, progress};
use cfg_compiler::grammar::Grammar;
use cfg_compiler::plan::trees::{Doubt, SlotBound, Trees};
use cfg_compiler::plan::values::Values;
use cfg_tool::engine::Budget;
use std::io::{self, Write};

const MOST_DOUBTS: usize = 20;

pub fn write(out: &mut impl Write, loaded: &Loaded) -> io::Result<()> {
    writeln!(out, "\nTrees and events")?;
    let Ok(trees) = progress::during("compiling trees", || {
        Trees::new(&loaded.grammar, Budget::NORMAL)
    }) else {
        return writeln!(
            out,
            "  none: the table would be too large, so only `check` can be used"
        );
    };
    write_flash(out, &trees)?;
    writeln!(out, "  slots: {}", slots(&trees.slots))?;
    write_doubts(out, &loaded.grammar, &trees.doubts)
}

/// The same for `parse`, which has tables of its own. It exists if the start rule has a type.
pub fn write_values(out: &mut impl Write, loaded: &Loaded) -> io::Result<()> {
    let written = &loaded.written;
    if !written.semantics.typed.contains_key(&written.grammar.start) {
        return Ok(());
    }
    writeln!(out, "\nTyped values")?;
    let compile = || Values::compile(written, loaded.capacity, Budget::NORMAL);
    match progress::during("compiling values", compile) {
        Ok((_, trees)) => {
            write_flash(out, &trees)?;
            write_doubts(out, &written.grammar, &trees.doubts)
        }
        Err(refusal) => writeln!(out, "  the macro refuses this: {}", refusal.message),
    }
}

fn write_flash(out: &mut impl Write, trees: &Trees) -> io::Result<()> {
    let bytes = trees.bytes();
    writeln!(
        out,
        "  flash: {bytes} bytes of tables, beside those of `check`"
    )
}

fn write_doubts(out: &mut impl Write, grammar: &Grammar, doubts: &[Doubt]) -> io::Result<()> {
    if doubts.is_empty() {
        return writeln!(out, "  doubts left for run time: none");
    }
    writeln!(out, "  doubts left for run time: {}", doubts.len())?;
    for Doubt { rules, example } in doubts.iter().take(MOST_DOUBTS) {
        let names: Vec<String> = rules.iter().map(|&it| grammar[it].name.clone()).collect();
        let place = example
            .as_deref()
            .map_or("a long input".to_owned(), escape::quoted);
        list(out, &format!("  after {place}"), &names, ",")?;
    }
    if let more @ 1.. = doubts.len().saturating_sub(MOST_DOUBTS) {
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
