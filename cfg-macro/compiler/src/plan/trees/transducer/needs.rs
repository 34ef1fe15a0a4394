//! How much a transducer keeps on its stacks.

use super::Source;
use super::graph::{Graph, Key, Move};
use super::output::Output;
use super::reading::{Claim, Start};
use super::topology::Framing;
use crate::automaton::{MachineId, StateId};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Needs {
    /// The most marks above the top frame.
    pub marks: usize,
    /// The most marks and open nodes together above the top frame, and between two frames.
    pub top_entries: usize,
    pub frame_entries: usize,
    /// The frames for one level of nesting with an operator waiting, and those outside and innermost.
    pub frames_per_level: usize,
    pub other_frames: usize,
    /// For the callee and the resume state of each call that takes a frame, the most marks under it.
    pub framed: BTreeMap<(MachineId, StateId), usize>,
}

impl Needs {
    pub fn new(source: &Source, graph: &Graph) -> Self {
        let mut needs = Self::default();
        for row in graph.rows.iter().filter(|row| row.abandoned.is_none()) {
            let Key::Subset(subset) = &row.key else {
                continue;
            };
            let mut open = 0;
            if let Some(mut reading) = subset.readings.first().cloned() {
                reading.each_start(source, |start, claim| {
                    open += usize::from(*start == Start::Opened && claim != Claim::Corner);
                });
            }
            needs.marks = needs.marks.max(subset.marks.len());
            needs.top_entries = needs.top_entries.max(open + subset.marks.len());
        }
        for frame in graph.frames.all.iter() {
            for caller in &frame.callers {
                let open = caller
                    .levels
                    .iter()
                    .filter(|it| it.node == Start::Opened)
                    .count();
                needs.frame_entries = needs.frame_entries.max(open + frame.outer_marks.len());
                let marks = needs
                    .framed
                    .entry((frame.scope.callee(caller.group), caller.resume))
                    .or_default();
                *marks = frame.outer_marks.len().max(*marks);
            }
        }
        let callees: BTreeSet<_> = needs.framed.keys().map(|call| call.0).collect();
        needs.other_frames = callees.len();
        needs.frames_per_level = match graph.framing {
            Framing::Cycles => 1,
            Framing::Operands => callees.len().min(2),
            Framing::Layers | Framing::Every => callees.len(),
        };
        // One chain can add more before it takes any away.
        let most = |counts: fn(&Output) -> bool| {
            let count = |step: &Move<_>| step.outputs.iter().filter(|it| counts(it)).count();
            graph.moves.iter().map(count).max().unwrap_or(0)
        };
        needs.marks += most(|it| matches!(it, Output::Mark(_)));
        needs.top_entries += 1 + most(|it| {
            matches!(
                it,
                Output::Mark(_) | Output::Open(..) | Output::Wrap(_) | Output::Adopt(_)
            )
        });
        needs
    }
}
