//! Splits a file into definitions: `name = …` and `name =/ …`.

use super::lexer::{self, Kind, Token};
use crate::syntax::{Diagnostic, Diagnostics, Place, SourceFile};
use proc_macro2::Span;
use std::rc::Rc;

/// One file's definitions.
pub struct File {
    source: Rc<SourceFile>,
    pub definitions: Vec<Definition>,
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
        Self::split(source, &mut Diagnostics::default())
    }

    /// A definition starts where a line starts with a name and `=`, however far it is indented.
    pub fn split(source: SourceFile, diagnostics: &mut Diagnostics) -> Self {
        let mut tokens = lexer::tokens(&source.text).into_iter().peekable();
        let mut file = Self {
            source: Rc::new(source),
            definitions: Vec::new(),
        };
        if tokens.peek().is_none() {
            let start = Place::File(file.source.clone(), 0..0);
            diagnostics.error(start, "this file holds no rule");
        }
        let mut skipping = false;
        while let Some(token) = tokens.next() {
            let may_start = token.kind == Kind::Name && token.indent.is_some();
            let defines = |next: &Token| matches!(next.kind, Kind::Define | Kind::Extend);
            if may_start && let Some(operator) = tokens.next_if(defines) {
                skipping = false;
                file.definitions.push(Definition {
                    name: token,
                    operator,
                    body: Vec::new(),
                });
                continue;
            }
            match file.definitions.last_mut() {
                _ if skipping => {}
                Some(open) if !may_start || open.goes_on_at(&token) => open.body.push(token),
                _ => {
                    skipping = true;
                    diagnostics.push(file.stray(&token, tokens.peek()));
                }
            }
        }
        file
    }

    fn stray(&self, token: &Token, next: Option<&Token>) -> Diagnostic {
        let same_line = next.filter(|next| next.indent.is_none());
        for token in std::iter::once(token).chain(same_line) {
            if let Kind::Invalid(cause) = &token.kind {
                return self.error(token, cause);
            }
        }
        let message = "expected a rule, `name = …`; \
                       a comment starts with `;`, and a rule's further lines are indented";
        self.error(token, message)
    }

    /// Whether some value is above 0xFF.
    pub fn goes_beyond_bytes(&self) -> bool {
        let mut tokens = self.definitions.iter().flat_map(|each| &each.body);
        tokens.any(|token| match &token.kind {
            Kind::Values(ranges) => ranges.iter().any(|range| *range.end() > 0xff),
            _ => false,
        })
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
