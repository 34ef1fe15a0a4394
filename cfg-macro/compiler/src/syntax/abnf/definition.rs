//! Splits a file into definitions: `name = …` and `name =/ …`.

use super::lexer::{self, Kind, Token};
use super::{Alphabet, running_text};
use crate::syntax::{Diagnostic, Diagnostics, Place, SourceFile, unicode};
use proc_macro2::Span;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

/// One file's definitions.
pub struct File {
    source: Rc<SourceFile>,
    pub definitions: Vec<Definition>,
    /// What its numbers stand for, unless the user says otherwise.
    pub alphabet: Alphabet,
}

/// A name, `=` or `=/`, and a body that is not yet parsed.
pub struct Definition {
    pub name: Token,
    pub operator: Token,
    pub body: Vec<Token>,
}

impl File {
    /// The core rules.
    pub fn core() -> Self {
        let source = SourceFile {
            name: "the core rules".to_owned(),
            text: include_str!("core.abnf").replace('\r', ""),
            token: Span::call_site(),
        };
        Self::split(source, &mut Diagnostics::default()).expect("the core rules are ABNF")
    }

    /// A definition starts where a line starts with a name and `=`, however far it is indented. A
    /// line that starts with `=/` adds to the rule above.
    ///
    /// The error is for a file that is running text, of which nothing more is worth saying.
    pub fn split(source: SourceFile, diagnostics: &mut Diagnostics) -> Result<Self, Diagnostic> {
        let mut tokens = lexer::tokens(&source.text).into_iter().peekable();
        let mut file = Self {
            source: Rc::new(source),
            definitions: Vec::new(),
            alphabet: Alphabet::Bytes,
        };
        let mut errors = Vec::new();
        if tokens.peek().is_none() {
            let start = Place::File(file.source.clone(), 0..0);
            errors.push(Diagnostic::error(start, "this file holds no rule"));
        }
        let mut strays = Vec::new();
        let mut skipping = false;
        while let Some(token) = tokens.next() {
            let open = file.definitions.last().filter(|_| !skipping);
            let may_start = token.kind == Kind::Name && token.indent.is_some();
            let goes_on = open.is_some_and(|open| !may_start || open.goes_on_at(&token));
            let defines = |next: &Token| match next.kind {
                Kind::Extend => !(goes_on && next.starts_extension()),
                _ => next.kind == Kind::Define,
            };
            let (name, operator) = if may_start && let Some(operator) = tokens.next_if(defines) {
                (token, operator)
            } else if let Some(open) = open.filter(|_| token.starts_extension()) {
                (open.name.clone(), token)
            } else {
                match file.definitions.last_mut() {
                    Some(open) if goes_on => open.body.push(token),
                    _ => {
                        if !std::mem::replace(&mut skipping, true) {
                            errors.push(file.stray(&token, tokens.peek()));
                        }
                        strays.push(token);
                    }
                }
                continue;
            };
            skipping = false;
            file.definitions.push(Definition {
                name,
                operator,
                body: Vec::new(),
            });
        }
        if let Some(error) = running_text::find(&file, &strays) {
            return Err(error);
        }
        errors.into_iter().for_each(|error| diagnostics.push(error));
        file.alphabet = file.inferred_alphabet();
        Ok(file)
    }

    fn stray(&self, token: &Token, next: Option<&Token>) -> Diagnostic {
        let same_line = next.filter(|next| next.indent.is_none());
        for token in std::iter::once(token).chain(same_line) {
            if let Kind::Invalid(cause) = &token.kind {
                return self.error(token, cause);
            }
        }
        let message = "expected a rule, `name = …`; rules must be taken out of any prose, \
                       a comment starts with `;`, and a rule's further lines are indented";
        self.error(token, message)
    }

    /// Unicode if some value holds a code point above 0xFF.
    fn inferred_alphabet(&self) -> Alphabet {
        let is_wide =
            |range: &RangeInclusive<u32>| *range.end() > 0xff && *range.start() <= unicode::LAST;
        let mut tokens = self.definitions.iter().flat_map(|each| &each.body);
        match tokens.any(|it| matches!(&it.kind, Kind::Values(all) if all.iter().any(is_wide))) {
            true => Alphabet::Unicode,
            false => Alphabet::Bytes,
        }
    }

    /// Whether `definition` is the core rule `OCTET`, or a copy of it, as many RFCs have.
    pub fn is_octet(&self, definition: &Definition) -> bool {
        self.text(&definition.name).eq_ignore_ascii_case("OCTET")
            && matches!(&definition.body[..], [only] if only.kind == Kind::Values(vec![0..=0xff]))
    }

    pub fn source(&self) -> &SourceFile {
        &self.source
    }

    /// The line that `token` starts on.
    pub fn line_of(&self, token: &Token) -> Range<usize> {
        let (before, after) = self.source.text.split_at(token.range.start);
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        start..before.len() + after.find('\n').unwrap_or(after.len())
    }

    pub fn text(&self, token: &Token) -> &str {
        &self.source.text[token.range.clone()]
    }

    pub fn place(&self, token: &Token) -> Place {
        Place::File(self.source.clone(), token.range.clone())
    }

    pub fn error(&self, token: &Token, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.place(token), message)
    }
}

impl Token {
    fn starts_extension(&self) -> bool {
        self.kind == Kind::Extend && self.indent.is_some()
    }
}

impl Definition {
    /// Whether a line that starts with `name` is more of this body, rather than stray words.
    fn goes_on_at(&self, name: &Token) -> bool {
        let unfinished = |last: &Token| matches!(last.kind, Kind::Mark('/' | '(' | '['));
        name.indent > self.name.indent || self.body.last().is_none_or(unfinished)
    }

    /// The prose, if this is `name = <prose>` and nothing else.
    pub fn prose(&self) -> Option<&Token> {
        match &self.body[..] {
            [only] if only.kind == Kind::Prose && self.operator.kind == Kind::Define => Some(only),
            _ => None,
        }
    }
}
