//! Names the variants of a grammar's `Rule` enum.

use crate::grammar::RuleId;
use crate::syntax::{Reading, limits};
use proc_macro2::Ident;
use std::collections::BTreeMap;

/// Each shown rule with its variant. A rule that can have none is reported and left out.
pub fn name(reading: &mut Reading) -> Vec<(RuleId, Ident)> {
    let mut owners: BTreeMap<String, &str> = BTreeMap::new();
    let mut variants = Vec::new();
    let shown = reading.grammar.shown();
    for rule in shown.into_iter().take(limits::SHOWN_RULES) {
        let name = &reading.grammar[rule].name;
        let variant = upper_camel_case(name);
        let message = if let Some(owner) = owners.get(&variant) {
            format!("rules `{owner}` and `{name}` would both be `Rule::{variant}`; rename one")
        } else if let Ok(ident) = syn::parse_str::<Ident>(&variant) {
            variants.push((rule, ident));
            owners.insert(variant, name);
            continue;
        } else {
            format!("rule `{name}` shows in `Rule`, so its first word must start with a letter")
        };
        let place = reading.places[rule.0].clone();
        reading.diagnostics.error(place, message);
    }
    variants
}

fn upper_camel_case(name: &str) -> String {
    let mut variant = String::new();
    for word in name.split(['_', '-']) {
        let mut letters = word.chars();
        variant.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        if word.contains(char::is_lowercase) {
            variant.extend(letters);
        } else {
            variant.extend(letters.flat_map(char::to_lowercase));
        }
    }
    // The one capitalised keyword, which cannot be written raw, and the enum's constant.
    if variant == "Self" || variant == "ALL" {
        variant.push('_');
    }
    variant
}

#[cfg(test)]
mod tests {
    #[test]
    fn spells_names_as_rust_spells_variants() {
        for (name, variant) in [
            ("dec-octet", "DecOctet"),
            ("URI-reference", "UriReference"),
            ("IPv4address", "IPv4address"),
            ("_key_value", "KeyValue"),
            ("keyValue", "KeyValue"),
            ("état", "État"),
            ("self", "Self_"),
            ("a-l-l", "ALL_"),
        ] {
            assert_eq!(super::upper_camel_case(name), variant);
        }
    }
}
