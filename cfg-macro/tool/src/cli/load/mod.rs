//! Reads the grammar that the command line names.

mod rust;
mod start;

use super::Failure;
use super::excerpt::Position;
use super::report::{self, Severity};
use cfg_compiler::grammar::Grammar;
use cfg_compiler::grammar::rewrite::{self, Trailing};
use cfg_compiler::plan::memory::{Limit, MOST_RAM, Memory};
use cfg_compiler::syntax::abnf::{self, Alphabet, Argument};
use cfg_compiler::syntax::declaration::Attributes;
use cfg_compiler::syntax::{Diagnostic, Kind, Place, Reading, file, limits};
use cfg_tool::engine::{Budget, Checker};
use std::io;
use std::path::{Path, PathBuf};

/// The arguments that every command has.
#[derive(clap::Args)]
pub struct Source {
    /// An ABNF file, or a `.rs` file that holds `cfg_grammar!`
    #[arg(value_name = "GRAMMAR")]
    path: PathBuf,
    /// The grammar to use, of several in a Rust file
    #[arg(long, value_name = "NAME", help_heading = "Grammar")]
    grammar: Option<String>,
    /// Start at this rule
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    start: Option<String>,
    /// Chart columns [default: the grammar's, or 64]
    #[arg(long, value_name = "N", value_parser = capacity, help_heading = "Grammar")]
    capacity: Option<usize>,
    /// Bytes of working memory, instead of a capacity [default: the grammar's]
    #[arg(
        long,
        value_name = "N",
        conflicts_with = "capacity",
        help_heading = "Grammar"
    )]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MOST_RAM as i64))]
    ram: Option<u32>,
    /// Another ABNF file to take rules from; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    with: Vec<String>,
    /// What an ABNF file's numbers stand for: bytes or unicode
    #[arg(long, value_name = "NAME", help_heading = "Grammar")]
    alphabet: Option<Alphabet>,
}

fn capacity(text: &str) -> Result<usize, String> {
    limits::capacity(text.parse().map_err(|error| format!("{error}"))?)
}

/// A grammar and the capacity to use it at.
pub struct Loaded {
    /// The rules as written, with their types and files.
    pub written: Reading,
    /// The plain rules.
    pub grammar: Grammar,
    pub capacity: usize,
    /// What bounds the memory of a recognizer.
    pub limit: Limit,
    pub attributes: Attributes,
}

impl Loaded {
    /// Compiles the grammar for validation. Too little RAM is refused, as the macro refuses it.
    pub fn checker(&self) -> Result<Checker, Failure> {
        let mut checker = Checker::new(&self.grammar, Budget::NORMAL)?;
        if self.attributes.fast {
            checker = checker.for_speed();
        }
        if let Limit::Ram(_) = self.limit {
            Memory::checked(checker.table(), self.limit)?;
        }
        Ok(checker)
    }

    /// The option that gives more memory.
    pub fn memory_option(&self) -> &'static str {
        match self.limit {
            Limit::Capacity(_) => "--capacity",
            Limit::Ram(_) => "--ram",
        }
    }
}

impl Source {
    /// Reads a grammar that has sentences.
    pub fn load(&self) -> Result<Loaded, Failure> {
        self.load_unless(Diagnostic::is_error)
    }

    /// Reads a grammar whose language may be empty.
    pub fn load_to_analyse(&self) -> Result<Loaded, Failure> {
        self.load_unless(|it| it.is_error() && it.kind != Kind::EmptyLanguage)
    }

    fn load_unless(&self, is_fatal: fn(&Diagnostic) -> bool) -> Result<Loaded, Failure> {
        let name = self.path.to_string_lossy();
        let mut rust = String::new();
        let extension = self.path.extension().unwrap_or_default();
        let (reading, attributes) = if extension.eq_ignore_ascii_case("rs") {
            let bytes = file::read(&self.path);
            rust = file::decode(&bytes.map_err(|why| format!("cannot read `{name}`: {why}"))?);
            self.read_rust(&name, &rust)?
        } else {
            (self.read_abnf(&name)?, Attributes::default())
        };
        // A useless rule is no news when `--start` picks one of many.
        (reading.diagnostics.iter())
            .filter(|it| is_fatal(it) || it.kind == Kind::Suspect)
            .try_for_each(|it| show(it, &name, &rust))?;
        if reading.diagnostics.iter().any(is_fatal) {
            return Err(Failure::Reported);
        }
        let grammar = match rewrite::plain(&reading.grammar, Trailing::Skipped) {
            Ok(grammar) => grammar,
            Err(refusal) => {
                show(&reading.explain(refusal), &name, &rust)?;
                return Err(Failure::Reported);
            }
        };
        Ok(Loaded {
            written: reading,
            grammar,
            capacity: self.capacity.unwrap_or(attributes.capacity()),
            limit: match (
                self.capacity,
                self.ram.map(|it| it as usize).or(attributes.ram),
            ) {
                (None, Some(bytes)) => Limit::Ram(bytes),
                (capacity, _) => Limit::Capacity(capacity.unwrap_or(attributes.capacity())),
            },
            attributes,
        })
    }

    fn read_abnf(&self, name: &str) -> Result<Reading, String> {
        if self.grammar.is_some() {
            return Err("--grammar is for a `.rs` file; --start picks a rule".to_owned());
        }
        let paths = std::iter::once(name).chain(self.with.iter().map(String::as_str));
        let paths: Vec<Argument> = paths.map(Argument::from).collect();
        let options = abnf::Options {
            start: self.start.as_deref().map(Argument::from),
            keep: Vec::new(),
            alphabet: self.alphabet,
        };
        Ok(abnf::read_files(Path::new(""), &paths, &options))
    }
}

/// Shows an error or a warning that is in an ABNF file, or in the Rust file `name` that holds `rust`.
fn show(error: &Diagnostic, name: &str, rust: &str) -> io::Result<()> {
    let (name, text, range) = match &error.place {
        Place::Token(span) => (name, rust, span.byte_range()),
        Place::File(file, range) => (&*file.name, &*file.text, range.clone()),
    };
    let is_on_command_line = matches!(error.place, Place::Token(_)) && range.end == 0;
    let excerpt = (!is_on_command_line).then(|| {
        let (before, rest) = text.as_bytes().split_at(range.start);
        let mut position = Position::START;
        position.advance(before);
        position.excerpt(name, rest, range.len())
    });
    let severity = match error.is_error() {
        true => Severity::Error,
        false => Severity::Warning,
    };
    report::show(severity, &error.message, excerpt.as_ref(), &[])
}
