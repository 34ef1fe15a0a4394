//! Chooses the rules that a table or a tree shows.

use super::Failure;
use super::input::Input;
use super::load::{Loaded, Source};
use cfg_compiler::grammar::Grammar;
use cfg_compiler::grammar::rewrite::{self, Trailing};
use cfg_compiler::syntax::{did_you_mean, limits};

/// The arguments that `table` and `tree` share.
#[derive(clap::Args)]
pub struct ShownInput {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    shown: Shown,
}

impl ShownInput {
    /// The grammar with its rules shown, the input's name for messages, and its bytes.
    pub fn load(&self) -> Result<(Loaded, String, Vec<u8>), Failure> {
        let loaded = self.shown.load(&self.source)?;
        let (name, bytes) = self.input.read()?;
        Ok((loaded, name, bytes))
    }
}

/// The arguments that say which rules a table or a tree shows.
#[derive(clap::Args)]
pub struct Shown {
    /// Show these rules [default: those that are `pub` or kept, or all if there are none]
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    keep: Vec<String>,
    /// Show every rule
    #[arg(long, conflicts_with = "keep")]
    keep_all: bool,
}

impl Shown {
    /// Reads the grammar with these rules shown. They are marked as written, since the rewrites
    /// copy rules.
    pub fn load(&self, source: &Source) -> Result<Loaded, Failure> {
        let mut loaded = source.load()?;
        self.apply(&mut loaded.written.grammar)?;
        loaded.grammar = rewrite::plain(&loaded.written.grammar, Trailing::Skipped)?;
        Ok(loaded)
    }

    fn apply(&self, grammar: &mut Grammar) -> Result<(), String> {
        let marks_none = !grammar.rules.iter().any(|rule| rule.public);
        if self.keep_all || !self.keep.is_empty() || marks_none {
            let rules = &mut grammar.rules;
            rules
                .iter_mut()
                .for_each(|rule| rule.public = self.keep.is_empty());
        }
        for name in &self.keep {
            let names = || grammar.rules.iter().map(|rule| rule.name.as_str());
            let exact = names().position(|known| known == name);
            let found = exact.or_else(|| names().position(|it| it.eq_ignore_ascii_case(name)));
            let Some(found) = found else {
                let hint = did_you_mean(name, names());
                return Err(format!("the grammar has no rule `{name}`{hint}"));
            };
            grammar.rules[found].public = true;
        }
        if grammar.shown().len() > limits::SHOWN_RULES {
            let most = limits::SHOWN_RULES;
            return Err(format!(
                "at most {most} rules can be shown; pick with --keep"
            ));
        }
        Ok(())
    }
}
