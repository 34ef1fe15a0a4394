//! A shortest input with two trees.

use super::{Failure, Loaded};
use crate::cli::progress;
use cfg_compiler::plan::ambiguity::{self, Finding, Work};
use cfg_tool::engine::{Budget, TreeBuilder};
use std::io::Write;

pub fn write(out: &mut impl Write, loaded: &Loaded) -> Result<(), Failure> {
    let grammar = &loaded.written.grammar;
    let search = || ambiguity::find(grammar, &loaded.written.semantics, Work::THOROUGH);
    let example = match progress::during("searching for two trees", search) {
        Finding::Ambiguous(example) => example,
        finding if finding == Finding::Unambiguous || is_settled(loaded) => {
            return Ok(writeln!(out, "\nEvery sentence has one tree.")?);
        }
        _ => {
            let remark = "A limited search found no second tree for any input.";
            return Ok(writeln!(out, "\n{remark}")?);
        }
    };
    let name = &grammar[example.rule()].name;
    writeln!(out, "\nAmbiguity: rule `{name}` is ambiguous")?;
    let which = if example.is_shortest {
        "a shortest"
    } else {
        "an"
    };
    writeln!(
        out,
        "  {which} input with two trees: {}",
        example.quoted_input()
    )?;
    for (outline, title) in example.outlines(grammar).iter().zip(["one", "another"]) {
        writeln!(out, "  {title}:")?;
        (outline.lines()).try_for_each(|line| writeln!(out, "    {line}"))?;
    }
    Ok(())
}

/// Whether the tables for trees prove it. They know nothing of types.
fn is_settled(loaded: &Loaded) -> bool {
    let trees = || TreeBuilder::new(&loaded.grammar, Budget::NORMAL);
    !loaded.written.semantics.has_types() && trees().is_ok_and(|it| it.plan().is_unambiguous())
}
