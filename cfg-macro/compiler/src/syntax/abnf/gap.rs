//! What is wrong with a rule only if the rule is needed. RFCs hold many that nobody uses.

use super::names::Names;
use crate::syntax::{Diagnostic, Diagnostics, Place, limits};
use std::collections::BTreeSet;

/// A part of a rule that cannot be compiled as it stands, or may not mean what it seems to.
pub struct Gap<'a> {
    pub place: Place,
    pub cause: Cause<'a>,
}

pub enum Cause<'a> {
    Prose,
    Undefined(&'a str),
    OnlyExtended(&'a str),
    /// A value or a count, and the limit that it is past.
    TooLarge(String),
    /// `ALPHA* DIGIT`, with this repeat.
    RepeatAfterElement(&'a str),
    /// `1* DIGIT`, with this repeat.
    BlankAfterRepeat(&'a str),
}

/// Reports the `gaps` of the rules that are needed, and each undefined name once.
pub fn report<'a>(
    gaps: impl Iterator<Item = &'a Gap<'a>>,
    names: &Names,
    diagnostics: &mut Diagnostics,
) {
    let mut undefined = BTreeSet::new();
    for Gap { place, cause } in gaps {
        let message = match cause {
            Cause::Prose => "prose cannot be compiled, and this is needed; \
                             spell it out in ABNF, or list a file that defines the rule"
                .to_owned(),
            Cause::Undefined(name) if !undefined.insert(name.to_ascii_lowercase()) => continue,
            Cause::Undefined(name) if undefined.len() <= limits::SUGGESTIONS => {
                format!("undefined rule `{name}`{}", names.did_you_mean(name))
            }
            Cause::Undefined(name) => format!("undefined rule `{name}`"),
            Cause::OnlyExtended(name) => {
                format!("`=/` adds to rule `{name}`, which no file defines with `=`")
            }
            Cause::TooLarge(limit) => limit.clone(),
            Cause::RepeatAfterElement(repeat) => repeat_after_element(repeat),
            Cause::BlankAfterRepeat(repeat) => {
                let message = format!(
                    "`{repeat}` repeats the element after it, not the one before; \
                     leave no blank between a repeat and its element"
                );
                diagnostics.push(Diagnostic::warning(place.clone(), message));
                continue;
            }
        };
        diagnostics.error(place.clone(), message);
    }
}

pub fn repeat_after_element(repeat: &str) -> String {
    format!("in ABNF the repeat goes before its element: `{repeat}x`, not `x{repeat}`")
}
