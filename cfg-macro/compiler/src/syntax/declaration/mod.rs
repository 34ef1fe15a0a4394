//! What surrounds a grammar's rules: `#[capacity(32)] pub grammar name { … }`.

mod abnf_attribute;
mod attributes;

pub use attributes::{Attributes, DEFAULT_CAPACITY, MOST_RAM};

use super::cursor::Cursor;
use super::{Diagnostic, Diagnostics, Reading, abnf, inline};
use abnf_attribute::AbnfAttribute;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::path::Path;

/// One grammar of an invocation, its rules not yet read.
pub struct Declaration {
    /// The module's name.
    pub name: Ident,
    /// The module's visibility.
    pub visibility: TokenStream,
    /// What the attributes say.
    pub attributes: Attributes,
    rules: Option<Group>,
    diagnostics: Diagnostics,
}

/// Splits the input of `cfg_grammar!` into grammars, and errors for what is no grammar.
pub fn parse(tokens: TokenStream) -> Vec<Result<Declaration, Diagnostic>> {
    let mut cursor = Cursor::new(tokens, Span::call_site());
    let mut declarations = Vec::new();
    while !cursor.is_done() {
        let declaration = Declaration::parse(&mut cursor);
        if declaration.is_err() {
            // The next grammar starts after this one's `{ … }` or `;`, if not before.
            while !starts_declaration(&cursor)
                && cursor.take_group(Delimiter::Brace).is_none()
                && !cursor.take_marks(";")
                && cursor.take().is_some()
            {}
        }
        declarations.push(declaration);
    }
    declarations
}

fn starts_declaration(cursor: &Cursor) -> bool {
    let is_head = |ahead| {
        cursor.has_word(ahead, "grammar")
            && matches!(cursor.peek(ahead + 1), Some(TokenTree::Ident(_)))
    };
    cursor.has_marks(0, "#")
        || is_head(0)
        || cursor.has_word(0, "pub") && (is_head(1) || is_head(2))
}

impl Declaration {
    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        let mut diagnostics = Diagnostics::default();
        let mut attributes = Attributes::default();
        while cursor.has_marks(0, "#") {
            let hash = cursor.take();
            let brackets = cursor.take_group(Delimiter::Bracket);
            let brackets = brackets.ok_or_else(|| cursor.expected("`[…]` after `#`"))?;
            diagnostics.report(attributes.add(hash, brackets));
        }
        diagnostics.report(attributes.check_together());
        let mut visibility = cursor.take_word("pub").into_token_stream();
        if !visibility.is_empty() {
            let scope = cursor.take_group(Delimiter::Parenthesis);
            scope.to_tokens(&mut visibility);
        }
        if cursor.take_word("grammar").is_none() {
            return Err(cursor.expected("`grammar name { … }`"));
        }
        let name = cursor.take_ident();
        let name = name.ok_or_else(|| cursor.expected("the grammar's name"))?;
        let rules = cursor.take_group(Delimiter::Brace);
        match (&rules, &attributes.abnf) {
            (Some(rules), Some(_)) => {
                let message = "a grammar with `#[abnf]` has no rules here: it ends with `;`";
                diagnostics.error(rules.span_open(), message);
            }
            (None, Some(_)) if !cursor.has_marks(0, ";") => {
                diagnostics.error(name.span(), "missing `;` after this");
            }
            (None, None) => {
                // After a misspelt `abnf`, rules are not what is missing.
                if diagnostics.is_empty() {
                    let message = "expected rules in `{ … }` after this, or `#[abnf(…)]` before it";
                    diagnostics.error(name.span(), message);
                }
                cursor.take_until(|at| at.has_marks(0, ";") || starts_declaration(at));
            }
            _ => {}
        }
        cursor.take_marks(";");
        Ok(Self {
            name,
            visibility,
            attributes,
            rules,
            diagnostics,
        })
    }

    /// Reads the rules. ABNF paths are relative to `base`, and `start` overrides the start rule.
    pub fn read(&self, base: &Path, start: Option<&str>) -> Reading {
        let whole = self.name.span();
        let mut reading = match (&self.rules, &self.attributes.abnf) {
            (_, Some(Some(AbnfAttribute { paths, options }))) => {
                let mut options = options.clone();
                options.start = start.map(Into::into).or(options.start);
                abnf::read_files(base, paths, &options)
            }
            (Some(rules), _) => {
                let skip = self.attributes.skip.as_ref();
                inline::read_tokens(rules.stream(), whole, start, skip)
            }
            _ => Reading::failed(&[], whole.into(), Diagnostics::default()),
        };
        let warns = !self.attributes.allows_warnings && self.diagnostics.is_empty();
        let of_rules = std::mem::replace(&mut reading.diagnostics, self.diagnostics.clone());
        for diagnostic in of_rules.iter().filter(|each| warns || each.is_error()) {
            reading.diagnostics.push(diagnostic.clone());
        }
        reading
    }
}
