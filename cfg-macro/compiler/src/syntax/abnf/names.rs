//! Decides which rule each name means.
//!
//! Every file has names of its own, because RFCs reuse them: HTTP's `Host` is built from URI's
//! `host`. A name means the file's own rule, or else a core rule, or else another file's.

use super::Argument;
use super::definition::{Definition, File};
use super::lexer::{self, Kind};
use crate::grammar::RuleId;
use crate::syntax::{Diagnostic, Diagnostics, Place, did_you_mean};
use std::collections::BTreeMap;

/// A file's place in the list of files, after which come the core rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileId(usize);

/// One rule: a `=` definition and all that `=/` adds to it.
pub struct Entry<'a> {
    pub name: &'a str,
    pub place: Place,
    pub definitions: Vec<(FileId, &'a Definition)>,
}

/// The rules of a list of files.
pub struct Names<'a> {
    files: Vec<&'a File>,
    /// For each file, its rules by their names in lower case.
    scopes: Vec<BTreeMap<String, RuleId>>,
    entries: Vec<Entry<'a>>,
}

impl<'a> Names<'a> {
    pub fn new(files: &'a [File], core: &'a File, diagnostics: &mut Diagnostics) -> Self {
        let mut names = Self {
            files: files.iter().chain([core]).collect(),
            scopes: vec![BTreeMap::new(); files.len() + 1],
            entries: Vec::new(),
        };
        let definitions = names.files.iter().enumerate().flat_map(|(index, file)| {
            let definitions = file.definitions.iter();
            definitions.map(move |definition| (FileId(index), definition))
        });
        let (extensions, bases): (Vec<_>, Vec<_>) =
            definitions.partition(|(_, each)| each.operator.kind == Kind::Extend);
        // A prose rule gives way to another file's definition of its name.
        let spelled_out: BTreeMap<String, FileId> = bases
            .iter()
            .filter(|(_, definition)| definition.prose().is_none())
            .map(|&(file, definition)| (names.key(file, definition), file))
            .collect();
        for (file, definition) in bases {
            let stand_in = spelled_out.get(&names.key(file, definition));
            if definition.prose().is_none() || stand_in.is_none_or(|&other| other == file) {
                diagnostics.report(names.define(file, definition));
            }
        }
        for (file, definition) in extensions {
            diagnostics.report(names.extend(file, definition));
        }
        names
    }

    fn key(&self, file: FileId, definition: &Definition) -> String {
        self.file(file).text(&definition.name).to_ascii_lowercase()
    }

    fn define(&mut self, id: FileId, definition: &'a Definition) -> Result<(), Diagnostic> {
        let file = self.file(id);
        let name = file.text(&definition.name);
        let fresh = RuleId(self.entries.len());
        let rule = *self.scopes[id.0]
            .entry(name.to_ascii_lowercase())
            .or_insert(fresh);
        let Some(earlier) = self.entries.get(rule.0) else {
            self.entries.push(Entry {
                name,
                place: file.place(&definition.name),
                definitions: vec![(id, definition)],
            });
            return Ok(());
        };
        // RFCs repeat their rules in an appendix.
        let spelling = |each: &'a Definition| each.body.iter().map(|token| file.text(token));
        if spelling(earlier.definitions[0].1).eq(spelling(definition)) {
            return Ok(());
        }
        let message = format!(
            "rule `{name}` is already defined; `=/` adds alternatives, and names ignore case"
        );
        Err(file.error(&definition.name, message))
    }

    fn extend(&mut self, id: FileId, definition: &'a Definition) -> Result<(), Diagnostic> {
        let file = self.file(id);
        let name = file.text(&definition.name);
        if let Some(rule) = self.resolve(id, name) {
            self.entries[rule.0].definitions.push((id, definition));
            return Ok(());
        }
        // Only an error where the rule is needed, so it is left to the body's reader.
        self.define(id, definition)
    }

    pub fn file(&self, file: FileId) -> &'a File {
        self.files[file.0]
    }

    /// The rules, in the order of their ids.
    pub fn entries(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.entries.iter()
    }

    /// The rule that is written first.
    pub fn first(&self) -> RuleId {
        let first = self.files.iter().enumerate().find_map(|(index, file)| {
            self.resolve(FileId(index), file.text(&file.definitions.first()?.name))
        });
        first.unwrap_or(RuleId(0))
    }

    /// Whether `rule` is one of the core rules, which no file spells out.
    pub fn is_core(&self, rule: RuleId) -> bool {
        self.entries[rule.0].definitions[0].0 == self.core()
    }

    fn core(&self) -> FileId {
        FileId(self.files.len() - 1)
    }

    fn look_in(&self, files: impl IntoIterator<Item = usize>, name: &str) -> Option<RuleId> {
        let key = name.to_ascii_lowercase();
        let mut files = files.into_iter();
        files.find_map(|file| self.scopes[file].get(&key).copied())
    }

    /// The rule that `name` means in `file`.
    pub fn resolve(&self, file: FileId, name: &str) -> Option<RuleId> {
        let nearest = [file.0, self.core().0];
        self.look_in(nearest.into_iter().chain(0..self.files.len()), name)
    }

    /// The rule of another file that prose such as `<host, see RFC 3986>` refers to.
    pub fn cited(&self, file: FileId, prose: &str) -> Option<RuleId> {
        let words = prose.trim_start_matches(['<', ' ']);
        let name = lexer::name(words);
        let others = (0..self.files.len()).filter(|&other| other != file.0);
        let is_citation = words[name.len()..].trim_start().starts_with([',', '>']);
        self.look_in(others, name).filter(|_| is_citation)
    }

    /// The rule that `start` or `keep` names: that of the first file that has one.
    pub fn find(&self, name: &Argument) -> Result<RuleId, Diagnostic> {
        self.look_in(0..self.files.len(), &name.text)
            .ok_or_else(|| {
                let hint = self.did_you_mean(&name.text);
                let message = format!("the grammar has no rule `{}`{hint}", name.text);
                Diagnostic::error(name.token, message)
            })
    }

    pub fn did_you_mean(&self, name: &str) -> String {
        did_you_mean(name, self.entries().map(|entry| entry.name))
    }
}
