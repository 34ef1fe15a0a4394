//! A bound for any grammar: every state may be live from every start at every position.

use super::{HEADER, NODE, RECORD, SCALE, SlotBound, WALK};
use crate::automaton::calls::Calls;
use crate::automaton::network::Linked;
use std::ops::{Add, Mul};

pub fn bound(linked: &Linked, calls: &Calls, is_shown: &[bool]) -> SlotBound {
    let constant = |value: usize| Polynomial::from(value as u64);
    let positions = Polynomial([1, 1, 0, 0]);
    let machines = constant(linked.entries.len());
    let empty_run = Polynomial::from(longest_empty_run(linked, calls, is_shown));

    // The parser keeps no derivation that passes through the same state and span twice. So at most
    // every machine matches each of the 2n nested spans, with a run of empty matches in each gap.
    let solid = positions * machines * 2;
    let matches = solid + (solid * 2 + positions) * empty_run;
    let has_hidden_recursion =
        (calls.is_recursive.iter().zip(is_shown)).any(|(&cyclic, &shown)| cyclic && !shown);
    let variants = match empty_run.0[0] {
        0 => constant(1),
        _ if has_hidden_recursion => matches + constant(1),
        _ => machines * empty_run + constant(1),
    };

    let calling = linked
        .states
        .iter()
        .filter(|state| !state.calls.is_empty())
        .count();
    let pairs = Polynomial([1, 2, 1, 0]);
    let kept = pairs * (constant(calling) + machines) * variants * (RECORD / 2);
    let passing =
        positions * constant(linked.states.len() + linked.entries.len()) * variants * (2 * RECORD);
    let total = kept + passing + (positions + constant(1)) * HEADER + matches * (NODE + WALK);
    SlotBound {
        terms: (total * SCALE).0,
        rebate: 0,
    }
}

/// The most matches, at any depth, that one item can gain at one position, counting those that lead
/// to a node.
fn longest_empty_run(linked: &Linked, calls: &Calls, is_shown: &[bool]) -> u64 {
    let nullable = linked.nullable();
    let mut states_of = vec![Vec::new(); linked.entries.len()];
    for (state, owner) in linked.states.iter().zip(&linked.owners) {
        states_of[owner.0].extend((!state.calls.is_empty()).then_some(state));
    }
    // What an empty match of each machine holds.
    let mut sizes = vec![0_u64; linked.entries.len()];
    let mut longest = 0;
    for component in &calls.components {
        // No machine is inside itself, so nesting within the component is this deep at most.
        for _ in 0..=component.len() {
            let mut grew = false;
            for &machine in component {
                let largest = states_of[machine].iter().map(|state| {
                    state
                        .calls
                        .iter()
                        .map(|call| sizes[call.0.0])
                        .max()
                        .unwrap_or(0)
                });
                let run = largest.fold(0, u64::saturating_add);
                longest = longest.max(run);
                if nullable[linked.entries[machine].0] && (run > 0 || is_shown[machine]) {
                    grew |= sizes[machine] != run.saturating_add(1);
                    sizes[machine] = run.saturating_add(1);
                }
            }
            if !grew {
                break;
            }
        }
    }
    longest
}

/// In the length of the input, the lowest power first. Arithmetic saturates.
#[derive(Clone, Copy)]
struct Polynomial([u64; 4]);

impl From<u64> for Polynomial {
    fn from(constant: u64) -> Self {
        Self([constant, 0, 0, 0])
    }
}

impl Add for Polynomial {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|power| {
            self.0[power].saturating_add(other.0[power])
        }))
    }
}

/// No product here is of a degree above three.
impl<T: Into<Polynomial>> Mul<T> for Polynomial {
    type Output = Self;
    fn mul(self, other: T) -> Self {
        let other = other.into();
        Self(std::array::from_fn(|power| {
            let products =
                (0..=power).map(|own| self.0[own].saturating_mul(other.0[power.abs_diff(own)]));
            products.fold(0, u64::saturating_add)
        }))
    }
}
