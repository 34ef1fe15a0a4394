//! Rules written in Rust tokens: `name -> body;`.

mod body;
mod class;

use super::cursor::{Cursor, unraw};
use super::declaration::allows_useless_rules;
use super::{Diagnostic, Diagnostics, REPORTED, Reading, choice, did_you_mean, validate};
use crate::grammar::{Grammar, Rule, RuleId};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use std::collections::BTreeMap;

/// Reads rules from `text`: what stands between a grammar's braces.
pub fn read(text: &str) -> Reading {
    match tokenize(text) {
        Ok(tokens) => read_tokens(tokens, Span::call_site(), None),
        Err(error) => Reading::failed(&[], error.place.clone(), error.into()),
    }
}

/// Splits Rust source into tokens.
pub fn tokenize(text: &str) -> Result<TokenStream, Diagnostic> {
    text.parse().map_err(|error: proc_macro2::LexError| {
        let message = "not Rust tokens: look for an unclosed quote or bracket, or a bad escape";
        Diagnostic::error(error.span(), message)
    })
}

/// Reads rules from `tokens`. `whole` is where to point when no one token is at fault, and
/// `start` replaces the first rule as the start rule.
pub(super) fn read_tokens(tokens: TokenStream, whole: Span, start: Option<&str>) -> Reading {
    let mut diagnostics = Diagnostics::default();
    let mut cursor = Cursor::keeping_fragments(tokens, whole);
    let mut rules: Vec<Definitions> = Vec::new();
    let mut ids = BTreeMap::new();
    // Names first, so that a body can use a rule that is defined further down.
    while !cursor.is_done() {
        let Some(found) = definition(&mut cursor, &mut diagnostics) else {
            continue;
        };
        let fresh = RuleId(rules.len());
        let id = *ids.entry(unraw(&found.name)).or_insert(fresh);
        match rules.get_mut(id.0) {
            Some(earlier) => earlier.merge(found),
            None => rules.push(found),
        }
    }
    if rules.is_empty() {
        if diagnostics.is_empty() {
            diagnostics.error(whole, "a grammar needs a rule, such as `start -> \"a\";`");
        }
        return Reading::failed(&[], whole.into(), diagnostics);
    }

    let start = start.map_or(RuleId(0), |name| {
        ids.get(name).copied().unwrap_or_else(|| {
            let hint = did_you_mean(name, ids.keys().map(String::as_str));
            diagnostics.error(whole, format!("no rule `{name}` to start from{hint}"));
            RuleId(0)
        })
    });
    let mut reader = body::Reader::new(&ids, &mut diagnostics);
    let read_rule = |rule: &mut Definitions| {
        let mut alternatives = Vec::new();
        for body in &mut rule.bodies {
            match body {
                Some(body) => alternatives.extend(reader.alternatives(body, 0)),
                None => alternatives.push(REPORTED),
            }
        }
        Rule {
            name: unraw(&rule.name),
            public: rule.public,
            body: choice(alternatives),
            ..Rule::default()
        }
    };
    let mut reading = Reading {
        grammar: Grammar {
            rules: rules.iter_mut().map(read_rule).collect(),
            start,
            ..Grammar::default()
        },
        places: rules.iter().map(|rule| rule.name.span().into()).collect(),
        diagnostics,
        files: Vec::new(),
        semantics: Default::default(),
    };
    validate::check(&mut reading);
    validate::warn_of_useless_rules(&mut reading, |rule| rules[rule.0].may_be_useless);
    reading
}

/// All that is written under one name.
struct Definitions {
    name: Ident,
    public: bool,
    may_be_useless: bool,
    /// `None` for a definition whose head is malformed.
    bodies: Vec<Option<Cursor>>,
}

impl Definitions {
    fn merge(&mut self, later: Self) {
        self.public |= later.public;
        self.may_be_useless |= later.may_be_useless;
        self.bodies.extend(later.bodies);
    }
}

/// Takes one definition, or the tokens that stand where one should.
fn definition(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Option<Definitions> {
    let may_be_useless = attributes(cursor, diagnostics);
    // A rule may itself be called `pub`.
    let public = !cursor.has_marks(1, "->") && cursor.take_word("pub").is_some();
    if public && let Some(scope) = cursor.take_group(Delimiter::Parenthesis) {
        diagnostics.error(scope.span(), "a rule is either `pub` or not");
    }
    let name = cursor.take_ident();
    let well_formed = name.is_some() && cursor.take_marks("->");
    if !well_formed {
        diagnostics.push(cursor.expected(match name {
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
    Some(Definitions {
        name: name?,
        public,
        may_be_useless,
        bodies: vec![well_formed.then_some(body)],
    })
}

fn starts_definition(cursor: &Cursor) -> bool {
    use proc_macro2::TokenTree::{Group, Ident};
    let is_head =
        |ahead| matches!(cursor.peek(ahead), Some(Ident(_))) && cursor.has_marks(ahead + 1, "->");
    let is_attribute = cursor.has_marks(0, "#")
        && matches!(cursor.peek(1), Some(Group(group)) if group.delimiter() == Delimiter::Bracket);
    is_attribute || is_head(0) || cursor.has_word(0, "pub") && is_head(1)
}

/// Takes a rule's attributes, and tells whether they allow it to be useless.
fn attributes(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> bool {
    let mut allowed = false;
    while cursor.take_marks("#") {
        let Some(attribute) = cursor.take_group(Delimiter::Bracket) else {
            diagnostics.push(cursor.expected("an attribute in `[…]` after `#`"));
            continue;
        };
        let inside = Cursor::inside(&attribute);
        if !inside.has_word(0, "doc") && !inside.has_word(0, "allow") {
            let message = "a rule takes only doc comments and `#[allow(…)]`";
            diagnostics.error(inside.span(), message);
        }
        allowed |= allows_useless_rules(&attribute);
    }
    allowed
}
