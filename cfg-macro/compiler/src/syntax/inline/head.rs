//! What stands before a rule's body: attributes, `pub`, its name and its type.

use crate::syntax::cursor::Cursor;
use crate::syntax::{Diagnostics, did_you_mean, literal};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::Lit;

/// One `name -> body;`, its body not yet read.
pub struct Definition {
    pub name: Ident,
    pub public: bool,
    pub attributes: RuleAttributes,
    pub value_type: Option<TokenStream>,
    /// `None` if the head is malformed.
    pub body: Option<Cursor>,
}

/// The attributes of one definition.
#[derive(Default)]
pub struct RuleAttributes {
    pub allows_warnings: bool,
    pub token: bool,
    /// Where `#[word]` is written.
    pub word: Option<Span>,
    /// The lines of the doc comment.
    pub doc: Vec<String>,
}

/// Takes one definition, or the tokens that stand where one should.
pub fn definition(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Option<Definition> {
    let attributes = attributes(cursor, diagnostics);
    // A rule may itself be called `pub`.
    let is_name = cursor.has_marks(1, "->") || cursor.has_marks(1, ":");
    let public = !is_name && cursor.take_word("pub").is_some();
    if public && let Some(scope) = cursor.take_group(Delimiter::Parenthesis) {
        diagnostics.error(scope.span(), "a rule is either `pub` or not");
    }
    let name = cursor.take_ident();
    let has_type = name.is_some() && !cursor.has_marks(0, "::=") && cursor.take_marks(":");
    let value_type = has_type.then(|| value_type(cursor)).flatten();
    let well_formed = name.is_some() && has_type == value_type.is_some() && cursor.take_marks("->");
    if !well_formed {
        diagnostics.push(cursor.expected(match name {
            Some(_) if has_type => "a type and then `->`: `name: u8 -> …;`",
            Some(_) => "`->` after the rule's name",
            None => "a rule: `name -> …;`",
        }));
    }
    let body = cursor.take_until(|at| at.has_marks(0, ";") || starts_definition(at));
    if !cursor.take_marks(";")
        && well_formed
        && let Some(name) = &name
    {
        let message = format!("missing `;` after this, at the end of rule `{name}`");
        diagnostics.error(cursor.previous_span(), message);
    }
    Some(Definition {
        name: name?,
        public,
        attributes,
        value_type,
        body: well_formed.then_some(body),
    })
}

/// Takes the type that comes next, if a `->` follows it.
fn value_type(cursor: &mut Cursor) -> Option<TokenStream> {
    let length = type_length(cursor, 0)?;
    Some((0..length).filter_map(|_| cursor.take()).collect())
}

/// The number of tokens from `first` up to the `->` of a head, if they can be a type.
fn type_length(cursor: &Cursor, first: usize) -> Option<usize> {
    const LONGEST: usize = 256;
    const PREFIXES: [&str; 8] = [
        "dyn", "mut", "const", "impl", "as", "unsafe", "extern", "for",
    ];
    let is_any = |at: usize, words: &[&str]| words.iter().any(|word| cursor.has_word(at, word));
    let mut length = None;
    let mut at = first;
    // Two words in a row are no type, but the end of one rule and the name of the next.
    let mut takes_word = true;
    while at < first + LONGEST {
        if cursor.has_marks(at, "->") {
            length = Some(at - first).filter(|&length| length > 0);
            // In `fn(u8) -> u8 -> …` the first arrow is the type's own.
            if at < first + 2 || !is_any(at - 2, &["fn", "Fn", "FnMut", "FnOnce"]) {
                break;
            }
            (at, takes_word) = (at + 2, true);
            continue;
        }
        (at, takes_word) = match cursor.peek(at) {
            Some(TokenTree::Punct(_)) if cursor.has_marks(at, "::") => (at + 2, true),
            Some(TokenTree::Punct(mark)) => match mark.as_char() {
                '\'' => (at + 2, true),
                '&' | '<' | '>' | ',' | '!' | '-' | '+' | '=' => (at + 1, true),
                '*' if takes_word => (at + 1, true),
                _ => break,
            },
            Some(TokenTree::Ident(_)) if takes_word || is_any(at, &["as"]) => {
                (at + 1, is_any(at, &PREFIXES))
            }
            Some(TokenTree::Literal(_)) if takes_word => (at + 1, is_any(at - 1, &["extern"])),
            Some(TokenTree::Group(_)) => (at + 1, false),
            _ => break,
        };
    }
    length
}

fn starts_definition(cursor: &Cursor) -> bool {
    let is_head = |ahead| {
        matches!(cursor.peek(ahead), Some(TokenTree::Ident(_)))
            && (cursor.has_marks(ahead + 1, "->")
                || cursor.has_marks(ahead + 1, ":") && type_length(cursor, ahead + 2).is_some())
    };
    let is_attribute = attribute_ahead(cursor).is_some_and(|it| !is_right(it));
    is_attribute || is_head(0) || cursor.has_word(0, "pub") && is_head(1)
}

fn attribute_ahead(cursor: &Cursor) -> Option<&Group> {
    match cursor.peek(1) {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => {
            cursor.has_marks(0, "#").then_some(group)
        }
        _ => None,
    }
}

fn is_right(brackets: &Group) -> bool {
    let inside = Cursor::inside(brackets);
    inside.has_word(0, "right") && inside.peek(1).is_none()
}

/// Takes `#[right]` if it comes next.
pub fn take_right(cursor: &mut Cursor) -> bool {
    attribute_ahead(cursor).is_some_and(is_right)
        && cursor.take_marks("#")
        && cursor.take().is_some()
}

fn attributes(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> RuleAttributes {
    let mut found = RuleAttributes::default();
    while cursor.take_marks("#") {
        let Some(attribute) = cursor.take_group(Delimiter::Bracket) else {
            diagnostics.push(cursor.expected("an attribute in `[…]` after `#`"));
            continue;
        };
        let mut inside = Cursor::inside(&attribute);
        let span = inside.span();
        let name = inside.take_ident().map(|name| name.to_string());
        match name.as_deref().unwrap_or_default() {
            "doc" => {
                inside.take_marks("=");
                if let Some(Lit::Str(text)) = literal::take(&mut inside) {
                    let text = text.value();
                    let lines = text.split('\n').map(|line| line.trim().to_owned());
                    found.doc.extend(lines);
                }
            }
            "allow" => found.allows_warnings |= allows_warnings(&attribute),
            name @ ("token" | "word") => {
                found.token = true;
                found.word = found.word.or((name == "word").then_some(span));
                diagnostics.report(inside.finish("the end of the attribute"));
            }
            "right" => {
                let message = "`#[right]` goes before an alternative: `> #[right] e \"^\" e`";
                diagnostics.error(span, message);
            }
            other => {
                let hint = did_you_mean(other, ["token", "word"]);
                let takes = "doc comments, `#[token]`, `#[word]` and `#[allow(…)]`";
                diagnostics.error(span, format!("a rule takes only {takes}{hint}"));
            }
        }
    }
    found
}

/// Whether the attribute in `brackets` is an `allow` of a lint that covers a grammar's warnings.
pub fn allows_warnings(brackets: &Group) -> bool {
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
