//! Where blanks and keywords apply.

use cfg_compiler::grammar::form::Form;
use cfg_compiler::grammar::{Expr, Grammar};
use std::collections::BTreeSet;

/// The rules outside tokens, and their literals.
pub fn outside_tokens(grammar: &Grammar) -> (BTreeSet<usize>, Vec<Vec<u8>>) {
    let closure = |mut rules: BTreeSet<usize>, through_tokens: bool| loop {
        let named = (rules.iter()).flat_map(|&rule| grammar.rules[rule].body.references());
        let mut named = named.filter(|&it| through_tokens || !grammar[it].token);
        match named.find(|it| !rules.contains(&it.0)) {
            Some(more) => rules.insert(more.0),
            None => return rules,
        };
    };
    let (tokens, mut roots): (BTreeSet<_>, BTreeSet<_>) =
        (0..grammar.rules.len()).partition(|&rule| grammar.rules[rule].token);
    let inside = closure(tokens, true);
    roots.retain(|rule| *rule == grammar.start.0 || !inside.contains(rule));
    let outside = closure(roots, false);
    let mut literals = Vec::new();
    for &rule in &outside {
        grammar.rules[rule].body.walk(&mut |expr| {
            if let Expr::Form(form) = expr
                && let Form::Literal(literal, _) = &**form
            {
                literals.extend(Some(literal.text.clone()).filter(|it| !it.is_empty()));
            }
        });
    }
    (outside, literals)
}
