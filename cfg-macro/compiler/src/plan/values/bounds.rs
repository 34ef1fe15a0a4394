//! Sizes the stacks and the trail.
//!
//! A rule needs what its alternative has left when it calls another, plus what that one needs. So
//! left recursion, which has left nothing yet, is free, and other recursion is allowed `capacity`
//! rounds.

use super::builder::{Alternative, Built};
use super::children::Child;
use super::{Kind, Target};
use crate::grammar::RuleId;
use crate::graph;
use std::collections::{BTreeMap, BTreeSet};

/// The size of each stack, and of the trail.
pub fn of(built: &Built, capacity: usize) -> (BTreeMap<Kind, usize>, usize) {
    let context = &built.context;
    let callees = |alternatives: &Vec<Alternative>| {
        let calls = alternatives.iter().flat_map(|it| &it.children.calls);
        calls.map(|call| call.callee.0).collect()
    };
    let callees: Vec<Vec<usize>> = built.alternatives.iter().map(callees).collect();
    let bounds = Bounds {
        built,
        components: graph::components(&callees),
        capacity,
    };
    let children = (built.alternatives.iter().flatten()).flat_map(|it| &it.children.list);
    let mut kinds: BTreeSet<Kind> = children.map(|child| child.kind).collect();
    kinds.extend(context.kept.iter().map(|rule| context.kinds[rule]));
    let sizes = kinds.iter().map(|&kind| (kind, bounds.size(Some(kind))));
    (sizes.collect(), bounds.size(None))
}

struct Bounds<'a> {
    built: &'a Built<'a>,
    /// Of the written rules, callees first.
    components: Vec<Vec<usize>>,
    capacity: usize,
}

impl Bounds<'_> {
    /// The size of the stack for `kind`, or with `None` of the trail.
    fn size(&self, kind: Option<Kind>) -> usize {
        let context = &self.built.context;
        let mut needs = vec![0; self.built.alternatives.len()];
        for component in &self.components {
            // What one round of the recursion can leave, at each rule and level that it passes.
            let mut rounds: BTreeMap<(usize, usize), usize> = BTreeMap::new();
            let mut last_round = 0;
            for &rule in component {
                let written = RuleId(rule);
                let leaves_entry = match kind {
                    Some(_) => {
                        context.kept.contains(&written)
                            && context.kinds.get(&written) == kind.as_ref()
                    }
                    None => self.built.tagged.contains(&context.ids[rule]),
                };
                last_round = last_round.max(usize::from(leaves_entry));
                for alternative in &self.built.alternatives[rule] {
                    let full = self.heights(alternative, kind, self.capacity);
                    let light = self.heights(alternative, kind, 1);
                    let last_note = usize::from(kind.is_none() && alternative.last_note.is_some());
                    last_round = last_round.max(full[full.len() - 1] + last_note);
                    // The notes that end an alternative may come before its last child.
                    let early_notes =
                        last_note + usize::from(kind.is_none() && !alternative.notes.is_empty());
                    for call in &alternative.children.calls {
                        let early = if call.is_last { early_notes } else { 0 };
                        let need = (full[call.after] + early).saturating_add(needs[call.callee.0]);
                        last_round = last_round.max(need);
                        if component.binary_search(&call.callee.0).is_ok() {
                            let round = rounds.entry((rule, alternative.level)).or_default();
                            *round = (light[call.after] + early).max(*round);
                        }
                    }
                }
            }
            let rounds = rounds.values().sum::<usize>().saturating_mul(self.capacity);
            (component.iter()).for_each(|&rule| needs[rule] = rounds.saturating_add(last_round));
        }
        needs[context.reading.grammar.start.0]
    }

    /// The most entries that the first 0, 1, 2, … children leave, if a label has up to `limit` values.
    fn heights(&self, alternative: &Alternative, kind: Option<Kind>, limit: usize) -> Vec<usize> {
        let weight = |index: usize, child: &Child| match kind {
            Some(kind) => usize::from(child.kind == kind),
            None => {
                usize::from(self.built.tagged.contains(&child.node))
                    + usize::from(alternative.notes.contains_key(&index))
            }
        };
        // For each label, how many values it has and the most entries that one of them leaves.
        let mut labels: BTreeMap<Target, (usize, usize)> = BTreeMap::new();
        let (mut heights, mut height) = (vec![0], 0);
        for (index, child) in alternative.children.list.iter().enumerate() {
            let weight = weight(index, child);
            match child.target {
                _ if weight == 0 => {}
                None => height += weight,
                Some(target) => {
                    let (count, heaviest) = labels.entry(target).or_default();
                    let limit = if target == Target::Passed { 1 } else { limit };
                    height -= *count * *heaviest;
                    *count = count.saturating_add(child.times.most).min(limit);
                    *heaviest = weight.max(*heaviest);
                    height += *count * *heaviest;
                }
            }
            heights.push(height);
        }
        heights
    }
}
