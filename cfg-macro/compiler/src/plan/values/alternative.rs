//! Rewrites one alternative for the second grammar, and lists the values that it leaves.

use super::anchor::{Anchored, Offset};
use super::children::{Call, Child, Children, Times};
use super::context::Context;
use super::intent::Intent;
use super::{Kind, Outcome, Target};
use crate::grammar::count::Encoding;
use crate::grammar::form::Form;
use crate::grammar::{Expr, Marker, RuleId, analysis};
use std::collections::BTreeMap;
use std::slice;

/// What is known of a part from the parts around it.
#[derive(Clone, Copy)]
struct Place {
    times: Times,
    is_last: bool,
    in_number: bool,
    /// The label on it, or on the repetition that it is the item of.
    label: Option<Target>,
    range: Option<[Offset; 2]>,
}

struct Walk<'a, 'b> {
    context: &'a mut Context<'b>,
    rule: RuleId,
    intent: &'a Intent,
    notes: &'a BTreeMap<usize, u16>,
    found: Children,
}

/// The parts of `expr`, an alternative of the written `rule`, rewritten; and what they leave.
/// `notes` has the note to put after each child that needs one.
pub fn rewrite(
    context: &mut Context,
    rule: RuleId,
    intent: &Intent,
    notes: &BTreeMap<usize, u16>,
    expr: &Expr,
) -> (Vec<Expr>, Children) {
    let parts = match expr {
        Expr::Sequence(parts) => parts,
        other => slice::from_ref(other),
    };
    let written = &context.reading.grammar;
    let may_skip = written.skip.is_some() && !written[rule].token;
    let ranges = context.lengths.ranges(parts, may_skip);
    let place = Place {
        times: Times {
            is_once: true,
            is_repeated: false,
            most: 1,
        },
        is_last: true,
        in_number: false,
        label: None,
        range: None,
    };
    let mut walk = Walk {
        context,
        rule,
        intent,
        notes,
        found: Children::default(),
    };
    (walk.sequence(parts, place, &ranges), walk.found)
}

impl Walk<'_, '_> {
    fn sequence(
        &mut self,
        parts: &[Expr],
        place: Place,
        ranges: &[Option<[Offset; 2]>],
    ) -> Vec<Expr> {
        let is_solid = |part: &Expr| !analysis::is_nullable(part, &self.context.nullable);
        let last_solid = parts.iter().rposition(is_solid).unwrap_or(0);
        let rewrite = |(at, part)| {
            let place = Place {
                is_last: place.is_last && at >= last_solid,
                range: ranges.get(at).copied().flatten(),
                ..place
            };
            self.part(part, place)
        };
        parts.iter().enumerate().map(rewrite).collect()
    }

    fn part(&mut self, expr: &Expr, place: Place) -> Expr {
        let mut inner = Place {
            range: None,
            ..place
        };
        match expr {
            Expr::Bytes(_) | Expr::Marker(_) | Expr::Field(_) => expr.clone(),
            Expr::Rule(rule) => self.reference(*rule, place),
            Expr::Sequence(parts) => Expr::Sequence(self.sequence(parts, inner, &[])),
            Expr::Choice(parts) => {
                inner.times.is_once = false;
                Expr::Choice(parts.iter().map(|part| self.part(part, inner)).collect())
            }
            Expr::Repeat { max: Some(0), .. } => Expr::EMPTY,
            Expr::Repeat { item, min, max } => {
                let rounds = max.map_or(usize::MAX, |max| max as usize);
                inner.times = Times {
                    is_once: false,
                    is_repeated: place.times.is_repeated || (*min, *max) != (0, Some(1)),
                    most: place.times.most.saturating_mul(rounds),
                };
                let first_call = self.found.calls.len();
                let item = self.part(item, inner);
                if rounds > 1 {
                    let calls = self.found.calls[first_call..].iter_mut();
                    calls.for_each(|call| call.after = self.found.list.len());
                }
                item.repeat(*min, *max)
            }
            Expr::Form(form) => self.form(form, place),
        }
    }

    fn form(&mut self, form: &Form, place: Place) -> Expr {
        let inner = Place {
            range: None,
            label: None,
            ..place
        };
        // A part with children gets notes of its own, so it shares its rule with no other.
        let first_child = self.found.list.len();
        match form {
            Form::Label(label, item) => {
                let Some(&(first, is_shared)) = self.intent.labels.get(label) else {
                    return self.part(item, place);
                };
                let place = Place {
                    label: Some(Target::Label(first)),
                    range: place.range.filter(|_| !is_shared),
                    ..place
                };
                if self.has_value(item) {
                    return self.part(item, place);
                }
                let body = self.part(item, inner);
                let identity = match self.found.list.len() == first_child {
                    true => body.clone(),
                    false => form.clone().into(),
                };
                self.read_from_text(identity, body, None, place)
            }
            Form::Number(id, encoding, item) => {
                let in_number = true;
                let item = self.part(item, Place { in_number, ..inner });
                let is_alone = self.found.list.len() == first_child;
                let identity = match is_alone && !self.intent.counts.contains(id) {
                    true => item.clone(),
                    false => form.clone().into(),
                };
                let number = Form::Number(*id, *encoding, item).into();
                let is_passed = matches!(self.intent.outcome, Some(Outcome::Number { .. }));
                let label = place.label.or(is_passed.then_some(Target::Passed));
                self.read_from_text(identity, number, Some(*encoding), Place { label, ..place })
            }
            Form::Intersection([left, right]) => {
                Form::Intersection([self.part(left, inner), self.condition(right)]).into()
            }
            Form::Difference([left, right]) => {
                Form::Difference([self.part(left, inner), self.condition(right)]).into()
            }
            Form::Literal(..) | Form::Class(_) | Form::Not(_) | Form::Levels(..) => {
                self.condition(&form.clone().into())
            }
        }
    }

    /// `expr`, which gives no nodes, with the second grammar's ids.
    fn condition(&self, expr: &Expr) -> Expr {
        let mut expr = expr.clone();
        expr.renumber(&self.context.ids);
        expr
    }

    /// Whether a label on `item` stands for values rather than for text.
    fn has_value(&self, item: &Expr) -> bool {
        match item {
            Expr::Rule(rule) => self.context.kinds.contains_key(rule),
            Expr::Repeat { item, .. } => self.has_value(item),
            _ => matches!(item.as_form(), Some(Form::Number(..))),
        }
    }

    fn reference(&mut self, rule: RuleId, place: Place) -> Expr {
        self.found.calls.push(Call {
            callee: rule,
            after: self.found.list.len(),
            is_last: place.is_last,
        });
        let node = self.context.ids[rule.0];
        let Some(&kind) = self.context.kinds.get(&rule) else {
            return Expr::Rule(node);
        };
        let is_passed = matches!(self.intent.outcome, Some(Outcome::Same | Outcome::Child));
        let label = (place.label).or((is_passed && !place.in_number).then_some(Target::Passed));
        // The parent can drop one value itself. Any number of them must not wait for it.
        let is_dropped_here = self.intent.outcome.is_some()
            && place.times.is_once
            && !place.in_number
            && self.context.kept.contains(&rule);
        if label.is_some() {
            self.context.used.insert(rule);
        } else if !is_dropped_here {
            return Expr::Rule(self.context.without_value(rule));
        }
        self.child(node, kind, Place { label, ..place })
    }

    /// Arranges for the label at `place` to get the text of a part, or its number.
    fn read_from_text(
        &mut self,
        identity: Expr,
        part: Expr,
        encoding: Option<Encoding>,
        place: Place,
    ) -> Expr {
        match (place.label, place.range) {
            (None, _) => part,
            (Some(target), Some(range)) => {
                (self.found.anchored).push((target, Anchored { range, encoding }));
                part
            }
            (Some(_), None) => {
                let node = self.context.label_rule(self.rule, identity, part, encoding);
                self.child(node, encoding.map_or(Kind::Text, |_| Kind::Number), place)
            }
        }
    }

    fn child(&mut self, node: RuleId, kind: Kind, place: Place) -> Expr {
        let note = self.notes.get(&self.found.list.len());
        self.found.list.push(Child {
            node,
            kind,
            target: place.label,
            times: place.times,
        });
        // Before the child, a note would lose against another derivation's child.
        match note {
            Some(&note) => Expr::Sequence(vec![Expr::Rule(node), Expr::Marker(Marker::Note(note))]),
            None => Expr::Rule(node),
        }
    }
}
