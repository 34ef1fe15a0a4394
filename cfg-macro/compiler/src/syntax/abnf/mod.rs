//! Rules in ABNF files: RFC 5234 with the case-sensitive strings of RFC 7405.
//!
//! No crate reads the syntax for us, because this reader must place every name and prose value
//! by line and column, go on after an error, and take rules as they are pasted from an RFC.

mod body;
mod definition;
mod lexer;
mod names;

use super::{Diagnostics, Place, Reading, SourceFile, file, validate};
use crate::grammar::analysis;
use crate::grammar::{Expr, Grammar, Rule, RuleId};
use crate::graph;
use definition::File;
use names::Names;
use proc_macro2::Span;
use std::path::Path;
use std::str::FromStr;

/// What the numbers in a grammar stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Bytes. Values above 0xFF match nothing.
    Bytes,
    /// Code points, matched as UTF-8.
    Unicode,
}

impl FromStr for Alphabet {
    type Err = &'static str;
    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "bytes" => Ok(Self::Bytes),
            "unicode" => Ok(Self::Unicode),
            _ => Err("the alphabet is \"bytes\" or \"unicode\""),
        }
    }
}

/// A path or a rule's name, and the token that gave it.
#[derive(Clone, Debug)]
pub struct Argument {
    /// The string's value.
    pub text: String,
    /// Where to report that it names nothing.
    pub token: Span,
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            token: Span::call_site(),
        }
    }
}

/// What `#[abnf(…)]` says besides its paths.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The start rule, or else the first rule of the first file.
    pub start: Option<Argument>,
    /// The rules to show.
    pub keep: Vec<Argument>,
    /// The alphabet, or else bytes unless a value is above 0xFF.
    pub alphabet: Option<Alphabet>,
}

/// Reads the files at `paths`, which are relative to `base`.
pub fn read_files(base: &Path, paths: &[Argument], options: &Options) -> Reading {
    let mut diagnostics = Diagnostics::default();
    let mut sources = Vec::new();
    let mut files = Vec::new();
    for path in paths {
        let file = base.join(&path.text);
        match file::read(&file) {
            Ok(bytes) => {
                sources.push(source(path, &bytes));
                files.push(file);
            }
            Err(cause) => {
                let mut message = format!("cannot read `{}`: {cause}", path.text);
                if cause.kind() == std::io::ErrorKind::NotFound && file != Path::new(&path.text) {
                    message += "; paths start at the folder of the crate's Cargo.toml";
                }
                diagnostics.error(path.token, message);
            }
        }
    }
    let reading = if diagnostics.is_empty() {
        read_sources(sources, options)
    } else {
        options.failed(diagnostics)
    };
    Reading { files, ..reading }
}

/// Reads files that are already in memory, each given as a name and its contents.
pub fn read(files: &[(&str, &[u8])], options: &Options) -> Reading {
    let decoded = |&(name, bytes): &(&str, &[u8])| source(&name.into(), bytes);
    read_sources(files.iter().map(decoded).collect(), options)
}

fn source(path: &Argument, bytes: &[u8]) -> SourceFile {
    SourceFile {
        name: path.text.clone(),
        text: file::decode(bytes),
        token: path.token,
    }
}

fn read_sources(sources: Vec<SourceFile>, options: &Options) -> Reading {
    let mut diagnostics = Diagnostics::default();
    let split = |source| File::split(source, &mut diagnostics);
    let files: Vec<File> = sources.into_iter().map(split).collect();
    if files.is_empty() {
        diagnostics.error(Span::call_site(), "expected at least one ABNF file");
    }
    if files.iter().all(|file| file.definitions.is_empty()) {
        return options.failed(diagnostics);
    }
    let inferred = if files.iter().any(File::goes_beyond_bytes) {
        Alphabet::Unicode
    } else {
        Alphabet::Bytes
    };
    let alphabet = options.alphabet.unwrap_or(inferred);
    let core = File::core();
    let names = Names::new(&files, &core, &mut diagnostics);

    let mut find = |argument| diagnostics.report(names.find(argument));
    let start = options
        .start
        .as_ref()
        .map_or(Some(names.first()), &mut find);
    let kept: Vec<RuleId> = options.keep.iter().filter_map(find).collect();

    let mut rules = Vec::new();
    let mut gaps = Vec::new();
    for entry in names.entries() {
        let (body, its_gaps) = body::read(entry, &names, alphabet, &mut diagnostics);
        gaps.push(its_gaps);
        rules.push(Rule {
            name: entry.name.to_owned(),
            public: false,
            body,
            ..Rule::default()
        });
    }
    for rule in &kept {
        rules[rule.0].public = true;
    }
    let grammar = Grammar {
        rules,
        start: start.unwrap_or(names.first()),
        ..Grammar::default()
    };

    let needed = graph::reachable(
        &analysis::mentions(&grammar),
        start.iter().chain(&kept).map(|rule| rule.0),
    );
    let needed_gaps = gaps.iter().zip(&needed).filter(|(_, needed)| **needed);
    for gap in needed_gaps.flat_map(|(gaps, _)| gaps) {
        diagnostics.push(gap.explain(&names, &diagnostics));
    }
    let mut reading = Reading {
        grammar,
        places: names.entries().map(|entry| entry.place.clone()).collect(),
        diagnostics,
        files: Vec::new(),
        semantics: Default::default(),
    };
    drop_unused_core_rules(&mut reading, &names);
    // A gap matches nothing, so after one the language may only seem to be empty.
    if !reading.diagnostics.has_errors() {
        validate::check(&mut reading);
    }
    reading
}

/// Nobody wrote these, so they should not turn up in what is said about the grammar.
fn drop_unused_core_rules(reading: &mut Reading, names: &Names) {
    fn renumber(expr: &mut Expr, ids: &[RuleId]) {
        if let Expr::Rule(rule) = expr {
            *rule = ids[rule.0];
        }
        (expr.parts_mut().iter_mut()).for_each(|part| renumber(part, ids));
    }
    let grammar = &mut reading.grammar;
    let is_root = |&rule: &RuleId| !names.is_core(rule) || grammar.is_shown(rule);
    let roots = grammar.ids().filter(is_root).map(|rule| rule.0);
    let used = graph::reachable(&analysis::mentions(grammar), roots);
    let numbered = used.iter().scan(0, |next, &used| {
        Some(RuleId(std::mem::replace(next, *next + usize::from(used))))
    });
    let ids: Vec<RuleId> = numbered.collect();
    let mut stays = used.iter().chain(&used).copied();
    grammar.rules.retain(|_| stays.next() == Some(true));
    reading.places.retain(|_| stays.next() == Some(true));
    grammar.start = ids[grammar.start.0];
    for rule in &mut grammar.rules {
        renumber(&mut rule.body, &ids);
    }
}

impl Options {
    /// Stands in for files that could not be read.
    fn failed(&self, diagnostics: Diagnostics) -> Reading {
        let shown = self.start.iter().chain(&self.keep);
        let mut names: Vec<&str> = shown.map(|name| name.text.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        Reading::failed(&names, Place::Token(Span::call_site()), diagnostics)
    }
}
