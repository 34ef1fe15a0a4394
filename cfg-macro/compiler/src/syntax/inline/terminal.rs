//! Text, characters and bytes.

use crate::grammar::Expr;
use crate::grammar::form::{Form, Literal};
use crate::syntax::{Diagnostic, literal, unicode};
use syn::Lit;

/// The expression for `token`.
pub fn read(token: &Lit) -> Result<Expr, Diagnostic> {
    let span = token.span();
    let (text, suffix) = match token {
        Lit::Str(text) => (text.value().into_bytes(), text.suffix()),
        Lit::Char(one) => (one.value().to_string().into_bytes(), one.suffix()),
        Lit::ByteStr(bytes) => (bytes.value(), bytes.suffix()),
        Lit::Byte(byte) => (vec![byte.value()], byte.suffix()),
        Lit::Int(number) => (vec![literal::byte(number)?], ""),
        _ => {
            let message = "expected text, a character or a byte: `\"ab\"`, `'a'`, `0x7e`";
            return Err(Diagnostic::error(span, message));
        }
    };
    if !matches!(suffix, "" | "i") {
        let message =
            format!("unknown suffix `{suffix}`: `i` ignores case, and a rule needs a space first");
        return Err(Diagnostic::error(span, message));
    }
    let ignore_case = suffix == "i";
    let plain = unicode::text(&text, ignore_case);
    Ok(Form::Literal(Literal { text, ignore_case }, plain).into())
}

/// The warning for a `token` that asks to ignore the case of a letter outside ASCII.
pub fn case_warning(token: &Lit) -> Option<Diagnostic> {
    let text = match token {
        Lit::Str(text) if text.suffix() == "i" => text.value(),
        Lit::Char(one) if one.suffix() == "i" => one.value().to_string(),
        _ => return None,
    };
    let (letter, other) = text
        .chars()
        .filter(|it| !it.is_ascii())
        .find_map(|letter| {
            let cases = [
                letter.to_uppercase().to_string(),
                letter.to_lowercase().to_string(),
            ];
            let is_other = |case: &String| case.chars().count() == 1 && !case.starts_with(letter);
            Some((letter, cases.into_iter().find(is_other)?))
        })?;
    let message = format!(
        "only ASCII letters change case, so this does not match `{other}`; \
         for both, write `['{letter}' | '{other}']`"
    );
    Some(Diagnostic::warning(token.span(), message))
}
