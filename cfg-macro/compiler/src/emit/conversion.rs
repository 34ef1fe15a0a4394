//! Warns of a rule whose text its type's `FromStr` would misread.

use super::Module;
use crate::grammar::byte_set::ByteSet;
use crate::grammar::form::Form;
use crate::grammar::{Expr, RuleId};
use crate::syntax::{Diagnostic, Reading};
use std::collections::BTreeSet;

const INTEGERS: [&str; 12] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize",
];

/// Only what can hardly be meant: hexadecimal digits as an integer, and a `bool` that is always `Invalid`.
pub fn warnings(module: &Module) -> Vec<Diagnostic> {
    let reading = module.reading;
    let semantics = &reading.semantics;
    if module.declaration.attributes.allows_warnings || semantics.is_stub {
        return Vec::new();
    }
    let warning = |rule: RuleId| {
        let (name, value_type) = (
            &reading.grammar[rule].name,
            semantics.typed[&rule].value_type.to_string(),
        );
        let is_integer = INTEGERS.contains(&&*value_type);
        let bytes =
            (is_integer || value_type == "bool").then(|| bytes_of_text(reading, rule))??;
        let spells = |word: &str| word.bytes().all(|byte| bytes.contains(byte));
        let is_hexadecimal = (spells("abcdef") || spells("ABCDEF"))
            && bytes
                .iter()
                .all(|it| it.is_ascii_hexdigit() || b"xX#".contains(&it));
        let message = if is_integer && is_hexadecimal {
            format!(
                "rule `{name}` reads its text as a decimal `{value_type}`, so \"10\" is ten and \"1F\" is `Invalid`; \
                 put the digits in `@hex(…)`"
            )
        } else if !is_integer && !spells("true") && !spells("false") {
            format!(
                "rule `{name}` is always `Invalid`, since a `bool` is read only from \"true\" and \"false\"; \
                 give each alternative an action, as in `\"on\" => {{ true }}`"
            )
        } else {
            return None;
        };
        Some(Diagnostic::warning(reading.places[rule.0].clone(), message))
    };
    let rules = semantics.typed.keys().copied();
    let rules = rules.filter(|rule| !semantics.allowed.contains(rule));
    rules.filter_map(warning).collect()
}

/// The bytes that a match of the typed `rule` can have, if its value comes from its text alone.
fn bytes_of_text(reading: &Reading, rule: RuleId) -> Option<ByteSet> {
    let typed = &reading.semantics.typed;
    let mut is_text = typed[&rule]
        .alternatives
        .iter()
        .all(|it| it.action.is_none());
    let (mut bytes, mut seen, mut pending) = (ByteSet::EMPTY, BTreeSet::from([rule]), vec![rule]);
    while is_text && let Some(next) = pending.pop() {
        reading.grammar[next].body.walk(&mut |expr| match expr {
            Expr::Bytes(more) => bytes |= *more,
            Expr::Rule(used) if typed.contains_key(used) => is_text = false,
            Expr::Rule(used) if seen.insert(*used) => pending.push(*used),
            _ => is_text &= !matches!(expr.as_form(), Some(Form::Number(..))),
        });
    }
    is_text.then_some(bytes)
}
