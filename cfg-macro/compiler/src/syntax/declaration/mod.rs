//! What surrounds a grammar's rules: `#[capacity(32)] pub grammar name { … }`.

mod abnf_attribute;

use super::cursor::Cursor;
use super::{Diagnostic, Diagnostics, Reading, abnf, did_you_mean, inline, limits, literal};
use abnf_attribute::AbnfAttribute;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::path::Path;

/// The capacity of a grammar that states none.
pub const DEFAULT_CAPACITY: usize = 64;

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

/// The attributes of a grammar.
#[derive(Clone, Default)]
pub struct Attributes {
    /// Those that belong to the module.
    pub passed_through: TokenStream,
    /// Whether to emit `SpanTable`.
    pub spans: bool,
    /// Whether a doubt left for run time is an error.
    pub deterministic: bool,
    /// The bytes of working memory, if they are given instead of a capacity.
    pub ram: Option<usize>,
    /// The text after which `Frames` searches again.
    pub resync: Option<Vec<u8>>,
    capacity: Option<usize>,
    /// Holds `None` if the attribute is there but malformed.
    abnf: Option<Option<AbnfAttribute>>,
    allow_useless_rules: bool,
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
            (Some(rules), _) => inline::read_tokens(rules.stream(), whole, start),
            _ => Reading::failed(&[], whole.into(), Diagnostics::default()),
        };
        let warns = !self.attributes.allow_useless_rules && self.diagnostics.is_empty();
        let of_rules = std::mem::replace(&mut reading.diagnostics, self.diagnostics.clone());
        for diagnostic in of_rules.iter().filter(|each| warns || each.is_error()) {
            reading.diagnostics.push(diagnostic.clone());
        }
        reading
    }
}

impl Attributes {
    /// Chart columns.
    pub fn capacity(&self) -> usize {
        self.capacity.unwrap_or(DEFAULT_CAPACITY)
    }

    fn add(&mut self, hash: Option<TokenTree>, brackets: Group) -> Result<(), Diagnostic> {
        let mut inside = Cursor::inside(&brackets);
        let span = inside.span();
        let name = inside.take_ident().map(|name| name.to_string());
        let name = name.unwrap_or_default();
        let repeated = match name.as_str() {
            "capacity" => self.capacity.replace(capacity(&mut inside)?).is_some(),
            "abnf" => {
                let repeated = self.abnf.replace(None).is_some();
                self.abnf = Some(Some(abnf_attribute::parse(&mut inside)?));
                repeated
            }
            "spans" => std::mem::replace(&mut self.spans, true),
            _ => {
                // Left to rustc, a misspelt attribute of ours would take the module with it.
                let hint = did_you_mean(&name, ["capacity", "spans", "abnf"]);
                if !hint.is_empty() {
                    let message = format!("unknown attribute `{name}`{hint}");
                    return Err(Diagnostic::error(span, message));
                }
                self.allow_useless_rules |= allows_useless_rules(&brackets);
                hash.to_tokens(&mut self.passed_through);
                brackets.to_tokens(&mut self.passed_through);
                return Ok(());
            }
        };
        if repeated {
            return Err(Diagnostic::error(span, format!("`{name}` is given twice")));
        }
        inside.finish("the end of the attribute")
    }
}

fn capacity(cursor: &mut Cursor) -> Result<usize, Diagnostic> {
    const FORM: &str = "a literal number in parentheses: `#[capacity(64)]`";
    let arguments = cursor.take_group(Delimiter::Parenthesis);
    let mut inside = Cursor::inside(&arguments.ok_or_else(|| cursor.expected(FORM))?);
    let (number, span) = literal::number(&mut inside, FORM)?;
    inside.finish(FORM)?;
    limits::capacity(number).map_err(|message| Diagnostic::error(span, message))
}

/// Whether the attribute in `brackets` is an `allow` of a lint that covers useless rules.
pub(super) fn allows_useless_rules(brackets: &Group) -> bool {
    const LINTS: [&str; 4] = ["dead_code", "unused", "deprecated", "warnings"];
    let mut inside = Cursor::inside(brackets);
    let lints = inside
        .take_word("allow")
        .and_then(|_| inside.take_group(Delimiter::Parenthesis));
    lints.is_some_and(|lints| {
        let mut lints = Cursor::inside(&lints);
        lints.take_until(|at| LINTS.iter().any(|lint| at.has_word(0, lint)));
        !lints.is_done()
    })
}
