//! Classes of characters or of bytes: `['a'..='z' | '_']`, `[^ b'\n']`.

use crate::grammar::Expr;
use crate::syntax::cursor::Cursor;
use crate::syntax::{Diagnostic, literal, unicode};
use proc_macro2::{Group, Span};
use syn::Lit;

/// A member, or one end of a range.
#[derive(Clone, Copy)]
struct Member {
    value: u32,
    is_character: bool,
    span: Span,
}

/// Reads the class in `brackets`. One character among its members makes it a class of characters.
pub fn read(brackets: &Group) -> Result<Expr, Diagnostic> {
    let mut inside = Cursor::inside(brackets);
    let negated = inside.take_marks("^");
    if inside.is_done() {
        let message = "this class is empty; any byte is `[0x00..=0xff]`";
        return Err(Diagnostic::error(brackets.span(), message));
    }
    if let Some(message) = foreign_spelling(brackets) {
        return Err(Diagnostic::error(brackets.span(), message));
    }
    let mut members = vec![range(&mut inside)?];
    while inside.take_marks("|") {
        members.push(range(&mut inside)?);
    }
    inside.finish("`|` between members, or `..=` for a range")?;

    let ends = || members.iter().flatten();
    let of_characters = ends().any(|end| end.is_character);
    if of_characters && let Some(byte) = ends().find(|end| !end.is_character && end.value > 0x7f) {
        let message = "a class cannot mix characters with bytes above 0x7F; \
                       write all as bytes (`b'a'`) or all as characters (`'\\u{e9}'`)";
        return Err(Diagnostic::error(byte.span, message));
    }
    let values = |[first, last]: &[Member; 2]| first.value..=last.value;
    let mut ranges: Vec<_> = members.iter().map(values).collect();
    if negated {
        ranges = unicode::complement(ranges, if of_characters { unicode::LAST } else { 0xff });
    }
    let class = if of_characters {
        unicode::scalars(&ranges)
    } else if ranges.is_empty() {
        Expr::NEVER
    } else {
        let bytes = ranges.into_iter().flatten().map(|value| value as u8);
        Expr::Bytes(bytes.collect())
    };
    if class == Expr::NEVER {
        let message = "this class is empty: it excludes everything";
        return Err(Diagnostic::error(brackets.span(), message));
    }
    Ok(class)
}

/// The cure for brackets that are written as in a regex or in EBNF.
fn foreign_spelling(brackets: &Group) -> Option<&'static str> {
    let tokens: Vec<String> = brackets
        .stream()
        .into_iter()
        .map(|it| it.to_string())
        .collect();
    if tokens.iter().any(|token| token == "-") {
        Some("a range is written as in Rust, with `|` between members: `['a'..='z' | '0'..='9']`")
    } else if tokens[0].starts_with('"') {
        Some(
            "`[…]` is a class of characters, as in `['a' | 'b']`; text that may be left out is `\"ab\"?`",
        )
    } else {
        None
    }
}

fn range(cursor: &mut Cursor) -> Result<[Member; 2], Diagnostic> {
    let first = member(cursor)?;
    if !cursor.take_marks("..=") {
        return Ok([first, first]);
    }
    let last = member(cursor)?;
    if first.value > last.value {
        let message = "this range is reversed: its smaller end comes first";
        return Err(Diagnostic::error(first.span, message));
    }
    Ok([first, last])
}

fn member(cursor: &mut Cursor) -> Result<Member, Diagnostic> {
    let missing = cursor.expected("a character or a byte: `'a'`, `b'a'`, `0x7e`");
    let Some(literal) = literal::take(cursor) else {
        return Err(missing);
    };
    let span = literal.span();
    let (value, is_character) = match (&literal, literal.suffix()) {
        (Lit::Int(number), _) => (literal::byte(number)?.into(), false),
        (Lit::Char(character), "") => (character.value().into(), true),
        (Lit::Byte(byte), "") => (byte.value().into(), false),
        (Lit::Char(_) | Lit::Byte(_), _) => {
            let message = "a member of a class takes no suffix; list both cases";
            return Err(Diagnostic::error(span, message));
        }
        _ => return Err(missing),
    };
    Ok(Member {
        value,
        is_character,
        span,
    })
}
