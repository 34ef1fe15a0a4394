//! Explains the doubts that are left for run time.

use super::Source;
use super::graph::{Abandoned, Graph, Key, RowId};
use super::reading::{Pending, Reading};
use crate::automaton::{MachineId, StateId};
use crate::grammar::byte_set::ByteSet;
use crate::table::actions::Class;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// Longer examples are left out, so that huge counts take no time.
const LONGEST_EXAMPLE: usize = 256;

/// The machines that some of `readings` have and others lack; or else the innermost of each.
pub fn rivals(source: &Source, readings: &[Reading]) -> Vec<MachineId> {
    let machines = |reading: &Reading| -> BTreeSet<MachineId> {
        let closed = reading.pending.iter().filter_map(|pending| match *pending {
            Pending::Close(kind, ..) | Pending::Tail(kind, ..) => source
                .roles
                .iter()
                .position(|role| role.node() == Some(kind))
                .map(MachineId),
            _ => None,
        });
        reading
            .levels
            .iter()
            .map(|level| level.machine)
            .chain(closed)
            .collect()
    };
    let sets: Vec<_> = readings.iter().take(32).map(machines).collect();
    let is_contested = |machine: &MachineId| !sets.iter().all(|set| set.contains(machine));
    let mut rivals: BTreeSet<_> = sets
        .iter()
        .flatten()
        .copied()
        .filter(is_contested)
        .collect();
    if rivals.is_empty() {
        rivals.extend(
            readings
                .iter()
                .filter_map(|it| Some(it.levels.last()?.machine)),
        );
    }
    rivals.into_iter().collect()
}

/// For each set of rival machines, the shortest input that was found to leave them in doubt.
pub fn examples(source: &Source, graph: &Graph) -> BTreeMap<Vec<MachineId>, Option<Vec<u8>>> {
    let prefixes = prefixes(source);
    let byte = |class: Class| source.classes.get(class.0).and_then(|it| readable(*it));
    let mut found: BTreeMap<_, Option<Vec<u8>>> = BTreeMap::new();
    for row in (0..graph.rows.len())
        .map(RowId)
        .filter(|&row| graph.is_plain(row))
    {
        let state = match graph.rows[row.0].key {
            Key::Plain(state) => state,
            Key::Subset(_) => StateId(0),
        };
        let mut seen = BTreeSet::new();
        for (class, cell) in graph.rows[row.0].cells.iter().enumerate() {
            for (top, step) in cell
                .moves()
                .into_iter()
                .filter(|it| graph.is_doubt(it.1) && seen.insert(it.1))
            {
                let next = graph.abandoned_target(step);
                let (mut at, mut why) = (row, Abandoned::By(Class(class), top, next));
                let (mut example, mut is_certain) = (prefixes[state.0].clone(), true);
                let mut rivals = vec![source.linked.owners[state.0]];
                while let Abandoned::By(class, top, next) = why {
                    // What follows a return may not fit the calls that the example made.
                    if let (Some(example), true) = (&mut example, is_certain) {
                        is_certain = top.is_none();
                        example.extend(byte(class).filter(|_| is_certain));
                    }
                    match next.and_then(|next| Some((next, graph.rows[next.0].abandoned.clone()?)))
                    {
                        Some(further) => (at, why) = further,
                        None => {
                            let known = graph.rivals.get(&(at, class)).filter(|it| !it.is_empty());
                            known.into_iter().for_each(|known| rivals.clone_from(known));
                            break;
                        }
                    }
                }
                let best = found.entry(rivals).or_default();
                if best
                    .as_ref()
                    .is_none_or(|best| example.as_ref().is_some_and(|it| it.len() < best.len()))
                {
                    *best = example;
                }
            }
        }
    }
    found
}

/// A member of `bytes` that prints well, if there is any member.
fn readable(bytes: ByteSet) -> Option<u8> {
    let liked = (b'a'..=b'z').chain(b'1'..=b'9').chain(b' '..=b'~');
    liked
        .into_iter()
        .find(|&byte| bytes.contains(byte))
        .or(bytes.first())
}

/// For each state, a shortest input that leads to it. This is Knuth's generalisation of Dijkstra's
/// algorithm: first within each machine, then from the start.
fn prefixes(source: &Source) -> Vec<Option<Vec<u8>>> {
    let linked = source.linked;
    let mut matches: Vec<Option<Vec<u8>>> = vec![None; linked.entries.len()];
    let mut texts = Vec::new();
    for starts in [&linked.entries[..], &linked.entries[..1]] {
        texts = vec![None; linked.states.len()];
        let mut waiting = vec![Vec::<(Vec<u8>, StateId)>::new(); linked.entries.len()];
        let mut open: BinaryHeap<_> = starts
            .iter()
            .map(|it| Reverse((0, Vec::new(), *it)))
            .collect();
        while let Some(Reverse((_, text, at))) = open.pop() {
            if texts[at.0].is_some() || text.len() > LONGEST_EXAMPLE {
                continue;
            }
            let mut offer = |before: &[u8], more: &[u8], target| {
                open.push(Reverse((
                    before.len() + more.len(),
                    [before, more].concat(),
                    target,
                )));
            };
            let (state, owner) = (&linked.states[at.0], linked.owners[at.0]);
            if state.accepting && matches[owner.0].is_none() && starts.len() == linked.entries.len()
            {
                for (before, resume) in std::mem::take(&mut waiting[owner.0]) {
                    offer(&before, &text, resume);
                }
                matches[owner.0] = Some(text.clone());
            }
            for &(bytes, target) in &state.shifts {
                offer(&text, readable(bytes - source.field).as_slice(), target);
            }
            for &(callee, resume) in &state.calls {
                offer(&text, &[], linked.entry(callee));
                match &matches[callee.0] {
                    Some(more) => offer(&text, more, resume),
                    None => waiting[callee.0].push((text.clone(), resume)),
                }
            }
            texts[at.0] = Some(text);
        }
    }
    texts
}
