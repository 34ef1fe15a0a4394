//! Errors and warnings, and the places they point at.

use super::limits;
use proc_macro2::Span;
use std::fmt;
use std::ops::{Deref, Range};
use std::rc::Rc;

/// A grammar file, decoded.
#[derive(Debug)]
pub struct SourceFile {
    /// The path as the user gave it.
    pub name: String,
    /// The contents.
    pub text: String,
    /// The token that names the file, which is as close as rustc can point.
    pub token: Span,
}

/// Where something was written.
#[derive(Clone, Debug)]
pub enum Place {
    /// In Rust source.
    Token(Span),
    /// At these bytes of a grammar file's text.
    File(Rc<SourceFile>, Range<usize>),
}

impl Place {
    /// The token for rustc to underline.
    pub fn token(&self) -> Span {
        match self {
            Self::Token(span) => *span,
            Self::File(file, _) => file.token,
        }
    }

    /// The line and the column in characters, both from 1.
    fn line_and_column(&self) -> (usize, usize) {
        match self {
            Self::Token(span) => (span.start().line, span.start().column + 1),
            Self::File(file, range) => {
                let before = &file.text[..range.start];
                let line = before.rsplit('\n').next().unwrap_or_default();
                (before.matches('\n').count() + 1, line.chars().count() + 1)
            }
        }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self::Token(span)
    }
}

/// `file:line:column`, or `line:column` for a token.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Self::File(file, _) = self {
            write!(f, "{}:", file.name)?;
        }
        let (line, column) = self.line_and_column();
        write!(f, "{line}:{column}")
    }
}

/// What a [`Diagnostic`] means for the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An error: the rules are not what was meant.
    Malformed,
    /// An error: the rules can be analysed, but there is no sentence to recognize.
    EmptyLanguage,
    /// An error that stands for this many more, past the limit.
    MoreErrors(usize),
    /// A warning: a rule takes part in no sentence.
    UselessRule,
    /// A warning: the rules may not mean what their author thinks.
    Suspect,
}

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// How serious it is.
    pub kind: Kind,
    /// Where it is.
    pub place: Place,
    /// The cause and, where there is one, the cure.
    pub message: String,
}

impl Diagnostic {
    /// A [`Kind::Malformed`] error.
    pub fn error(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self {
            kind: Kind::Malformed,
            place: place.into(),
            message: message.into(),
        }
    }

    /// A [`Kind::Suspect`] warning.
    pub fn warning(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self {
            kind: Kind::Suspect,
            ..Self::error(place, message)
        }
    }

    /// How many errors this error stands for.
    fn errors(&self) -> usize {
        match self.kind {
            Kind::MoreErrors(count) => count,
            _ => 1,
        }
    }

    /// Whether this is more than a warning.
    pub fn is_error(&self) -> bool {
        !matches!(self.kind, Kind::UselessRule | Kind::Suspect)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.message)
    }
}

/// The first [`limits::DIAGNOSTICS`] things found wrong with a grammar.
#[derive(Clone, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// Adds `diagnostic`. At the limit, errors take the place of warnings, and then the last one
    /// counts those that are left out.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let is_full = |all: &[Diagnostic]| all.len() == limits::DIAGNOSTICS;
        let is_counting = |last: &Diagnostic| matches!(last.kind, Kind::MoreErrors(_));
        if is_full(&self.0) && diagnostic.is_error() && !self.0.last().is_some_and(is_counting) {
            self.0.retain(Diagnostic::is_error);
        }
        if !is_full(&self.0) {
            self.0.push(diagnostic);
        } else if let Some(last) = self.0.last_mut().filter(|_| diagnostic.is_error()) {
            let count = last.errors() + diagnostic.errors();
            last.kind = Kind::MoreErrors(count);
            last.message = format!("{count} more errors, from here on, are not shown");
        }
    }

    /// Adds a [`Kind::Malformed`] error.
    pub fn error(&mut self, place: impl Into<Place>, message: impl Into<String>) {
        self.push(Diagnostic::error(place, message));
    }

    /// The value of `result`, or `None` once its error is added.
    pub fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    /// Whether there is more than warnings.
    pub fn has_errors(&self) -> bool {
        self.iter().any(Diagnostic::is_error)
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];
    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

/// One a line.
impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.iter().try_for_each(|each| writeln!(f, "{each}"))
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
