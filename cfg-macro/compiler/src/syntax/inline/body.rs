//! A rule's body: choices of sequences of repeated items.

use super::class;
use crate::grammar::{Expr, RuleId};
use crate::syntax::cursor::{Cursor, unraw};
use crate::syntax::{
    Diagnostic, Diagnostics, REPORTED, choice, did_you_mean, limits, literal, sequence, unicode,
};
use proc_macro2::{Delimiter, Group, Ident, TokenTree};
use std::collections::BTreeMap;
use syn::Lit;

/// The fewest and the most rounds of a repetition.
type Rounds = (u32, Option<u32>);

/// Reads bodies, going on after each mistake so that one build reports them all.
pub struct Reader<'a> {
    ids: &'a BTreeMap<String, RuleId>,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Reader<'a> {
    pub fn new(ids: &'a BTreeMap<String, RuleId>, diagnostics: &'a mut Diagnostics) -> Self {
        Self { ids, diagnostics }
    }

    /// Reads all of `cursor`, which is inside `depth` groups.
    pub fn alternatives(&mut self, cursor: &mut Cursor, depth: usize) -> Vec<Expr> {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = Vec::new();
            while !cursor.is_done() && !cursor.has_marks(0, "|") {
                let item = self.item(cursor, depth);
                let item = self.diagnostics.report(item).unwrap_or(REPORTED);
                parts.push(self.repeated(item, cursor));
            }
            if parts.is_empty() {
                let wanted = "something to match before this; the empty string is `\"\"`";
                self.diagnostics.push(cursor.expected(wanted));
            }
            alternatives.push(sequence(parts));
            if !cursor.take_marks("|") {
                return alternatives;
            }
        }
    }

    /// Takes at least one token, even if it fails.
    fn item(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Expr, Diagnostic> {
        if let Some(literal) = literal::take(cursor) {
            if cursor.take_marks("..") {
                cursor.take_marks("=");
                literal::take(cursor);
                let message = "a range goes in a class: `['a'..='z']`";
                return Err(Diagnostic::error(literal.span(), message));
            }
            return terminal(&literal);
        }
        let span = cursor.span();
        let message = match cursor.take() {
            Some(TokenTree::Ident(name)) => return self.reference(&name),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Bracket => return class::read(&group),
                Delimiter::Parenthesis | Delimiter::None => return self.group(&group, depth),
                Delimiter::Brace => "a count goes after what it repeats: `x{3}`".to_owned(),
            },
            Some(TokenTree::Punct(mark)) => {
                // The rest of an operator such as `=>` is the same mistake.
                cursor.take_until(|at| {
                    at.has_marks(0, "|") || !matches!(at.peek(0), Some(TokenTree::Punct(_)))
                });
                misplaced(mark.as_char())
            }
            _ => "this literal is malformed".to_owned(),
        };
        Err(Diagnostic::error(span, message))
    }

    fn reference(&self, name: &Ident) -> Result<Expr, Diagnostic> {
        let text = unraw(name);
        if let Some(&rule) = self.ids.get(&text) {
            return Ok(Expr::Rule(rule));
        }
        let mut message = format!("undefined rule `{text}`");
        if self.diagnostics.len() < limits::SUGGESTIONS {
            message += &did_you_mean(&text, self.ids.keys().map(String::as_str));
        }
        Err(Diagnostic::error(name.span(), message))
    }

    fn group(&mut self, group: &Group, depth: usize) -> Result<Expr, Diagnostic> {
        if depth == limits::GROUP_DEPTH {
            return Err(Diagnostic::error(group.span_open(), limits::too_deep()));
        }
        let mut inside = Cursor::keeping_fragments(group.stream(), group.span_close());
        Ok(choice(self.alternatives(&mut inside, depth + 1)))
    }

    fn repeated(&mut self, mut item: Expr, cursor: &mut Cursor) -> Expr {
        let mut stacked = 0;
        while let Some(rounds) = repetition(cursor) {
            if stacked < limits::STACKED_REPETITIONS {
                let (min, max) = self.diagnostics.report(rounds).unwrap_or((0, None));
                item = item.repeat(min, max);
            } else if stacked == limits::STACKED_REPETITIONS {
                let message = format!("one item takes at most {stacked} repetition operators");
                self.diagnostics.error(cursor.previous_span(), message);
            }
            stacked += 1;
        }
        item
    }
}

fn misplaced(mark: char) -> String {
    match mark {
        '?' | '*' | '+' => {
            format!("`{mark}` goes after what it repeats; the character is '{mark}'")
        }
        '/' => "alternatives are separated by `|`; the character is '/'".to_owned(),
        '.' => "any byte is `[0x00..=0xff]`; the character is '.'".to_owned(),
        '~' => "parts follow each other with nothing between; the character is '~'".to_owned(),
        '!' | '&' => format!(
            "there is no lookahead, but `[^ …]` excludes characters; the character is '{mark}'"
        ),
        '\'' => "text of several characters goes in double quotes".to_owned(),
        _ => format!("unexpected `{mark}`; to match it, write '{mark}'"),
    }
}

fn terminal(literal: &Lit) -> Result<Expr, Diagnostic> {
    let span = literal.span();
    let bytes = match literal {
        Lit::Str(text) => text.value().into_bytes(),
        Lit::Char(character) => character.value().to_string().into_bytes(),
        Lit::ByteStr(bytes) => bytes.value(),
        Lit::Byte(byte) => vec![byte.value()],
        Lit::Int(number) => {
            return Ok(unicode::text(&[literal::byte(number)?], false));
        }
        _ => {
            let message = "expected text, a character or a byte: `\"ab\"`, `'a'`, `0x7e`";
            return Err(Diagnostic::error(span, message));
        }
    };
    match literal.suffix() {
        suffix @ ("" | "i") => Ok(unicode::text(&bytes, suffix == "i")),
        suffix => Err(Diagnostic::error(
            span,
            format!("unknown suffix `{suffix}`: `i` ignores case, and a rule needs a space first"),
        )),
    }
}

fn repetition(cursor: &mut Cursor) -> Option<Result<Rounds, Diagnostic>> {
    for (mark, rounds) in [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))] {
        if cursor.take_marks(mark) {
            return Some(Ok(rounds));
        }
    }
    Some(counts(&cursor.take_group(Delimiter::Brace)?))
}

fn counts(braces: &Group) -> Result<Rounds, Diagnostic> {
    const FORMS: &str = "a count such as `{3}`, `{1,5}` or `{2,}`";
    let count = |inside: &mut Cursor| {
        let (count, span) = literal::number(inside, FORMS)?;
        limits::count(count).map_err(|message| Diagnostic::error(span, message))
    };
    let mut inside = Cursor::inside(braces);
    let min = count(&mut inside)?;
    let max = match (inside.take_marks(","), inside.is_done()) {
        (false, _) => Some(min),
        (true, true) => None,
        (true, false) => Some(count(&mut inside)?),
    };
    inside.finish(FORMS)?;
    match max {
        Some(max) if max < min => Err(Diagnostic::error(
            braces.span(),
            format!("the smaller count comes first: `{{{max},{min}}}`"),
        )),
        _ => Ok((min, max)),
    }
}
