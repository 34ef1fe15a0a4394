//! Bounds the slots that the runtime's `derive` takes for a sentence of some length.

mod flat;
mod line;
mod nested;

use super::transducer::Needs;
use crate::automaton::calls::Calls;
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, State, StateId};
use crate::format::step::{HEADER_SLOTS, MARK_SLOTS, NODE_SLOTS, RECORD_SLOTS};
use crate::table::actions::Actions;
use line::{Line, Step};

/// The sizes that the runtime uses, in slots.
const NODE: u64 = NODE_SLOTS as u64;
const MARK: u64 = MARK_SLOTS as u64;
const RECORD: u64 = RECORD_SLOTS as u64;
const HEADER: u64 = HEADER_SLOTS as u64;
/// The most stack for each level of a derivation while it is walked.
const WALK: u64 = 4;

/// Bounds are in this fraction of a slot, for grammars that take less than one for each byte.
const SCALE: u64 = 16;

/// The runtime's `SlotBound`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct SlotBound {
    pub terms: [u64; 4],
    pub rebate: u64,
}

impl SlotBound {
    fn linear(lines: &[Line], slots: u64) -> Self {
        let constant = lines.iter().map(|line| line.constant).sum::<i64>() + (slots * SCALE) as i64;
        let slope = lines.iter().map(|line| line.slope).sum();
        Self {
            terms: [constant.max(0).unsigned_abs(), slope, 0, 0],
            rebate: constant.min(0).unsigned_abs(),
        }
    }
}

/// The transducer has these `needs` if it has settled every doubt.
pub fn bound(
    linked: &Linked,
    actions: &Actions,
    is_shown: &[bool],
    needs: Option<&Needs>,
) -> SlotBound {
    let calls = Calls::new(linked);
    let node = |machine: MachineId| if is_shown[machine.0] { NODE } else { 0 };
    let tight = if !actions.has_forks() {
        // A node for each shown call, and a slot for each call that is open.
        let weight =
            |machine: MachineId, _| node(machine) + u64::from(calls.is_recursive[machine.0]);
        let line = line::fit(&derivations(linked, weight), 0);
        line.map(|line| SlotBound::linear(&[line], NODE + calls.depth - 1))
    } else if let Some(needs) = needs {
        let frame = |call| {
            needs
                .framed
                .get(&call)
                .map_or(0, |&marks| 1 + MARK * marks as u64)
        };
        let weight = |machine, resume| node(machine) + frame((machine, resume));
        let line = line::fit(&derivations(linked, weight), 0);
        line.map(|line| SlotBound::linear(&[line], NODE + MARK * needs.marks as u64))
    } else if calls.is_recursive.contains(&true) {
        None
    } else {
        flat::records(linked, actions, is_shown).and_then(|(records, passing)| {
            // Two lists at a slot for each node take less than the tree of the longer one.
            let nodes = line::fit(&beginnings(linked, node), linked.states.len())?;
            let rest = passing + NODE + WALK * calls.depth;
            Some(SlotBound::linear(&[records, nodes], rest))
        })
    };
    tight.unwrap_or_else(|| nested::bound(linked, &calls, is_shown))
}

/// For each state, the ways to finish from it.
fn derivations(linked: &Linked, weight: impl Fn(MachineId, StateId) -> u64) -> Vec<Vec<Step>> {
    let steps = |state: &State| {
        let shifts = state.shifts.iter().map(|shift| Step::byte(0, shift.1.0));
        let calls = (state.calls.iter()).map(|&(callee, resume)| {
            Step::all(weight(callee, resume), &[linked.entry(callee).0, resume.0])
        });
        let finish = state.accepting.then(|| Step::all(0, &[]));
        shifts.chain(calls).chain(finish).collect()
    };
    linked.states.iter().map(steps).collect()
}

/// The [`derivations`], and after them for each state the ways to derive a prefix from it.
fn beginnings(linked: &Linked, weight: impl Fn(MachineId) -> u64) -> Vec<Vec<Step>> {
    let mut steps = derivations(linked, |callee, _| weight(callee));
    let partial = steps.len();
    for state in &linked.states {
        let mut ways = vec![Step::all(0, &[])];
        ways.extend(
            state
                .shifts
                .iter()
                .map(|shift| Step::byte(0, partial + shift.1.0)),
        );
        for &(callee, resume) in &state.calls {
            let entry = linked.entry(callee).0;
            ways.push(Step::all(weight(callee), &[partial + entry]));
            ways.push(Step::all(weight(callee), &[entry, partial + resume.0]));
        }
        steps.push(ways);
    }
    steps
}
