//! The values of Rust literals.

use super::Diagnostic;
use super::cursor::Cursor;
use proc_macro2::{Span, TokenTree};

/// Takes the next token if it is a literal.
pub fn take(cursor: &mut Cursor) -> Option<(litrs::Literal<String>, Span)> {
    let TokenTree::Literal(token) = cursor.peek(0)? else {
        return None;
    };
    let found = (litrs::Literal::parse(token.to_string()).ok()?, token.span());
    cursor.take();
    Some(found)
}

/// Takes a whole number. One too large for `u64` is as good as its maximum: past every limit.
pub fn number(cursor: &mut Cursor, wanted: &str) -> Result<(u64, Span), Diagnostic> {
    let missing = cursor.expected(wanted);
    match take(cursor) {
        Some((litrs::Literal::Integer(number), span)) => {
            Ok((number.value().unwrap_or(u64::MAX), span))
        }
        _ => Err(missing),
    }
}

/// The byte that a number such as `0x7e` stands for.
pub fn byte(number: &litrs::IntegerLit<String>, span: Span) -> Result<u8, Diagnostic> {
    let message = match (number.value::<u8>(), number.base(), number.suffix()) {
        (None, ..) => format!("`{number}` is no byte: the largest is 0xff"),
        // In a grammar, `0` is as likely to mean the digit as the NUL byte.
        (Some(byte), litrs::IntegerBase::Decimal, _) => {
            format!("write the byte as `{byte:#04x}`, or put digits in quotes")
        }
        (Some(byte), _, "" | "u8") => return Ok(byte),
        (.., suffix) => format!("a byte takes no suffix `{suffix}`"),
    };
    Err(Diagnostic::error(span, message))
}
