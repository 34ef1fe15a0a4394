//! Rules written in Rust tokens: `name -> body;`.

mod body;
mod class;
mod class_rules;
mod head;
mod item;
mod reader;
mod repetition;
mod spacing;
mod terminal;

pub(super) use head::allows_warnings;

use super::cursor::{Cursor, unraw};
use super::semantics::{Alternative, Semantics, Typed};
use super::{Diagnostic, Diagnostics, REPORTED, Reading, did_you_mean, validate};
use crate::grammar::{Grammar, Rule, RuleId, analysis};
use crate::graph;
use body::Body;
use head::Definition;
use proc_macro2::{Ident, Span, TokenStream};
use reader::Reader;
use std::collections::BTreeMap;

/// Reads rules from `text`: what stands between a grammar's braces.
pub fn read(text: &str) -> Reading {
    read_text(text, None)
}

/// The same, for a grammar under `#[skip]` of the rule called `skip`.
pub fn read_skipping(text: &str, skip: &str) -> Reading {
    read_text(text, Some(&Ident::new(skip, Span::call_site())))
}

fn read_text(text: &str, skip: Option<&Ident>) -> Reading {
    match tokenize(text) {
        Ok(tokens) => read_tokens(tokens, Span::call_site(), None, skip),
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
pub(super) fn read_tokens(
    tokens: TokenStream,
    whole: Span,
    start: Option<&str>,
    skip: Option<&Ident>,
) -> Reading {
    let mut diagnostics = Diagnostics::default();
    let mut cursor = Cursor::keeping_fragments(tokens, whole);
    let mut rules: Vec<Vec<Definition>> = Vec::new();
    let mut ids = BTreeMap::new();
    // Names first, so that a body can use a rule that is defined further down.
    while !cursor.is_done() {
        if let Some(found) = head::definition(&mut cursor, &mut diagnostics) {
            let id = *ids.entry(unraw(&found.name)).or_insert(RuleId(rules.len()));
            rules.resize_with(ids.len(), Vec::new);
            rules[id.0].push(found);
        }
    }
    if rules.is_empty() {
        if diagnostics.is_empty() {
            diagnostics.error(whole, "a grammar needs a rule, such as `start -> \"a\";`");
        }
        return Reading::failed(&[], whole.into(), diagnostics);
    }
    let mut named = |name: &str, span: Span, purpose: &str| {
        let rule = ids.get(name).copied();
        if rule.is_none() {
            let hint = did_you_mean(name, ids.keys().map(String::as_str));
            diagnostics.error(span, format!("no rule `{name}` to {purpose}{hint}"));
        }
        rule
    };
    let start = start.and_then(|name| named(name, whole, "start from"));
    let skip = skip.and_then(|name| named(&unraw(name), name.span(), "skip"));
    let word = word(&rules, &mut diagnostics);

    let classes;
    let mut reader = Reader::new(&ids, skip.is_some());
    let (mut grammar, mut semantics) = read_rules(&rules, &mut reader);
    // A counted field holds the class of the rule that it names, which may be defined after it.
    if reader.number_count > 0 {
        classes = class_rules::of_rules(&grammar);
        reader = Reader::new(&ids, skip.is_some());
        reader.classes = Some(&classes);
        (grammar, semantics) = read_rules(&rules, &mut reader);
    }
    (grammar.start, grammar.skip, grammar.word) = (start.unwrap_or_default(), skip, word);
    for diagnostic in reader.diagnostics.iter() {
        diagnostics.push(diagnostic.clone());
    }
    if let Some(skip) = skip {
        grammar.rules[skip.0].token = true;
        for warning in spacing::warnings(&grammar, &reader.repeated) {
            diagnostics.push(warning);
        }
    }
    let is_used = used_rules(&grammar, &reader.counted_rules);
    let mut reading = Reading {
        grammar,
        places: rules.iter().map(|it| it[0].name.span().into()).collect(),
        diagnostics,
        files: Vec::new(),
        semantics,
    };
    validate::check(&mut reading);
    validate::warn_of_useless_rules(&mut reading, |rule| {
        is_quiet(&rules[rule.0]) || is_used.get(rule.0) == Some(&true)
    });
    reading
}

fn is_quiet(definitions: &[Definition]) -> bool {
    definitions.iter().any(|it| it.attributes.allows_warnings)
}

/// The rule marked `#[word]`.
fn word(rules: &[Vec<Definition>], diagnostics: &mut Diagnostics) -> Option<RuleId> {
    let mut marked = rules.iter().enumerate().filter_map(|(rule, definitions)| {
        Some((rule, definitions.iter().find_map(|it| it.attributes.word)?))
    });
    let (first, _) = marked.next()?;
    for (_, span) in marked {
        let name = &rules[first][0].name;
        let message = format!("only one rule can be `#[word]`, and `{name}` is; use `#[token]`");
        diagnostics.error(span, message);
    }
    Some(RuleId(first))
}

/// For each rule, whether it derives something and is used, counting the uses that are no mention
/// in a body. Empty if there are none of those.
fn used_rules(grammar: &Grammar, counted_rules: &[(RuleId, RuleId)]) -> Vec<bool> {
    if grammar.skip.or(grammar.word).is_none() && counted_rules.is_empty() {
        return Vec::new();
    }
    let mut uses = analysis::mentions(grammar);
    for (user, class) in counted_rules {
        uses[user.0].push(class.0);
    }
    let roots = [Some(grammar.start), grammar.skip, grammar.word];
    let is_reached = graph::reachable(&uses, roots.into_iter().flatten().map(|rule| rule.0));
    let generating = analysis::generating(grammar);
    let is_used = |rule: RuleId| is_reached[rule.0] && generating.contains(rule);
    grammar.ids().map(is_used).collect()
}

fn read_rules(rules: &[Vec<Definition>], reader: &mut Reader) -> (Grammar, Semantics) {
    let (mut grammar, mut semantics) = (Grammar::default(), Semantics::default());
    for (id, definitions) in (0..).map(RuleId).zip(rules) {
        (reader.rule, reader.is_quiet) = (id, is_quiet(definitions));
        semantics.allowed.extend(reader.is_quiet.then_some(id));
        let mut body = Body::default();
        for definition in definitions {
            if let Some(cursor) = &definition.body {
                reader.definition(&mut cursor.clone(), &mut body);
            } else {
                let span = definition.name.span();
                body.push(REPORTED, Alternative { span, action: None }, false);
            }
        }
        let (body, alternatives) = body.into_parts();
        let typed = typed(definitions, alternatives, &mut reader.diagnostics);
        semantics.typed.extend(typed.map(|typed| (id, typed)));
        let doc = definitions.iter().flat_map(|it| &it.attributes.doc);
        let doc: Vec<&str> = doc.map(String::as_str).collect();
        grammar.rules.push(Rule {
            name: unraw(&definitions[0].name),
            public: definitions.iter().any(|it| it.public),
            body,
            token: definitions.iter().any(|it| it.attributes.token),
            doc: doc.join("\n").trim().to_owned(),
            ..Rule::default()
        });
    }
    semantics.labels = std::mem::take(&mut reader.labels);
    (grammar, semantics)
}

/// The type and the actions of a rule, if it has a type.
fn typed(
    definitions: &[Definition],
    alternatives: Vec<Alternative>,
    diagnostics: &mut Diagnostics,
) -> Option<Typed> {
    let name = &definitions[0].name;
    let mut types = (definitions.iter()).filter_map(|it| Some((it.value_type.as_ref()?, &it.name)));
    let Some((value_type, _)) = types.next() else {
        if let Some(action) = alternatives.iter().find_map(|it| it.action.as_ref()) {
            let message = format!("an action needs a type on its rule: `{name}: Type -> …`");
            diagnostics.error(action.block.span(), message);
        }
        return None;
    };
    for (_, again) in types.filter(|(other, _)| other.to_string() != value_type.to_string()) {
        let message = format!("rule `{name}` was given another type before");
        diagnostics.error(again.span(), message);
    }
    Some(Typed {
        value_type: value_type.clone(),
        alternatives,
    })
}
