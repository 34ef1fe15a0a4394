//! Tells a rule's alternatives apart, with as few notes as it can.
//!
//! An alternative needs no note if it always has a child that no other can have. Nor does the last
//! of the rest: where two alternatives match alike, the lower note wins and any note beats none, so
//! the one written first is chosen.

use super::children::Children;
use super::{Outcome, Recipe, Tag, Target};
use std::collections::{BTreeMap, BTreeSet};

/// A recipe, and the tags of which one among a node's children calls for it.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Case {
    pub keys: BTreeSet<Tag>,
    pub recipe: Recipe,
    /// The first alternative with this recipe.
    pub first: usize,
}

/// One alternative of a typed rule.
pub struct Candidate<'a> {
    pub recipe: Recipe,
    pub children: &'a Children,
    /// The note to end it with, if it needs one.
    pub note: u16,
}

/// The cases, of which the last has no keys, and for each alternative whether it needs its note.
pub fn cases(alternatives: &[Candidate]) -> (Vec<Case>, Vec<bool>) {
    let mut cases: Vec<Case> = Vec::new();
    let case_of = alternatives
        .iter()
        .enumerate()
        .map(|(first, Candidate { recipe, .. })| {
            let may_be_shared = !matches!(recipe.outcome, Outcome::Action(_));
            let same = may_be_shared.then(|| cases.iter().position(|it| it.recipe == *recipe));
            same.flatten().unwrap_or_else(|| {
                let (keys, recipe) = (BTreeSet::new(), recipe.clone());
                cases.push(Case {
                    keys,
                    recipe,
                    first,
                });
                cases.len() - 1
            })
        });
    let case_of: Vec<usize> = case_of.collect();
    let mut users: BTreeMap<_, BTreeSet<usize>> = BTreeMap::new();
    for (alternative, &case) in alternatives.iter().zip(&case_of) {
        for child in &alternative.children.list {
            users.entry(child.node).or_default().insert(case);
        }
    }
    let telling_children = |alternative: &Candidate| {
        let list = &alternative.children.list;
        let tells = |node| users[&node].len() == 1;
        if let Some(child) = list.iter().rfind(|it| it.times.is_once && tells(it.node)) {
            return vec![Tag::Node(child.node)];
        }
        let passed = || list.iter().filter(|it| it.target == Some(Target::Passed));
        match passed().all(|child| tells(child.node)) {
            true => passed().map(|child| Tag::Node(child.node)).collect(),
            false => Vec::new(),
        }
    };

    let mut needs_note = vec![false; alternatives.len()];
    let (mut default, mut has_later_note) = (None, false);
    for (at, alternative) in alternatives.iter().enumerate().rev() {
        let (case, keys) = (case_of[at], telling_children(alternative));
        if !keys.is_empty() {
            cases[case].keys.extend(keys);
        } else if *default.get_or_insert(case) != case || has_later_note {
            cases[case].keys.insert(Tag::Note(alternative.note));
            (needs_note[at], has_later_note) = (true, true);
        }
    }
    let mut last = cases.remove(default.unwrap_or(cases.len() - 1));
    last.keys.clear();
    cases.push(last);
    (cases, needs_note)
}
