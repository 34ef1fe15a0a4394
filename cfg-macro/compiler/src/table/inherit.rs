//! Cuts rows down to where they differ from another. A state within a keyword that could still be any
//! name, say, differs from the state for names in one cell.

use super::actions::Class;
use super::rows::{Entry, Row};
use crate::automaton::StateId;
use std::cmp::Reverse;
use std::collections::HashMap;

/// A row is compared with this many whole rows, for each of this many entries that it has.
const MOST_CANDIDATES: usize = 6;
const MOST_KEYS: usize = 3;

/// The `rows`, some of which name a whole row in the column after their `columns`, and keep only the
/// cells that differ from it.
pub fn inherit(rows: &[Row], columns: usize) -> Vec<Row> {
    // The states that others fall back to are those that they resemble.
    let mut mentions = vec![0; rows.len()];
    for &(_, entry) in rows.iter().flatten() {
        if let Entry::State(target) = entry {
            mentions[target.0] += 1;
        }
    }
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&state| Reverse(mentions[state]));

    let mut whole: HashMap<Entry, Vec<usize>> = HashMap::new();
    let mut shortened = rows.to_vec();
    for state in order {
        let keys = commonest(&rows[state]);
        let lists = keys.iter().filter_map(|key| whole.get(key));
        let differences = (lists.flat_map(|list| list.iter().rev().take(MOST_CANDIDATES)))
            .map(|&parent| (differences(&rows[state], &rows[parent], columns), parent));
        match differences.min_by_key(|(row, _)| row.len()) {
            Some((mut row, parent)) if 2 * (row.len() + 1) <= rows[state].len() => {
                row.push((Class(columns), Entry::State(StateId(parent))));
                shortened[state] = row;
            }
            _ => (keys.into_iter()).for_each(|key| whole.entry(key).or_default().push(state)),
        }
    }
    shortened
}

/// The few entries that fill most of `row`. Rows that share none of them have little in common.
fn commonest(row: &Row) -> Vec<Entry> {
    let mut entries: Vec<Entry> = row.iter().map(|cell| cell.1).collect();
    entries.sort_unstable();
    let mut groups: Vec<&[Entry]> = entries.chunk_by(Entry::eq).collect();
    groups.sort_by_key(|same| Reverse(same.len()));
    groups.iter().take(MOST_KEYS).map(|same| same[0]).collect()
}

/// The cells of `row` that `parent` has otherwise, misses included.
fn differences(row: &Row, parent: &Row, columns: usize) -> Row {
    let (mut own, mut inherited) = (&row[..], &parent[..]);
    let next = |cells: &mut &[(Class, Entry)], class: usize| match *cells {
        [first, rest @ ..] if first.0.0 == class => {
            *cells = rest;
            first.1
        }
        _ => Entry::Miss,
    };
    let differing = (0..columns).filter_map(|class| {
        let entry = next(&mut own, class);
        (entry != next(&mut inherited, class)).then_some((Class(class), entry))
    });
    differing.collect()
}
