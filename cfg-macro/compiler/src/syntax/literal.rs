//! The values of Rust literals.

use super::Diagnostic;
use super::cursor::Cursor;
use proc_macro2::{Span, TokenTree};
use syn::{Lit, LitInt};

/// Takes the next token if it is a literal.
pub fn take(cursor: &mut Cursor) -> Option<Lit> {
    let TokenTree::Literal(token) = cursor.peek(0)? else {
        return None;
    };
    let literal = Lit::new(token.clone());
    cursor.take();
    Some(literal)
}

/// Takes a whole number. One too large for `u64` is as good as its maximum: past every limit.
pub fn number(cursor: &mut Cursor, wanted: &str) -> Result<(u64, Span), Diagnostic> {
    let missing = cursor.expected(wanted);
    match take(cursor) {
        Some(Lit::Int(number)) if !is_negative(&number) => {
            Ok((number.base10_parse().unwrap_or(u64::MAX), number.span()))
        }
        _ => Err(missing),
    }
}

/// Only another macro can put the sign inside the token.
fn is_negative(number: &LitInt) -> bool {
    number.base10_digits().starts_with('-')
}

/// The byte that a number such as `0x7e` stands for.
pub fn byte(number: &LitInt) -> Result<u8, Diagnostic> {
    let is_decimal = !matches!(number.to_string().get(..2), Some("0x" | "0o" | "0b"));
    let message = match (number.base10_parse::<u8>(), number.suffix()) {
        (Err(_), _) => format!("`{number}` is no byte: the largest is 0xff"),
        // In a grammar, `0` is as likely to mean the digit as the NUL byte.
        (Ok(byte), _) if is_decimal => {
            format!("write the byte as `{byte:#04x}`, or put digits in quotes")
        }
        (Ok(byte), "" | "u8") => return Ok(byte),
        (_, suffix) => format!("a byte takes no suffix `{suffix}`"),
    };
    Err(Diagnostic::error(number.span(), message))
}
