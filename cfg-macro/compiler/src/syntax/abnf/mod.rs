//! Rules in ABNF files: RFC 5234 with the case-sensitive strings of RFC 7405.
//!
//! No crate reads the syntax for us, because this reader must place every name and prose value
//! by line and column, go on after an error, and take rules as they are pasted from an RFC.

mod alphabet;
mod body;
mod definition;
mod gap;
mod lexer;
mod names;
mod running_text;

pub use alphabet::Alphabet;

use super::{Diagnostic, Diagnostics, Place, Reading, SourceFile, file, validate};
use crate::grammar::analysis;
use crate::grammar::{Grammar, Rule, RuleId};
use crate::graph;
use definition::File;
use names::Names;
use proc_macro2::Span;
use std::path::{Path, PathBuf};

/// A file that was read.
#[derive(Clone, Debug)]
pub struct FileRead {
    /// Where it is.
    pub path: PathBuf,
    /// The path as the user gave it.
    pub name: String,
    /// What its numbers stand for.
    pub alphabet: Alphabet,
    /// Whether its first rule is the start rule, because none was named.
    pub implies_start: bool,
}

impl AsRef<Path> for FileRead {
    fn as_ref(&self) -> &Path {
        &self.path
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
    /// The alphabet of all files, or else for each: bytes, unless it has a value above 0xFF.
    pub alphabet: Option<Alphabet>,
}

/// Reads the files at `paths`, which are relative to `base`.
pub fn read_files(base: &Path, paths: &[Argument], options: &Options) -> Reading {
    let contents = |path: &Argument| {
        let file = base.join(&path.text);
        file::read(&file).map_err(|cause| {
            let mut message = format!("cannot read `{}`: {cause}", path.text);
            if cause.kind() == std::io::ErrorKind::NotFound && file != Path::new(&path.text) {
                message += "; paths start at the folder of the crate's Cargo.toml";
            }
            Diagnostic::error(path.token, message)
        })
    };
    let files = paths.iter().map(|path| (path.clone(), contents(path)));
    read_contents(base, files, options)
}

/// Reads files that are already in memory, each given as a name and its contents.
pub fn read(files: &[(&str, &[u8])], options: &Options) -> Reading {
    let files = (files.iter()).map(|&(name, bytes)| (name.into(), Ok(bytes.to_vec())));
    read_contents(Path::new(""), files, options)
}

fn read_contents(
    base: &Path,
    contents: impl Iterator<Item = (Argument, Result<Vec<u8>, Diagnostic>)>,
    options: &Options,
) -> Reading {
    // Without one of the files, errors in the others would mislead.
    let mut fatal = Diagnostics::default();
    let mut diagnostics = Diagnostics::default();
    let mut files = Vec::new();
    let mut files_read = Vec::new();
    for (path, bytes) in contents {
        let Some(bytes) = fatal.report(bytes) else {
            continue;
        };
        let source = SourceFile {
            name: path.text.clone(),
            text: file::decode(&bytes),
            token: path.token,
        };
        let file = fatal.report(File::split(source, &mut diagnostics));
        let inferred = file.as_ref().map(|file| file.alphabet);
        files_read.push(FileRead {
            path: base.join(&path.text),
            name: path.text,
            alphabet: options.alphabet.or(inferred).unwrap_or(Alphabet::Bytes),
            implies_start: options.start.is_none() && files.is_empty(),
        });
        files.extend(file);
    }
    let reading = match fatal.is_empty() {
        true => read_rules(&files, options, diagnostics),
        false => options.failed(fatal),
    };
    Reading {
        files: files_read,
        ..reading
    }
}

fn read_rules(files: &[File], options: &Options, mut diagnostics: Diagnostics) -> Reading {
    if files.is_empty() {
        diagnostics.error(Span::call_site(), "expected at least one ABNF file");
    }
    if files.iter().all(|file| file.definitions.is_empty()) {
        return options.failed(diagnostics);
    }
    let core = File::core();
    let names = Names::new(files, &core, &mut diagnostics);

    let mut find = |argument| diagnostics.report(names.find(argument));
    let start = options
        .start
        .as_ref()
        .map_or(Some(names.first()), &mut find);
    let kept: Vec<RuleId> = options.keep.iter().filter_map(find).collect();

    let mut rules = Vec::new();
    let mut gaps = Vec::new();
    for entry in names.entries() {
        let (body, its_gaps) = body::read(entry, &names, options.alphabet, &mut diagnostics);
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
    gap::report(
        needed_gaps.flat_map(|(gaps, _)| gaps),
        &names,
        &mut diagnostics,
    );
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
        rule.body.renumber(&ids);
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
