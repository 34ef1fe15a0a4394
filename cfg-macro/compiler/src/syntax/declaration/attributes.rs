//! The attributes before a grammar.

use super::abnf_attribute::{self, AbnfAttribute};
use crate::syntax::cursor::Cursor;
use crate::syntax::{Diagnostic, did_you_mean, inline, limits, literal};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::mem::replace;
use syn::Lit;

/// The capacity of a grammar that states none.
pub const DEFAULT_CAPACITY: usize = 64;

/// The most that `#[ram]` may give, or a chart take. No board has this much, and rustc takes long to
/// find that out.
pub const MOST_RAM: usize = 1 << 28;

/// The attributes of a grammar.
#[derive(Clone, Default)]
pub struct Attributes {
    /// Those that belong to the module.
    pub passed_through: TokenStream,
    /// Whether to emit `SpanTable`.
    pub spans: bool,
    /// Whether `check` gets the fastest table rather than the smallest.
    pub fast: bool,
    /// Whether a doubt left for run time is an error.
    pub deterministic: bool,
    /// The bytes of working memory, if they are given instead of a capacity.
    pub ram: Option<usize>,
    /// The text after which `Frames` searches again.
    pub resync: Option<Vec<u8>>,
    capacity: Option<usize>,
    /// Holds `None` if the attribute is there but malformed.
    pub(super) abnf: Option<Option<AbnfAttribute>>,
    /// Whether an `#[allow]` covers the grammar's warnings.
    pub allows_warnings: bool,
    /// The name in `#[skip]`.
    pub(super) skip: Option<Ident>,
}

impl Attributes {
    /// Chart columns.
    pub fn capacity(&self) -> usize {
        self.capacity.unwrap_or(DEFAULT_CAPACITY)
    }

    pub(super) fn add(
        &mut self,
        hash: Option<TokenTree>,
        brackets: Group,
    ) -> Result<(), Diagnostic> {
        let mut inside = Cursor::inside(&brackets);
        let span = inside.span();
        // A path such as `ram::section` names another crate's attribute.
        let name = inside.take_ident().filter(|_| !inside.has_marks(0, "::"));
        let name = name.map(|name| name.to_string()).unwrap_or_default();
        let repeated = match name.as_str() {
            "capacity" => self.capacity.replace(capacity(&mut inside)?).is_some(),
            "ram" => self.ram.replace(ram(&mut inside)?).is_some(),
            "skip" => self.skip.replace(skip(&mut inside)?).is_some(),
            "resync" => self.resync.replace(resync(&mut inside)?).is_some(),
            "abnf" => {
                let repeated = self.abnf.replace(None).is_some();
                self.abnf = Some(Some(abnf_attribute::parse(&mut inside)?));
                repeated
            }
            "spans" => replace(&mut self.spans, true),
            "fast" => replace(&mut self.fast, true),
            "deterministic" => replace(&mut self.deterministic, true),
            _ => {
                // Left to rustc, a misspelt attribute of ours would take the module with it. `ram`
                // and `skip` are so short that a near name, such as `iram`, may well be meant.
                let known = ["capacity", "spans", "abnf", "deterministic", "resync"];
                let hint = did_you_mean(&name, known);
                if !hint.is_empty() {
                    let message = format!("unknown attribute `{name}`{hint}");
                    return Err(Diagnostic::error(span, message));
                }
                self.allows_warnings |= inline::allows_warnings(&brackets);
                hash.to_tokens(&mut self.passed_through);
                brackets.to_tokens(&mut self.passed_through);
                return Ok(());
            }
        };
        if repeated {
            return Err(Diagnostic::error(span, format!("`{name}` is given twice")));
        }
        if matches!(name.as_str(), "capacity" | "ram") && self.capacity.and(self.ram).is_some() {
            self.ram = None;
            let message = "`ram` stands instead of `capacity`; give one of them";
            return Err(Diagnostic::error(span, message));
        }
        inside.finish("the end of the attribute")
    }

    /// Fails if the attributes contradict each other.
    pub(super) fn check_together(&self) -> Result<(), Diagnostic> {
        match (&self.skip, &self.abnf) {
            (Some(skip), Some(_)) => {
                let message = "`skip` is for inline rules; ABNF spells its blanks out";
                Err(Diagnostic::error(skip.span(), message))
            }
            _ => Ok(()),
        }
    }
}

/// Takes parentheses that hold just what `read` takes. `form` says what that is.
fn argument<T>(
    cursor: &mut Cursor,
    form: &str,
    read: impl FnOnce(&mut Cursor) -> Option<T>,
) -> Result<(T, Span), Diagnostic> {
    let arguments = cursor.take_group(Delimiter::Parenthesis);
    let mut inside = Cursor::inside(&arguments.ok_or_else(|| cursor.expected(form))?);
    let (span, missing) = (inside.span(), inside.expected(form));
    let value = read(&mut inside).ok_or(missing)?;
    inside.finish(form)?;
    Ok((value, span))
}

fn number(cursor: &mut Cursor, example: &str) -> Result<(u64, Span), Diagnostic> {
    let form = format!("a literal number in parentheses: `#[{example}]`");
    argument(cursor, &form, |inside| {
        Some(literal::number(inside, &form).ok()?.0)
    })
}

fn capacity(cursor: &mut Cursor) -> Result<usize, Diagnostic> {
    let (number, span) = number(cursor, "capacity(64)")?;
    limits::capacity(number).map_err(|message| Diagnostic::error(span, message))
}

fn ram(cursor: &mut Cursor) -> Result<usize, Diagnostic> {
    let (number, span) = number(cursor, "ram(1024)")?;
    match usize::try_from(number) {
        Ok(bytes @ 1..=MOST_RAM) => Ok(bytes),
        _ => {
            let message = format!("`ram` must be from 1 to {MOST_RAM} bytes");
            Err(Diagnostic::error(span, message))
        }
    }
}

fn skip(cursor: &mut Cursor) -> Result<Ident, Diagnostic> {
    const FORM: &str = "a rule's name in parentheses: `#[skip(blank)]`";
    Ok(argument(cursor, FORM, Cursor::take_ident)?.0)
}

fn resync(cursor: &mut Cursor) -> Result<Vec<u8>, Diagnostic> {
    const FORM: &str = "text that is not empty, in parentheses: `#[resync(\"\\n\")]`";
    let read = |inside: &mut Cursor| {
        let text = match literal::take(inside)? {
            Lit::Int(number) => vec![literal::byte(&number).ok()?],
            suffixed if !suffixed.suffix().is_empty() => return None,
            Lit::Str(text) => text.value().into_bytes(),
            Lit::Char(character) => character.value().to_string().into_bytes(),
            Lit::ByteStr(bytes) => bytes.value(),
            Lit::Byte(byte) => vec![byte.value()],
            _ => return None,
        };
        (!text.is_empty()).then_some(text)
    };
    Ok(argument(cursor, FORM, read)?.0)
}
