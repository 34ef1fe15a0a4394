//! Decides where an alternative's value comes from, and which of its labels matter.

use super::Outcome;
use super::context::Context;
use crate::grammar::count::{Encoding, NumberId};
use crate::grammar::form::{Form, LabelId};
use crate::grammar::{Expr, RuleId};
use crate::syntax::semantics::Action;
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use syn::ext::IdentExt;

/// What an alternative wants of its parts.
#[derive(Default)]
pub struct Intent {
    /// `None` in a rule without a type.
    pub outcome: Option<Outcome>,
    /// For each label that the action gets: the first one of its name, and whether there are more.
    pub labels: BTreeMap<LabelId, (LabelId, bool)>,
    /// The numbers that give a field its length.
    pub counts: BTreeSet<NumberId>,
}

impl Intent {
    /// For `expr`, which is the alternative at `index` of the written `rule`.
    pub fn new(context: &Context, rule: RuleId, index: usize, expr: &Expr) -> Self {
        let mut intent = Self::default();
        let Some(typed) = context.reading.semantics.typed.get(&rule) else {
            return intent;
        };
        expr.walk(&mut |part| {
            if let Expr::Field(field) = part {
                intent.counts.insert(field.number);
            }
        });
        intent.outcome = Some(match &typed.alternatives[index].action {
            Some(action) => {
                intent.find_labels(context, expr, action);
                Outcome::Action(index)
            }
            None => intent.without_action(context, rule, expr),
        });
        intent
    }

    fn find_labels(&mut self, context: &Context, expr: &Expr, action: &Action) {
        let mut by_name: BTreeMap<String, Vec<LabelId>> = BTreeMap::new();
        expr.walk(&mut |part| {
            if let Some(Form::Label(label, item)) = part.as_form() {
                let name = &context.reading.semantics[*label];
                let is_count =
                    matches!(item.as_form(), Some(Form::Number(id, ..)) if self.counts.contains(id));
                // A count's label has a use already, so it is no unused variable.
                if !is_count || mentions(action.block.stream(), name) {
                    let same = by_name.entry(name.unraw().to_string()).or_default();
                    same.push(*label);
                }
            }
        });
        for labels in by_name.values() {
            let first = (labels[0], labels.len() > 1);
            self.labels.extend(labels.iter().map(|&it| (it, first)));
        }
    }

    fn without_action(&self, context: &Context, rule: RuleId, expr: &Expr) -> Outcome {
        let mut kinds = BTreeSet::new();
        let typed = occurrences(expr, &mut |part| match part {
            Expr::Rule(rule) => context
                .kinds
                .get(rule)
                .map(|it| kinds.insert(*it))
                .is_some(),
            _ => false,
        });
        let mut is_text_sound = true;
        let numbers = occurrences(expr, &mut |part| match part.as_form() {
            Some(Form::Number(id, encoding, _)) => {
                is_text_sound &= *encoding == Encoding::Decimal || self.counts.contains(id);
                true
            }
            _ => false,
        });
        let has_one_child = typed == (1, 1) && kinds.len() == 1;
        if has_one_child && kinds.contains(&context.kinds[&rule]) {
            Outcome::Same
        } else if numbers == (1, 1) {
            Outcome::Number { is_text_sound }
        } else if has_one_child {
            Outcome::Child
        } else if context.few_digits.contains(&rule) {
            Outcome::FewDigits
        } else {
            Outcome::Text
        }
    }
}

/// The fewest and the most parts of one match of `expr` that are `wanted`, up to 2. It does not look
/// inside numbers or conditions.
fn occurrences(expr: &Expr, wanted: &mut impl FnMut(&Expr) -> bool) -> (u32, u32) {
    if wanted(expr) {
        return (1, 1);
    }
    let parts = match expr.as_form() {
        Some(Form::Number(..)) => &[],
        Some(form) => form.upper_bound(),
        None => expr.parts(),
    };
    let each = parts.iter().map(|part| occurrences(part, wanted));
    let found = match expr {
        Expr::Sequence(_) => each.reduce(|a, b| (a.0 + b.0, a.1 + b.1)),
        _ => each.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))),
    };
    let (fewest, most) = found.unwrap_or_default();
    let (min, max) = match expr {
        Expr::Repeat { min, max, .. } => (*min.min(&2), max.unwrap_or(2).min(2)),
        _ => (1, 1),
    };
    ((fewest * min).min(2), (most * max).min(2))
}

/// Whether `tokens` may use the variable `name`, in a format string too.
fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    let name = name.unraw().to_string();
    let mut pending = vec![tokens];
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(ident) if ident.unraw() == name => return true,
                TokenTree::Literal(literal) => {
                    let text = literal.to_string();
                    let uses = [
                        format!("{{{name}}}"),
                        format!("{{{name}:"),
                        format!("{name}$"),
                    ];
                    if uses.iter().any(|it| text.contains(it)) {
                        return true;
                    }
                }
                _ => {}
            }
        }
    }
    false
}
