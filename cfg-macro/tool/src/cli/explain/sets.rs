//! The textbook's analyses.

use super::list;
use crate::cli::load::Loaded;
use cfg_compiler::grammar::analysis::{self, RuleSet};
use cfg_compiler::grammar::rewrite::{self, Trailing};
use cfg_compiler::grammar::{Expr, Grammar, RuleId};
use cfg_tool::productions::Productions;
use cfg_tool::textbook;
use std::io::{self, Write};

/// Writes the sets of the rules as written, and those that are removed.
pub fn write(out: &mut impl Write, loaded: &Loaded) -> io::Result<()> {
    let mut grammar = loaded.written.grammar.clone();
    let alone = each_alone(&grammar);
    let generating = analysis::generating(&alone);
    if rewrite::has_operators(&grammar) {
        // What an operator leaves empty must not look as if it derived its left side.
        for rule in grammar.ids().filter(|&rule| !generating.contains(rule)) {
            let body = &mut grammar.rules[rule.0].body;
            *body = Expr::Sequence(vec![std::mem::take(body), Expr::NEVER]);
        }
    }
    let plain = Productions::new(&grammar);
    write_sets(out, &grammar, &alone, &plain)?;
    removed(out, &grammar, &plain)
}

/// A grammar in which each written rule derives what it would alone, or failing that no less.
fn each_alone(written: &Grammar) -> Grammar {
    let mut all_shown = written.clone();
    (all_shown.rules.iter_mut()).for_each(|rule| rule.public = true);
    rewrite::plain(&all_shown, Trailing::Skipped).unwrap_or(all_shown)
}

fn write_sets(
    out: &mut impl Write,
    grammar: &Grammar,
    alone: &Grammar,
    plain: &Productions,
) -> io::Result<()> {
    let names = |set: RuleSet| -> Vec<String> {
        let written = set.iter().filter_map(|rule| grammar.rules.get(rule.0));
        written.map(|rule| rule.name.clone()).collect()
    };
    let unit_sets = |units: Vec<Vec<usize>>| -> Vec<String> {
        let spell = |rule: RuleId| {
            let members = names(analysis::unit_set(&units, rule)).join(", ");
            format!("{} {{{members}}}", grammar[rule].name)
        };
        grammar.ids().map(spell).collect()
    };
    writeln!(out, "Sets")?;
    list(out, "generating", &names(analysis::generating(alone)), "")?;
    list(out, "reachable", &names(analysis::reachable(grammar)), "")?;
    list(out, "nullable", &names(analysis::nullable(alone)), "")?;
    // Their total size is quadratic in the number of rules.
    const MOST_RULES: usize = 2000;
    if grammar.rules.len() > MOST_RULES {
        return writeln!(out, "  unit sets: not listed for over {MOST_RULES} rules");
    }
    let as_written = unit_sets(textbook::unit_rules(plain));
    let without_empty = unit_sets(analysis::unit_rules(grammar));
    list(out, "unit sets", &as_written, ",")?;
    if without_empty != as_written {
        list(
            out,
            "unit sets once empty rules are gone",
            &without_empty,
            ",",
        )?;
    }
    Ok(())
}

fn removed(out: &mut impl Write, grammar: &Grammar, plain: &Productions) -> io::Result<()> {
    let generating = analysis::generating(grammar);
    let reachable = analysis::reachable(grammar);
    let has_operators = rewrite::has_operators(grammar);
    let mut useful = plain.clone();
    textbook::remove_useless(&mut useful);
    let (mut non_generating, mut unreachable, mut cut_off) = (Vec::new(), Vec::new(), Vec::new());
    // Productions say nothing of skipped text, keywords or the right sides of operators.
    let is_consulted =
        |rule: RuleId| has_operators && generating.contains(rule) && reachable.contains(rule);
    let is_removed = |&rule: &RuleId| useful.bodies(rule).is_empty() && !is_consulted(rule);
    for rule in grammar.ids().filter(is_removed) {
        let reason = match (generating.contains(rule), reachable.contains(rule)) {
            (false, _) => &mut non_generating,
            (true, false) => &mut unreachable,
            (true, true) => &mut cut_off,
        };
        reason.push(grammar[rule].name.clone());
    }
    writeln!(out, "\nRules removed")?;
    list(out, "deriving nothing", &non_generating, "")?;
    list(out, "unreachable", &unreachable, "")?;
    if !cut_off.is_empty() {
        list(out, "reached only where nothing is derived", &cut_off, "")?;
    }
    Ok(())
}
