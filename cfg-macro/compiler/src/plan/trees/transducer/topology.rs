//! How each call is made. Left and tail recursion become loops, and only the calls that are left to
//! close a cycle need a frame at run time.

use super::follow::{add_next, follows};
use super::{Kind, Role, Source};
use crate::automaton::{MachineId, StateId};
use crate::graph;
use crate::table::actions::CallId;
use std::rc::Rc;

/// Which calls take a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    /// Only those that close a cycle, and the other calls of their callees.
    Cycles,
    /// Every call of a machine that nests and is shown or left-recursive, unless it begins its caller.
    /// States then need not tell which operators are waiting. Only hidden tail recursion is a loop.
    Operands,
    /// Those that begin their callers too, so that each machine has its states only once.
    Layers,
    /// Those, and every call that is made outside a doubt, as the forest needs.
    Every,
}

pub struct Topology {
    /// For each left-recursive machine, the machines that can begin each other with it.
    pub corners: Vec<Rc<[MachineId]>>,
    /// For each machine, the calls that begin one of its `corners` with it.
    pub begins: Vec<Vec<CallId>>,
    /// For each call that is tail recursion, the notes that come after it.
    pub tails: Vec<Option<Vec<Kind>>>,
    /// For each call, whether it takes a frame.
    pub is_framed: Vec<bool>,
    /// For each machine and class, whether the class can follow a match.
    pub follows: Vec<Vec<bool>>,
    /// The same after a call with a frame.
    pub follows_frame: Vec<Vec<bool>>,
    /// For each machine, whether the frame below its own can end with it.
    pub may_pass_frame: Vec<bool>,
}

impl Topology {
    pub fn new(source: &Source, framing: Framing) -> Self {
        let Source {
            linked, actions, ..
        } = *source;
        let machines = linked.entries.len();
        let mut left = vec![Vec::new(); machines];
        for (machine, entry) in linked.entries.iter().enumerate() {
            left[machine].extend(linked.states[entry.0].calls.iter().map(|call| call.0.0));
        }
        let corners = cycles(&left);
        let mut begins = vec![Vec::new(); machines];
        for (machine, entry) in linked.entries.iter().enumerate() {
            for call in &linked.states[entry.0].calls {
                if corners[machine].contains(&call.0) {
                    begins[call.0.0].push(CallId(actions.calls.partition_point(|it| it < call)));
                }
            }
        }

        let owner = |resume: StateId| linked.owners[resume.0].0;
        let mut tails: Vec<_> = (actions.calls.iter())
            .map(|&(_, resume)| {
                last_notes(source, resume).filter(|_| corners[owner(resume)].is_empty())
            })
            .collect();
        let edges = |tails: &[Option<_>]| {
            let mut edges = vec![Vec::new(); machines];
            for (&(callee, resume), tail) in actions.calls.iter().zip(tails) {
                edges[owner(resume)].extend(tail.is_some().then_some(callee.0));
            }
            edges
        };
        let loops = cycles(&edges(&tails));
        for (&(callee, resume), tail) in actions.calls.iter().zip(&mut tails) {
            let members = &loops[owner(resume)];
            let is_hidden = || members.iter().all(|&it| source.kind(it).is_none());
            tail.take_if(|_| {
                !(members.contains(&callee) && (framing == Framing::Cycles || is_hidden()))
            });
        }

        let mut inline = edges(&tails);
        for (edges, corners) in inline.iter_mut().zip(&corners) {
            edges.extend(corners.iter().map(|it| it.0));
        }
        let mut topology = Self {
            corners,
            begins,
            tails,
            is_framed: Vec::new(),
            may_pass_frame: vec![false; machines],
            follows: follows(source),
            follows_frame: vec![vec![false; actions.columns]; machines],
        };
        topology.is_framed = topology.feedback_calls(source, inline, framing);
        for (call, &(callee, resume)) in actions.calls.iter().enumerate() {
            if topology.is_framed[call] {
                let follows = &topology.follows[owner(resume)];
                add_next(
                    source,
                    resume,
                    follows,
                    &mut topology.follows_frame[callee.0],
                );
            }
        }

        let nullable = linked.nullable();
        let (mut last_callees, mut framed) = (vec![Vec::new(); machines], Vec::new());
        for (&(callee, resume), &is_framed) in actions.calls.iter().zip(&topology.is_framed) {
            last_callees[owner(resume)].extend(nullable[resume.0].then_some(callee.0));
            framed.extend((is_framed || framing == Framing::Every).then_some(callee.0));
        }
        let ends_frame = graph::reachable(&last_callees, framed);
        for &(callee, resume) in &actions.calls {
            topology.may_pass_frame[callee.0] |= nullable[resume.0] && ends_frame[owner(resume)];
        }
        topology
    }

    /// A feedback arc set of the call graph, of calls that are made seldom. `inline` has the loops.
    fn feedback_calls(
        &self,
        source: &Source,
        mut inline: Vec<Vec<usize>>,
        framing: Framing,
    ) -> Vec<bool> {
        let Source {
            linked, actions, ..
        } = *source;
        let all = linked.call_graph();
        let groups = cycles(&all);
        let is_nesting = |&(callee, resume): &(MachineId, StateId)| {
            groups[linked.owners[resume.0].0]
                .binary_search(&callee)
                .is_ok()
        };

        // A machine is open-ended if it can start or end with a nested one, or have none.
        let mut is_open_ended = vec![false; all.len()];
        let mut is_layer = vec![false; actions.calls.len()];
        let mut is_ordinary = vec![false; actions.calls.len()];
        let successors: Vec<Vec<usize>> = (linked.states.iter())
            .map(|state| state.targets().map(|it| it.0).collect())
            .collect();
        let repeats = cycles(&successors);
        for (index, state) in linked.states.iter().enumerate() {
            let owner = linked.owners[index];
            let is_entry = linked.entry(owner).0 == index;
            for call in &state.calls {
                let id = actions.calls.partition_point(|it| it < call);
                let is_corner = is_entry
                    && repeats[index].is_empty()
                    && self.corners[owner.0].contains(&call.0);
                let is_inline = is_corner || is_entry && framing == Framing::Operands;
                let is_level = source.kind(call.0).is_some() || !self.corners[call.0.0].is_empty();
                is_layer[id] |= is_level && !is_inline && !groups[call.0.0].is_empty();
                is_ordinary[id] |= !is_corner && self.tails[id].is_none();
                is_open_ended[owner.0] |= is_nesting(call) && (is_entry || source.can_end(call.1));
            }
            is_open_ended[owner.0] |= state.accepting && state.moves() > 0;
        }
        let frame_cost = |id: usize| {
            let (callee, resume) = actions.calls[id];
            match (source.can_end(resume), repeats[resume.0].is_empty()) {
                (false, true) => 0,
                _ if !is_open_ended[callee.0] => 1,
                (false, false) => 2,
                (true, _) => 3,
            }
        };

        let mut candidates: Vec<usize> = (0..actions.calls.len())
            .filter(|&id| is_ordinary[id] && is_nesting(&actions.calls[id]))
            .collect();
        candidates.sort_by_key(|&id| std::cmp::Reverse(frame_cost(id)));
        let mut is_framed = if framing == Framing::Cycles {
            vec![false; actions.calls.len()]
        } else {
            is_layer
        };
        let mut is_shared = vec![false; all.len()];
        for id in candidates {
            let (callee, resume) = actions.calls[id];
            let owner = linked.owners[resume.0].0;
            if is_framed[id]
                || frame_cost(id) <= 1 && framing == Framing::Cycles
                || graph::reachable(&inline, [callee.0])[owner]
            {
                (is_framed[id], is_shared[callee.0]) = (true, true);
            } else {
                inline[owner].push(callee.0);
            }
        }
        if framing == Framing::Cycles {
            for (id, call) in actions.calls.iter().enumerate() {
                is_framed[id] |= is_ordinary[id] && is_shared[call.0.0];
            }
        }
        is_framed
    }
}

/// For each node on a cycle, the sorted nodes of its component.
fn cycles(successors: &[Vec<usize>]) -> Vec<Rc<[MachineId]>> {
    let mut cycles = vec![Rc::from([]); successors.len()];
    for component in graph::cyclic_components(successors) {
        let members: Rc<[_]> = component.iter().copied().map(MachineId).collect();
        for node in component {
            cycles[node] = members.clone();
        }
    }
    cycles
}

/// The notes that follow `state`, if its machine can do nothing but pass them and finish.
fn last_notes(source: &Source, mut state: StateId) -> Option<Vec<Kind>> {
    let mut notes = Vec::new();
    loop {
        let here = &source.linked.states[state.0];
        match (here.accepting, &here.shifts[..], &here.calls[..]) {
            (true, [], []) => return Some(notes),
            (false, [], &[(callee, resume)]) => {
                let Role::Note(note) = source.roles[callee.0] else {
                    return None;
                };
                notes.push(note);
                state = resume;
            }
            _ => return None,
        }
    }
}
