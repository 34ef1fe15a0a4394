//! Assigns the values that an alternative leaves to its labels, with as few notes as it can.
//!
//! On each stack, the values that always stand first or last are found by counting. Those between
//! them need notes only if one rule stands there under two labels, as in `a:x? "," b:x?`.

use super::children::{Child, Children};
use super::{Anchored, Kind, Tag};
use crate::grammar::form::LabelId;
use std::collections::{BTreeMap, BTreeSet};

/// What a value is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// This label, which is the first of its name in the alternative.
    Label(LabelId),
    /// An alternative without an action passes it on.
    Passed,
}

/// How many values a target has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// Exactly one.
    One,
    /// An `Option`.
    Optional,
    /// An iterator, of at most this many.
    Many(usize),
}

/// The values of one target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    /// Their type.
    pub kind: Kind,
    /// How many there are.
    pub arity: Arity,
    /// Where the value is, if it is on no stack.
    pub anchored: Option<Anchored>,
}

/// Where an alternative's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The action of the alternative at this index.
    Action(usize),
    /// Its text.
    Text,
    /// Its text, which is one to nine digits.
    FewDigits,
    /// Its only child, whose type is spelled like its own.
    Same,
    /// Its only child if rustc finds that the types are the same, and otherwise its text.
    Child,
    /// Its only number.
    Number {
        /// Whether a type that is no integer may be read from the text instead.
        is_text_sound: bool,
    },
}

/// The values on one stack that are not always there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Middle {
    /// There are none.
    Empty,
    /// They are all for `target`.
    Single {
        /// What they are for.
        target: Target,
        /// Each of them left one of these.
        tags: Vec<Tag>,
        /// So did this many of the values before and after them.
        others: usize,
    },
    /// Each left one of these tags, which tells what it is for. `None` is to be dropped.
    Sorted(Vec<(Tag, Option<Target>)>),
}

/// What an alternative takes from one stack, oldest first. `None` is to be dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Take {
    pub kind: Kind,
    pub before: Vec<Option<Target>>,
    pub middle: Middle,
    pub after: Vec<Option<Target>>,
}

/// How to compute the value of an alternative. Those with equal recipes need not be told apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Recipe {
    pub bindings: BTreeMap<Target, Binding>,
    pub takes: Vec<Take>,
    pub outcome: Outcome,
}

impl Recipe {
    /// The recipe, and for each child that needs a note, one from `next_note`. Fails with a label
    /// that stands on things of two types.
    pub(super) fn new(
        children: &Children,
        outcome: Outcome,
        next_note: &mut impl FnMut() -> u16,
    ) -> Result<(Self, BTreeMap<usize, u16>), LabelId> {
        let bindings = bindings(children)?;
        let mut by_kind: BTreeMap<Kind, Vec<(usize, &Child)>> = BTreeMap::new();
        for child in children.list.iter().enumerate() {
            by_kind.entry(child.1.kind).or_default().push(child);
        }
        let mut notes = BTreeMap::new();
        let mut note_after = |child| *notes.entry(child).or_insert_with(&mut *next_note);
        let take = |(&kind, list): (_, &Vec<_>)| take(kind, list, &bindings, &mut note_after);
        let recipe = Self {
            takes: by_kind.iter().map(take).collect(),
            bindings,
            outcome,
        };
        Ok((recipe, notes))
    }

    /// The tags that it looks for.
    pub(super) fn tags(&self) -> Vec<Tag> {
        let tags = self.takes.iter().flat_map(|take| match &take.middle {
            Middle::Empty => Vec::new(),
            Middle::Single { tags, .. } => tags.clone(),
            Middle::Sorted(keys) => keys.iter().map(|key| key.0).collect(),
        });
        tags.collect()
    }
}

fn bindings(children: &Children) -> Result<BTreeMap<Target, Binding>, LabelId> {
    let mut bindings = BTreeMap::new();
    for &(target, anchored) in &children.anchored {
        let binding = Binding {
            kind: anchored.encoding.map_or(Kind::Text, |_| Kind::Number),
            arity: Arity::One,
            anchored: Some(anchored),
        };
        bindings.insert(target, binding);
    }
    for child in &children.list {
        let Some(target) = child.target else { continue };
        let times = child.times;
        let arity = match (target, bindings.get(&target)) {
            (Target::Passed, _) => Arity::One,
            (Target::Label(label), Some(earlier)) if earlier.kind != child.kind => {
                return Err(label);
            }
            (_, Some(earlier)) => Arity::Many(times.most.saturating_add(match earlier.arity {
                Arity::Many(most) => most,
                _ => 1,
            })),
            (_, None) if times.is_repeated => Arity::Many(times.most),
            (_, None) if times.is_once => Arity::One,
            (_, None) => Arity::Optional,
        };
        let binding = Binding {
            kind: child.kind,
            arity,
            anchored: None,
        };
        bindings.insert(target, binding);
    }
    Ok(bindings)
}

fn take(
    kind: Kind,
    children: &[(usize, &Child)],
    bindings: &BTreeMap<Target, Binding>,
    note_after: &mut impl FnMut(usize) -> u16,
) -> Take {
    let mut take = Take {
        kind,
        before: Vec::new(),
        middle: Middle::Empty,
        after: Vec::new(),
    };
    // Whichever branch it is in, there is exactly one.
    if (children.iter()).all(|(_, child)| child.target == Some(Target::Passed)) {
        take.after.push(Some(Target::Passed));
        return take;
    }
    let varies = |(_, child): &(usize, &Child)| match child.target {
        Some(target) => bindings[&target].arity != Arity::One,
        None => false,
    };
    let first = children.iter().position(varies).unwrap_or(0);
    let end = children.iter().rposition(varies).map_or(0, |last| last + 1);
    let (before, middle, after) = (&children[..first], &children[first..end], &children[end..]);
    take.before = before.iter().map(|(_, child)| child.target).collect();
    take.after = after.iter().map(|(_, child)| child.target).collect();
    let Some(target) = middle.first().and_then(|(_, child)| child.target) else {
        return take;
    };
    let outside = || before.iter().chain(after).map(|(_, child)| child.node);
    let mut targets: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for (_, child) in middle {
        targets.entry(child.node).or_default().insert(child.target);
    }
    take.middle = if middle.iter().all(|(_, child)| child.target == Some(target)) {
        Middle::Single {
            target,
            tags: targets.keys().copied().map(Tag::Node).collect(),
            others: outside().filter(|node| targets.contains_key(node)).count(),
        }
    } else {
        let outside: BTreeSet<_> = outside().collect();
        let key = |&(index, child): &(usize, &Child)| {
            let tells = targets[&child.node].len() == 1 && !outside.contains(&child.node);
            match tells {
                true => (Tag::Node(child.node), child.target),
                false => (Tag::Note(note_after(index)), child.target),
            }
        };
        let keys: BTreeSet<_> = middle.iter().map(key).collect();
        Middle::Sorted(keys.into_iter().collect())
    };
    take
}
