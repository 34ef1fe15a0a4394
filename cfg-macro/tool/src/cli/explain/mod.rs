//! `cfg-tool explain`: the analyses of a grammar, its size and its normal form.

mod alphabets;
mod ambiguity;
mod causes;
mod chart;
mod sets;
mod size;
mod table;
mod trees;

use super::load::{Loaded, Source};
use super::{Failure, counted, progress};
use cfg_compiler::grammar::analysis;
use cfg_tool::engine::{Budget, Checker};
use cfg_tool::productions::Productions;
use cfg_tool::textbook;
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Explain {
    #[command(flatten)]
    source: Source,
    /// Also show the grammar after each step of the textbook's conversion
    #[arg(long)]
    steps: bool,
    /// Also show the table that `check` runs, a state at a time
    #[arg(long)]
    table: bool,
}

impl Explain {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let loaded = self.source.load_to_analyse()?;
        let grammar = &loaded.grammar;
        alphabets::write(out, &loaded)?;
        sets::write(out, &loaded)?;
        if !analysis::generating(grammar).contains(grammar.start) {
            writeln!(
                out,
                "\nThe language is empty, so there is nothing to compile."
            )?;
            return Ok(());
        }
        if self.steps {
            steps(out, Productions::new(grammar))?;
        }
        let mut checker = progress::during("compiling", || Checker::new(grammar, Budget::NORMAL))?;
        if loaded.attributes.fast {
            checker = checker.for_speed();
        }
        size::write(out, &loaded, &checker)?;
        trees::write(out, &loaded)?;
        trees::write_values(out, &loaded)?;
        ambiguity::write(out, &loaded)?;
        if self.table {
            table::write(out, &checker)?;
        }
        if let Some(caveat) = checker.cnf_caveat() {
            writeln!(out, "\n{caveat}")?;
        }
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

fn listing(out: &mut impl Write, title: &str, plain: &Productions) -> io::Result<()> {
    let nonterminals = counted(plain.nonterminal_count() as u64, "nonterminal");
    let rules = counted(plain.iter().count() as u64, "rule");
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
