//! Counts the records that the runtime's forest makes when nothing nests, by running it on
//! all inputs at once. Without lists and positions, its chart has only so many shapes.

use super::line::{self, Line, Step};
use super::{HEADER, RECORD};
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, StateId};
use crate::format::step::FEW_COLUMNS;
use crate::numbering::Numbering;
use crate::table::actions::{Action, Actions, Class, Move};
use std::collections::{BTreeMap, BTreeSet};

/// Past this many records in all, the loose bound has to do.
const MOST_WORK: usize = 60_000;
/// A longer run of empty nodes is taken for a loop, which this would follow for ever.
const MOST_EMPTIES: usize = 64;

/// An item, or the item that a waiting call will resume.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    origin: usize,
    state: StateId,
    empties: usize,
}

/// What one position hands to the next.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Shape {
    /// For each column that can still matter, the calls made there.
    columns: Vec<Vec<(MachineId, Item)>>,
    shifted: Vec<Item>,
}

/// A line over the slots of the columns, and the most that the other records take at once.
pub fn records(linked: &Linked, actions: &Actions, is_shown: &[bool]) -> Option<(Line, u64)> {
    let start = Item {
        origin: 0,
        state: StateId(0),
        empties: 0,
    };
    let mut shapes = Numbering::starting_with(Shape {
        columns: Vec::new(),
        shifted: vec![start],
    });
    let mut graph: Vec<Vec<Step>> = Vec::new();
    let mut most_passing = 0;
    let mut work = MOST_WORK;
    while let Some(shape) = shapes.get(graph.len()).cloned() {
        let mut weights: BTreeMap<Option<usize>, u64> = BTreeMap::new();
        for class in (0..actions.columns).map(Class) {
            let mut position = Position {
                linked,
                actions,
                is_shown,
                class,
                shape: &shape,
                items: BTreeSet::new(),
                matches: BTreeSet::new(),
                calls: Vec::new(),
                kept: 0,
            };
            position.close(&mut work)?;
            most_passing = most_passing.max(position.items.len() as u64 - position.kept);
            let kept = position.kept + position.matches.len() as u64;
            let weight = if kept > 0 { HEADER + RECORD * kept } else { 0 };
            let next = position.shift().map(|next| shapes.number(next));
            let known = weights.entry(next).or_default();
            *known = weight.max(*known);
        }
        // Past this the forest prunes, which takes slots that are not counted here.
        if shape.columns.len() > FEW_COLUMNS {
            return None;
        }
        let step = |(next, weight)| match next {
            Some(next) => Step::byte(weight, next),
            None => Step::all(weight, &[]),
        };
        graph.push(weights.into_iter().map(step).collect());
    }
    // The first column and the current one have a header even when they are empty, and the records
    // of two positions overlap during a shift.
    Some((
        line::fit(&graph, 0)?,
        2 * HEADER + 2 * RECORD * most_passing,
    ))
}

/// The records of one position, before one class.
struct Position<'a> {
    linked: &'a Linked,
    actions: &'a Actions,
    is_shown: &'a [bool],
    class: Class,
    shape: &'a Shape,
    items: BTreeSet<Item>,
    /// The machine, its origin and its trailing empty nodes.
    matches: BTreeSet<(MachineId, usize, usize)>,
    calls: Vec<(MachineId, Item)>,
    /// How many of `items` make a call.
    kept: u64,
}

impl Position<'_> {
    fn close(&mut self, work: &mut usize) -> Option<()> {
        let here = self.shape.columns.len();
        let mut pending = self.shape.shifted.clone();
        while let Some(item) = pending.pop() {
            let action = self.actions.get(item.state, self.class);
            let accepting = self.linked.states[item.state.0].accepting;
            if action.is_none() && !accepting {
                continue;
            }
            *work = (work.checked_sub(1)).filter(|_| item.empties <= MOST_EMPTIES)?;
            if !self.items.insert(item) {
                continue;
            }
            let before = self.calls.len();
            for step in action.map_or(&[][..], Action::moves) {
                let Move::Call(call) = step else { continue };
                let (callee, state) = self.actions.calls[call.0];
                let resumed = Item { state, ..item };
                self.calls.push((callee, resumed));
                pending.push(Item {
                    origin: here,
                    state: self.linked.entry(callee),
                    empties: 0,
                });
                for found in self.matches.range((callee, here, 0)..(callee, here + 1, 0)) {
                    pending.push(Item {
                        empties: item.empties + found.2,
                        ..resumed
                    });
                }
            }
            self.kept += u64::from(self.calls.len() > before);
            if accepting && !matches!(action, Some(Action::Only(_))) {
                let machine = self.linked.owners[item.state.0];
                let empties = match self.is_shown[machine.0] {
                    true => usize::from(item.origin == here),
                    false => item.empties,
                };
                if self.matches.insert((machine, item.origin, empties)) {
                    let calls = self.shape.columns.get(item.origin).unwrap_or(&self.calls);
                    for (_, resumed) in calls.iter().filter(|call| call.0 == machine) {
                        pending.push(Item {
                            empties: resumed.empties + empties,
                            ..*resumed
                        });
                    }
                }
            }
        }
        Some(())
    }

    /// The shape after the byte, without the calls that can never return, if anything is left.
    fn shift(self) -> Option<Shape> {
        let mut shifted = Vec::new();
        for item in &self.items {
            let action = self.actions.get(item.state, self.class);
            for step in action.map_or(&[][..], Action::moves) {
                if let Move::Shift(state) = *step {
                    shifted.push(Item {
                        state,
                        empties: 0,
                        ..*item
                    });
                }
            }
        }
        let mut pending = shifted.clone();
        let mut live = BTreeSet::new();
        let mut columns: BTreeMap<usize, Vec<(MachineId, Item)>> = BTreeMap::new();
        while let Some(item) = pending.pop() {
            let machine = self.linked.owners[item.state.0];
            if live.insert((item.origin, machine)) {
                let calls = self.shape.columns.get(item.origin).unwrap_or(&self.calls);
                let column = columns.entry(item.origin).or_default();
                for &(callee, resumed) in calls.iter().filter(|call| call.0 == machine) {
                    column.push((
                        callee,
                        Item {
                            empties: 0,
                            ..resumed
                        },
                    ));
                    pending.push(resumed);
                }
            }
        }
        let origins: Vec<usize> = columns.keys().copied().collect();
        let renumber = |item: Item| Item {
            origin: origins.partition_point(|&it| it < item.origin),
            ..item
        };
        let renumber_calls = |calls: Vec<(MachineId, Item)>| {
            sorted(
                calls
                    .into_iter()
                    .map(|(callee, resumed)| (callee, renumber(resumed))),
            )
        };
        (!shifted.is_empty()).then(|| Shape {
            columns: columns.into_values().map(renumber_calls).collect(),
            shifted: sorted(shifted.into_iter().map(renumber)),
        })
    }
}

fn sorted<T: Ord>(elements: impl Iterator<Item = T>) -> Vec<T> {
    let mut elements: Vec<T> = elements.collect();
    elements.sort_unstable();
    elements.dedup();
    elements
}
