//! Lists every way to divide each span among shown rules, and picks as `docs/trees.md` says.

use super::{Bnf, Symbol};
use std::cell::Cell;
use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;

/// A shown rule, its start and its end.
pub type Child = (usize, usize, usize);
type Lists = BTreeSet<Vec<Child>>;

/// Enumeration is given up past this many lists for one span.
const MOST_LISTS: usize = 64;

/// A value for each nonterminal, start and end, or `None` where it derives nothing.
type Cells<T> = Vec<Vec<Vec<Option<T>>>>;

pub struct Forest<'a> {
    bnf: &'a Bnf,
    shown: Vec<bool>,
    derives_itself: Vec<bool>,
    empty_in_a_loop: Vec<bool>,
}

impl<'a> Forest<'a> {
    pub fn new(bnf: &'a Bnf, shown_rules: impl Fn(usize) -> bool) -> Self {
        let all = 0..bnf.nonterminals;
        let shown: Vec<bool> = all.clone().map(shown_rules).collect();
        let nullable = bnf.deriving(false);
        let is_nullable = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if nullable[rule]);
        let (mut mentions, mut units, mut hidden_units, mut in_empty) =
            <(Vec<_>, Vec<_>, Vec<_>, Vec<_>)>::default();
        let mut besides = Vec::new();
        for production in &bnf.productions {
            for (place, rule) in rules_of(&production.body) {
                let edge = (production.head, rule);
                let mut rest = production.body.clone();
                rest.remove(place);
                mentions.push(edge);
                if rest.iter().all(is_nullable) {
                    units.push(edge);
                    if !shown[edge.0] && !shown[rule] {
                        hidden_units.push(edge);
                        besides.push((edge, rest));
                    }
                    in_empty.extend((!shown[edge.0] && nullable[rule]).then_some(edge));
                }
            }
        }
        let useful = reach(&mentions, [bnf.start]);
        let in_loops = (besides.iter())
            .filter(|((head, rule), _)| {
                useful.contains(head) && reach(&hidden_units, [*rule]).contains(head)
            })
            .flat_map(|(_, rest)| rules_of(rest).map(|(_, rule)| rule));
        let in_loops = reach(&in_empty, in_loops);
        let on_cycle = |rule| {
            let next = units
                .iter()
                .filter(|edge| edge.0 == rule)
                .map(|edge| edge.1);
            reach(&units, next).contains(&rule)
        };
        Self {
            bnf,
            shown,
            derives_itself: all.clone().map(on_cycle).collect(),
            empty_in_a_loop: all.map(|rule| in_loops.contains(&rule)).collect(),
        }
    }

    /// Which nonterminal derives which span.
    pub fn spans(&self, input: &[u8]) -> Cells<()> {
        self.solve(input, (), |_, _| (), |_, _| (), |_, _| ())
    }

    /// The preferred tree of a sentence in pre-order, with depths, unless there are too many to list.
    pub fn preferred(&self, input: &[u8]) -> Option<Vec<(Child, usize)>> {
        let counted = |(rule, start, end): Child| {
            usize::from(self.derives_itself[rule] || start == end && self.empty_in_a_loop[rule])
        };
        let costs = self.solve(
            input,
            0,
            |a, b| *a.min(b),
            |a, b| a + b,
            |child, cost| counted(child) + cost,
        );
        let cost =
            |child @ (rule, start, end): Child| counted(child) + costs[rule][start][end].unwrap();
        let gave_up = Cell::new(false);
        let unless_too_many = |lists: Lists| {
            gave_up.set(gave_up.get() || lists.len() >= MOST_LISTS);
            if gave_up.get() { Lists::new() } else { lists }
        };
        let cheapest = self.solve(
            input,
            (0, Lists::from([Vec::new()])),
            |a, b| match a.0.cmp(&b.0) {
                Ordering::Less => a.clone(),
                Ordering::Greater => b.clone(),
                Ordering::Equal => (a.0, unless_too_many(union(&a.1, &b.1, MOST_LISTS))),
            },
            |a, b| (a.0 + b.0, unless_too_many(product(&a.1, &b.1, MOST_LISTS))),
            |child, _| (cost(child), Lists::from([vec![child]])),
        );
        if gave_up.get() {
            return None;
        }

        let rank = |list: &&Vec<Child>| {
            let children = list
                .iter()
                .map(|&(rule, start, end)| (start, Reverse(end), rule));
            let no_child = (usize::MAX, Reverse(0), 0);
            children.chain([no_child]).collect::<Vec<_>>()
        };
        let mut tree = Vec::new();
        let mut pending = vec![((self.bnf.start, 0, input.len()), 0)];
        while let Some(node @ ((rule, start, end), depth)) = pending.pop() {
            tree.push(node);
            let best = cheapest[rule][start][end]
                .as_ref()?
                .1
                .iter()
                .min_by_key(rank)?;
            pending.extend(best.iter().rev().map(|&child| (child, depth + 1)));
        }
        Some(tree)
    }

    /// Whether some node of `tree` could have other children.
    pub fn is_ambiguous(&self, input: &[u8], tree: &[(Child, usize)]) -> bool {
        let two = self.solve(
            input,
            Lists::from([Vec::new()]),
            |a, b| union(a, b, 2),
            |a, b| product(a, b, 2),
            |child, _| Lists::from([vec![child]]),
        );
        (tree.iter())
            .any(|&((rule, start, end), _)| two[rule][start][end].as_ref().unwrap().len() > 1)
    }

    /// Applies every production to every span until nothing changes.
    fn solve<T: Clone + PartialEq>(
        &self,
        input: &[u8],
        empty: T,
        either: impl Fn(&T, &T) -> T,
        both: impl Fn(&T, &T) -> T,
        node: impl Fn(Child, &T) -> T,
    ) -> Cells<T> {
        let n = input.len();
        let mut cells: Cells<T> = vec![vec![vec![None; n + 1]; n + 1]; self.bnf.nonterminals];
        let add = |cell: &mut Option<T>, value: T| {
            let sum = Some(
                cell.as_ref()
                    .map_or(value.clone(), |old| either(old, &value)),
            );
            std::mem::replace(cell, sum) != *cell
        };
        for start in (0..=n).rev() {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for production in &self.bnf.productions {
                    let mut ends = vec![None; n + 1];
                    ends[start] = Some(empty.clone());
                    for symbol in &production.body {
                        let before = std::mem::replace(&mut ends, vec![None; n + 1]);
                        for (split, left) in before.into_iter().enumerate() {
                            match (left, symbol) {
                                (Some(left), Symbol::Bytes(set))
                                    if split < n && set.contains(&input[split]) =>
                                {
                                    ends[split + 1] = Some(left);
                                }
                                (Some(left), &Symbol::Rule(rule)) => {
                                    for (end, right) in cells[rule][split].iter().enumerate() {
                                        let Some(right) = right else { continue };
                                        let shown = self.shown[rule]
                                            .then(|| node((rule, split, end), right));
                                        add(
                                            &mut ends[end],
                                            both(&left, shown.as_ref().unwrap_or(right)),
                                        );
                                    }
                                }
                                _ => {}
                            }
                        }
                    }
                    for (cell, value) in cells[production.head][start].iter_mut().zip(ends) {
                        changed |= value.is_some_and(|value| add(cell, value));
                    }
                }
            }
        }
        cells
    }
}

fn union(a: &Lists, b: &Lists, most: usize) -> Lists {
    let mut union = a.clone();
    union.extend(b.difference(a).take(most - a.len()).cloned());
    union
}

fn product(a: &Lists, b: &Lists, most: usize) -> Lists {
    let mut product = Lists::new();
    for (left, right) in a
        .iter()
        .flat_map(|left| b.iter().map(move |right| (left, right)))
    {
        if product.len() == most {
            break;
        }
        product.insert([&left[..], &right[..]].concat());
    }
    product
}

fn rules_of(body: &[Symbol]) -> impl Iterator<Item = (usize, usize)> {
    body.iter()
        .enumerate()
        .filter_map(|(place, symbol)| match symbol {
            Symbol::Rule(rule) => Some((place, *rule)),
            Symbol::Bytes(_) => None,
        })
}

fn reach(edges: &[(usize, usize)], from: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
    let mut reached: BTreeSet<usize> = from.into_iter().collect();
    while let Some(edge) = edges
        .iter()
        .find(|edge| reached.contains(&edge.0) && !reached.contains(&edge.1))
    {
        reached.insert(edge.1);
    }
    reached
}
