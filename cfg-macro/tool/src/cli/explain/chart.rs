//! Why a grammar needs a chart.

use super::Loaded;
use super::causes::{self, Cause, Suspect, only_part};
use crate::cli::{escape, progress};
use cfg_compiler::grammar::{Expr, Grammar, RuleId};
use cfg_compiler::plan::choices::{Choice, Way};
use cfg_tool::engine::Checker;
use std::io::{self, Write};

/// The most choices, or rules in a line, that are named.
const FEW: usize = 3;

pub fn write(out: &mut impl Write, loaded: &Loaded, checker: &Checker) -> io::Result<()> {
    if checker.table().forks.is_empty() {
        return Ok(());
    }
    let grammar = &loaded.grammar;
    let choices = checker.choices();
    writeln!(out, "\nWhy choices stay open")?;
    if let Some(cause) = progress::during("trying variants", || causes::find(grammar, checker)) {
        return write_cause(out, loaded, &cause, choices.first());
    }
    let mut lines: Vec<String> = Vec::new();
    let mut named = Vec::new();
    for choice in &choices {
        let rule = name(grammar, choice.rule);
        if !named.contains(&rule) {
            lines.push(describe(grammar, choice, &rule));
            named.push(rule);
        }
    }
    for line in lines.iter().take(FEW) {
        writeln!(out, "  {line}")?;
    }
    match lines.len() {
        0 => writeln!(out, "  only long inputs meet a choice"),
        1..=FEW => Ok(()),
        count => writeln!(out, "  and so on, in {} more", count - FEW),
    }
}

fn write_cause(
    out: &mut impl Write,
    loaded: &Loaded,
    cause: &Cause,
    first: Option<&Choice>,
) -> io::Result<()> {
    let grammar = &loaded.grammar;
    for suspect in &cause.suspects {
        match suspect {
            Suspect::Doubled { run, rules } => {
                let mut names: Vec<_> = rules.iter().map(|&it| name(grammar, Some(it))).collect();
                names.dedup();
                names.truncate(FEW);
                let (run, names) = (spell(grammar, run), names.join(", "));
                writeln!(out, "  {run} is doubled: it can follow itself in {names}")?;
                writeln!(out, "    write it on one side of each token only")?;
            }
            &Suspect::Count { rule, min, max } => {
                let count = match max {
                    Some(max) if max == min => format!("{min}"),
                    Some(max) => format!("{min} to {max}"),
                    None => format!("{min} or more"),
                };
                let rule = name(grammar, Some(rule));
                writeln!(
                    out,
                    "  the count of {count} in {rule} has too many states to combine"
                )?;
                writeln!(
                    out,
                    "    repeat without a bound, and check the length in code"
                )?;
            }
        }
    }
    if let Some(choice) = first {
        let example = escape::quoted(&choice.example);
        writeln!(
            out,
            "  a shortest input that leaves a choice open: {example}"
        )?;
    }
    let bytes = cause.without.ram_bytes(loaded.capacity);
    let (them, capacity) = (
        if cause.suspects.len() == 1 {
            "it"
        } else {
            "them"
        },
        loaded.capacity,
    );
    match cause.without.nests() {
        true => writeln!(
            out,
            "  without {them} a stack will do: {bytes} bytes at capacity {capacity}"
        ),
        false => writeln!(
            out,
            "  without {them} one state will do: {bytes} bytes for any length"
        ),
    }
}

fn describe(grammar: &Grammar, choice: &Choice, rule: &str) -> String {
    let mut ways: Vec<String> = Vec::new();
    for (index, way) in choice.ways.iter().enumerate() {
        ways.push(match *way {
            Way::Continue => "continue it".to_owned(),
            Way::Split => "continue it in several ways".to_owned(),
            Way::End => "follow its end".to_owned(),
            Way::Start(_) if index > 0 && choice.ways[index - 1] == *way => {
                "do so for another alternative".to_owned()
            }
            Way::Start(callee) => format!("start {}", name(grammar, callee)),
        });
    }
    ways.dedup();
    let example = escape::quoted(&choice.example);
    match choice.ways[..] {
        [Way::Start(callee)] => {
            let callee = name(grammar, callee);
            format!("in {rule}, the last byte of {example} starts {callee} and a rule inside it")
        }
        _ => format!(
            "in {rule}, the last byte of {example} may {}",
            ways.join(", or ")
        ),
    }
}

fn name(grammar: &Grammar, rule: Option<RuleId>) -> String {
    rule.map_or("a long count".to_owned(), |it| {
        format!("`{}`", grammar[it].name)
    })
}

/// A run as a user would know it.
fn spell(grammar: &Grammar, run: &Expr) -> String {
    match run {
        Expr::Rule(rule) => name(grammar, Some(*rule)),
        _ => match run.parts().first().map(only_part) {
            Some(Expr::Rule(rule)) => format!("a run of {}", name(grammar, Some(*rule))),
            Some(Expr::Bytes(bytes)) => format!("a run of {bytes}"),
            _ => "a repeated group".to_owned(),
        },
    }
}
