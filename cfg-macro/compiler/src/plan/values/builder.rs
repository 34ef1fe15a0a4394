//! Makes the second grammar, rule by rule.

use super::alternative::rewrite;
use super::children::Children;
use super::context::Context;
use super::dispatch::{self, Candidate};
use super::intent::Intent;
use super::{Nodes, Recipe, Reduction, Tag};
use crate::grammar::form::Form;
use crate::grammar::rewrite::Refusal;
use crate::grammar::{Expr, Marker, RuleId};
use crate::syntax::Reading;
use std::collections::{BTreeMap, BTreeSet};
use std::slice;

/// The most alternatives that a typed rule may have, with the labels in them that need notes.
const MOST_NOTES: usize = 4096;

/// The second grammar, and all that was learned in making it.
pub struct Built<'a> {
    pub context: Context<'a>,
    /// For each written rule.
    pub alternatives: Vec<Vec<Alternative>>,
    pub tagged: BTreeSet<RuleId>,
    pub notes: usize,
}

/// One alternative, as the stacks see it.
pub struct Alternative {
    pub children: Children,
    /// The note after each child that has one.
    pub notes: BTreeMap<usize, u16>,
    pub last_note: Option<u16>,
    /// Its level of precedence.
    pub level: usize,
}

/// Builds the grammar in which the values of the `kept` rules go on stacks.
pub fn build(
    reading: &Reading,
    nodes: Nodes,
    kept: BTreeSet<RuleId>,
) -> Result<Built<'_>, Refusal> {
    let written = &reading.grammar;
    let mut built = Built {
        context: Context::new(reading, nodes, kept),
        alternatives: Vec::new(),
        tagged: BTreeSet::new(),
        notes: 0,
    };
    for rule in written.ids() {
        built.add(rule).map_err(|message| Refusal {
            rule: Some(rule),
            message,
        })?;
    }
    let context = &mut built.context;
    context.grammar.start = context.ids[written.start.0];
    context.grammar.word = written.word.map(|word| context.ids[word.0]);
    if let Some(skip) = written.skip {
        context.grammar.skip = Some(context.ids[skip.0]);
        // Only the root holds skipped text at its ends, so the start rule must not be the root.
        let start = Expr::Rule(context.grammar.start);
        context.grammar.start = context.add(written.start, start, false);
    }
    Ok(built)
}

impl Built<'_> {
    fn add(&mut self, rule: RuleId) -> Result<(), String> {
        let reading = self.context.reading;
        let body = &reading.grammar[rule].body;
        let typed = reading.semantics.typed.get(&rule);
        let (exprs, precedences) = match body.as_form() {
            Some(Form::Levels(exprs, precedences)) => (&exprs[..], &precedences[..]),
            _ if typed.is_some_and(|it| it.alternatives.len() > 1) => (body.parts(), &[][..]),
            _ => (slice::from_ref(body), &[][..]),
        };
        let mut intents = Vec::new();
        let mut alternatives = Vec::new();
        for (index, expr) in exprs.iter().enumerate() {
            let intent = Intent::new(&self.context, rule, index, expr);
            let notes = BTreeMap::new();
            alternatives.push(Alternative {
                children: rewrite(&mut self.context, rule, &intent, &notes, expr).1,
                notes,
                last_note: None,
                level: precedences.get(index).map_or(0, |it| it.level),
            });
            intents.push(intent);
        }
        if typed.is_some() {
            self.add_reduction(rule, &intents, &mut alternatives)?;
        }

        // Again, now that the notes are known.
        let mut bodies = Vec::new();
        for ((expr, intent), alternative) in exprs.iter().zip(&intents).zip(&mut alternatives) {
            let (mut parts, children) =
                rewrite(&mut self.context, rule, intent, &alternative.notes, expr);
            assert_eq!(children.list.len(), alternative.children.list.len());
            parts.extend((alternative.last_note).map(|note| Expr::Marker(Marker::Note(note))));
            bodies.push(match parts.len() {
                1 => parts.remove(0),
                _ => Expr::Sequence(parts),
            });
        }
        self.context.grammar.rules[self.context.ids[rule.0].0].body = match bodies.len() {
            _ if !precedences.is_empty() => Form::Levels(bodies, precedences.to_vec()).into(),
            1 => bodies.remove(0),
            _ => Expr::Choice(bodies),
        };
        self.alternatives.push(alternatives);
        Ok(())
    }

    fn add_reduction(
        &mut self,
        rule: RuleId,
        intents: &[Intent],
        alternatives: &mut [Alternative],
    ) -> Result<(), String> {
        // In the order written, so that of two alternatives that match alike the first wins.
        let mut count = 0;
        let mut next_note = || {
            count += 1;
            (count - 1).min(MOST_NOTES) as u16
        };
        let (mut candidates, mut notes) = (Vec::new(), Vec::new());
        let outcomes = intents.iter().filter_map(|intent| intent.outcome);
        for (Alternative { children, .. }, outcome) in alternatives.iter().zip(outcomes) {
            let (recipe, after_children) =
                Recipe::new(children, outcome, &mut next_note).map_err(|label| {
                    let label = &self.context.reading.semantics[label];
                    format!("label `{label}` stands on things of two types; use two labels")
                })?;
            notes.push((after_children, next_note()));
            candidates.push(Candidate {
                recipe,
                children,
                note: notes[notes.len() - 1].1,
            });
        }
        if count > MOST_NOTES {
            return Err(format!(
                "a typed rule may have {MOST_NOTES} alternatives and optional labels together"
            ));
        }
        let (cases, needs_note) = dispatch::cases(&candidates);
        for ((alternative, notes), needs_note) in alternatives.iter_mut().zip(notes).zip(needs_note)
        {
            (alternative.notes, alternative.last_note) = (notes.0, needs_note.then_some(notes.1));
            let all = alternative.notes.values().chain(&alternative.last_note);
            self.notes = all.fold(self.notes, |end, &note| end.max(usize::from(note) + 1));
        }
        for case in &cases {
            for tag in case.keys.iter().copied().chain(case.recipe.tags()) {
                if let Tag::Node(node) = tag {
                    self.tagged.insert(node);
                }
            }
        }
        let context = &mut self.context;
        let kept = context.kept.contains(&rule).then(|| context.kinds[&rule]);
        let reduction = Reduction::Rule { rule, kept, cases };
        context.reductions.insert(context.ids[rule.0], reduction);
        Ok(())
    }
}
