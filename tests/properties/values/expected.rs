//! Folds the reference's tree: it matches each node's alternatives against its text and children.

use super::typed::{Part, Typed, action};
use crate::reference::trees::Child;
use std::collections::{BTreeMap, BTreeSet};

/// The fold is given up past this many ways to read one node.
const MOST_WAYS: usize = 200;

/// An offset, and how many of a node's children have been passed.
type Point = (usize, usize);

/// A point, and the labels and values on the way to it. A typed rule without a label has `""`.
type Way = (Point, Vec<(String, String)>);

/// The values that `tree` can have. With `first_only`, each node takes its first alternative that fits.
pub fn values(
    typed: &Typed,
    input: &[u8],
    tree: &[(Child, usize)],
    first_only: bool,
) -> Option<BTreeSet<String>> {
    let (((rule, start, end), depth), below) = (tree[0], &tree[1..]);
    if typed.rules[rule].value_type.is_none() {
        return Some(BTreeSet::from([String::new()]));
    }
    let mut node = Node {
        typed,
        input: &input[..end],
        children: Vec::new(),
        hidden: BTreeMap::new(),
    };
    for subtree in below.chunk_by(|_, next| next.1 > depth + 1) {
        let values = values(typed, input, subtree, first_only)?;
        node.children.push((subtree[0].0, values));
    }
    node.solve_hidden_rules(start)?;
    let mut found = BTreeSet::new();
    for (index, alternative) in typed.rules[rule].alternatives.iter().enumerate() {
        let ways = node.follow(
            &alternative.part,
            BTreeSet::from([((start, 0), Vec::new())]),
            true,
        )?;
        let complete = ways
            .iter()
            .filter(|way| way.0 == (end, node.children.len()));
        found.extend(complete.map(|(_, labelled)| match alternative.has_action {
            true => action(typed, rule, index, |label| {
                let own = labelled.iter().filter(|it| it.0 == label);
                own.map(|it| it.1.clone()).collect()
            }),
            false if passes_on(typed, &alternative.part) => labelled[0].1.clone(),
            false => text(&input[start..end]),
        }));
        if first_only && !found.is_empty() {
            break;
        }
    }
    assert!(
        !found.is_empty(),
        "no alternative fits the reference's node"
    );
    Some(found)
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.into()).unwrap()
}

/// Whether every way through `part` meets exactly one typed rule, and all have one type.
fn passes_on(typed: &Typed, part: &Part) -> bool {
    /// The types met on each way, but no more than two.
    fn ways(typed: &Typed, part: &Part) -> BTreeSet<Vec<usize>> {
        let then = |firsts: BTreeSet<Vec<usize>>, part| {
            let seconds = ways(typed, part);
            let pairs = firsts
                .iter()
                .flat_map(|a| seconds.iter().map(move |b| a.iter().chain(b)));
            pairs.map(|both| both.copied().take(2).collect()).collect()
        };
        let empty = || BTreeSet::from([Vec::new()]);
        match part {
            Part::Rule(rule) => BTreeSet::from([Vec::from_iter(typed.rules[*rule].value_type)]),
            Part::Sequence(parts) => parts.iter().fold(empty(), then),
            Part::Choice(parts) => parts.iter().flat_map(|it| ways(typed, it)).collect(),
            Part::Repeat(item, min, max) => (*min..=max.unwrap_or(min + 2))
                .flat_map(|rounds| (0..rounds).fold(empty(), |so_far, _| then(so_far, item)))
                .collect(),
            _ => empty(),
        }
    }
    matches!(&Vec::from_iter(ways(typed, part))[..], [only] if only.len() == 1)
}

struct Node<'a> {
    typed: &'a Typed,
    input: &'a [u8],
    children: Vec<(Child, BTreeSet<String>)>,
    /// Where each hidden rule can end, from each point.
    hidden: BTreeMap<(usize, Point), BTreeSet<Point>>,
}

impl Node<'_> {
    fn solve_hidden_rules(&mut self, start: usize) -> Option<()> {
        let counts = 0..=self.children.len();
        let points = (start..=self.input.len()).flat_map(|at| counts.clone().map(move |n| (at, n)));
        let points: Vec<Point> = points.collect();
        let typed = self.typed;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in (0..typed.rules.len()).filter(|&rule| !typed.is_shown(rule)) {
                for (alternative, &point) in (typed.rules[rule].alternatives.iter())
                    .flat_map(|it| points.iter().rev().map(move |point| (it, point)))
                {
                    let from = BTreeSet::from([(point, Vec::new())]);
                    for (end, _) in self.follow(&alternative.part, from, false)? {
                        changed |= self.hidden.entry((rule, point)).or_default().insert(end);
                    }
                }
            }
        }
        Some(())
    }

    /// Every way to go on from `ways` through `part`. It `records` values, or only moves on.
    fn follow(&self, part: &Part, ways: BTreeSet<Way>, records: bool) -> Option<BTreeSet<Way>> {
        let mut next = BTreeSet::new();
        match part {
            Part::Sequence(parts) => {
                return (parts.iter()).try_fold(ways, |ways, it| self.follow(it, ways, records));
            }
            Part::Choice(parts) => {
                for part in parts {
                    next.extend(self.follow(part, ways.clone(), records)?);
                }
            }
            Part::Repeat(item, min, max) => {
                let mut ways = ways;
                for round in 0.. {
                    next.extend(ways.iter().filter(|_| round >= *min).cloned());
                    if ways.is_empty() || Some(round) == *max {
                        break;
                    }
                    // An endless loop makes no round that it can do without.
                    let must_move = max.is_none() && round >= *min;
                    for way in std::mem::take(&mut ways) {
                        let after = self.follow(item, BTreeSet::from([way.clone()]), records)?;
                        ways.extend(after.into_iter().filter(|it| !must_move || it.0 != way.0));
                    }
                    (ways.len() <= MOST_WAYS).then_some(())?;
                }
            }
            Part::Text(label, item) => {
                for way in ways {
                    let start = way.0.0;
                    for (end, mut labelled) in self.follow(item, BTreeSet::from([way]), records)? {
                        labelled.push((label.clone(), text(&self.input[start..end.0])));
                        next.insert((end, labelled));
                    }
                }
            }
            _ => ways
                .into_iter()
                .for_each(|way| self.step(part, way, records, &mut next)),
        }
        (next.len() <= MOST_WAYS).then_some(next)
    }

    fn step(&self, part: &Part, (point, labelled): Way, records: bool, next: &mut BTreeSet<Way>) {
        let (label, rule) = match part {
            Part::Value(label, rule) => (&label[..], *rule),
            Part::Rule(rule) => ("", *rule),
            Part::Bytes(bytes)
                if self
                    .input
                    .get(point.0)
                    .is_some_and(|&it| bytes.contains(it)) =>
            {
                return next.extend([((point.0 + 1, point.1), labelled)]);
            }
            _ => return,
        };
        if !self.typed.is_shown(rule) {
            let ends = self.hidden.get(&(rule, point)).into_iter().flatten();
            return next.extend(ends.map(|&end| (end, labelled.clone())));
        }
        let child = self.children.get(point.1);
        let Some(((.., end), values)) = child.filter(|(it, _)| (it.0, it.1) == (rule, point.0))
        else {
            return;
        };
        for value in values {
            let mut labelled = labelled.clone();
            if records && self.typed.rules[rule].value_type.is_some() {
                labelled.push((label.into(), value.clone()));
            }
            next.insert(((*end, point.1 + 1), labelled));
        }
    }
}
