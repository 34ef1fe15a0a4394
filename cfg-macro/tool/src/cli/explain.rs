//! `cfg-tool explain`: the analyses of a grammar, its size and its normal form.

use super::load::Source;
use super::{Failure, progress};
use cfg_compiler::analysis::{self, RuleSet};
use cfg_compiler::check::Cost;
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_tool::engine::{Budget, Checker};
use cfg_tool::productions::Productions;
use cfg_tool::textbook;
use std::cmp::Reverse;
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Explain {
    #[command(flatten)]
    source: Source,
    /// Also show the grammar after each step of the textbook's conversion
    #[arg(long)]
    steps: bool,
}

impl Explain {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let loaded = self.source.load_to_analyse()?;
        let grammar = &loaded.grammar;
        let plain = Productions::new(grammar);
        sets(out, grammar, &plain)?;
        removed(out, grammar, &plain)?;
        if !analysis::generating(grammar).contains(grammar.start) {
            writeln!(
                out,
                "\nThe language is empty, so there is nothing to compile."
            )?;
            return Ok(());
        }
        if self.steps {
            steps(out, plain)?;
        }
        let checker = progress::during("compiling", || Checker::new(grammar, Budget::NORMAL))?;
        size(out, &checker, loaded.capacity)?;
        costs(out, grammar, &checker)?;
        let cnf = Productions::new(&progress::during("converting", || checker.cnf()));
        Ok(listing(out, "Compiled Chomsky normal form", &cnf)?)
    }
}

/// Writes `label` and `items`, folded into lines.
fn list(out: &mut impl Write, label: &str, items: &[String], separator: &str) -> io::Result<()> {
    const WIDTH: usize = 100;
    let mut line = format!("  {label}:");
    for (index, item) in items.iter().enumerate() {
        if line.len() + 1 + item.len() >= WIDTH {
            writeln!(out, "{line}")?;
            line = "   ".to_owned();
        }
        let is_last = index + 1 == items.len();
        line.extend([" ", item, if is_last { "" } else { separator }]);
    }
    writeln!(out, "{line}{}", if items.is_empty() { " none" } else { "" })
}

fn sets(out: &mut impl Write, grammar: &Grammar, plain: &Productions) -> io::Result<()> {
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

fn removed(out: &mut impl Write, grammar: &Grammar, plain: &Productions) -> io::Result<()> {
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

fn listing(out: &mut impl Write, title: &str, plain: &Productions) -> io::Result<()> {
    let counted = |count: usize, what: &str| match count {
        1 => format!("1 {what}"),
        _ => format!("{count} {what}s"),
    };
    let nonterminals = counted(plain.nonterminal_count(), "nonterminal");
    let rules = counted(plain.iter().count(), "rule");
    writeln!(out, "\n{title} ({nonterminals}, {rules})")?;
    let text = plain.to_string();
    text.lines().try_for_each(|line| writeln!(out, "  {line}"))
}

fn steps(out: &mut impl Write, mut plain: Productions) -> io::Result<()> {
    listing(out, "Step 0. As plain productions", &plain)?;
    for (step, number) in textbook::STEPS.iter().zip(1..) {
        let title = format!("Step {number}. {}", step.title);
        if (step.apply)(&mut plain).is_err() {
            let most = textbook::MOST_SYMBOLS;
            writeln!(out, "\n{title}")?;
            writeln!(
                out,
                "  Stopped: by the book, this takes over {most} symbols."
            )?;
            return writeln!(out, "  The compiler's own conversion does not grow so.");
        }
        listing(out, &title, &plain)?;
    }
    Ok(())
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
