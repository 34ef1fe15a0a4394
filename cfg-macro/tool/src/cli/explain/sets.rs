//! The textbook's analyses.

use super::list;
use cfg_compiler::grammar::analysis::{self, RuleSet};
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_tool::productions::Productions;
use cfg_tool::textbook;
use std::io::{self, Write};

pub fn sets(out: &mut impl Write, grammar: &Grammar, plain: &Productions) -> io::Result<()> {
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
    list(out, "generating", &names(analysis::generating(grammar)), "")?;
    list(out, "reachable", &names(analysis::reachable(grammar)), "")?;
    list(out, "nullable", &names(analysis::nullable(grammar)), "")?;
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

pub fn removed(out: &mut impl Write, grammar: &Grammar, plain: &Productions) -> io::Result<()> {
    let generating = analysis::generating(grammar);
    let reachable = analysis::reachable(grammar);
    let mut useful = plain.clone();
    textbook::remove_useless(&mut useful);
    let (mut barren, mut unreachable, mut cut_off) = (Vec::new(), Vec::new(), Vec::new());
    for rule in grammar.ids().filter(|&rule| useful.bodies(rule).is_empty()) {
        let reason = match (generating.contains(rule), reachable.contains(rule)) {
            (false, _) => &mut barren,
            (true, false) => &mut unreachable,
            (true, true) => &mut cut_off,
        };
        reason.push(grammar[rule].name.clone());
    }
    writeln!(out, "\nRules removed")?;
    list(out, "deriving nothing", &barren, "")?;
    list(out, "unreachable", &unreachable, "")?;
    if !cut_off.is_empty() {
        list(out, "reached only where nothing is derived", &cut_off, "")?;
    }
    Ok(())
}
