//! Follows every reading through the calls and returns that one class allows, up to its shift.

use super::frames::{Frames, Scope, Subset};
use super::reading::{Exit, Level, Pending, Reading, Start, Time};
use super::topology::Topology;
use super::{Role, Source};
use crate::automaton::{MachineId, StateId};
use crate::table::actions::{Action, CallId, Class, Move};
use std::collections::HashSet;

/// Past these, calls or empty nodes are taken to go on for ever.
const MOST_LEVELS: usize = 48;
const MOST_PENDING: usize = 48;
const MOST_WORK: usize = 6000;

/// Whether a reading is about to make the first move of a left-recursive machine.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Corner,
    Elsewhere,
}

pub struct Closure<'a> {
    pub source: &'a Source<'a>,
    pub topology: &'a Topology,
    pub frames: &'a Frames,
    pub subset: &'a Subset,
    pub class: Class,
    pub found: Found,
}

#[derive(Default)]
pub struct Found {
    /// The readings that took the byte, or that end with the input.
    pub advanced: Vec<Reading>,
    /// Those that return through a frame which is not known.
    pub returning: Vec<Reading>,
    /// The states whose actions were used, and the machines that returned. Another class that these
    /// do not tell apart has the same closure.
    pub states: Vec<StateId>,
    pub returned: Vec<MachineId>,
    /// Whether it may change when more frames are found.
    pub depends_on_frames: bool,
    pub work: usize,
    /// Whether it was cut short.
    pub is_endless: bool,
    open: Vec<(Reading, Place)>,
    seen: HashSet<Reading>,
}

impl<'a> Closure<'a> {
    /// A subset without readings is the one before any input.
    pub fn run(mut self) -> Found {
        if self.subset.readings.is_empty() {
            let reading = Reading::new(StateId(0), vec![level(Exit::Frame(0), MachineId(0))]);
            self.enter(reading, MachineId(0));
        }
        let readings = self
            .subset
            .readings
            .iter()
            .rev()
            .filter(|it| !it.levels.is_empty());
        (self.found.open).extend(readings.map(|it| (it.clone(), Place::Elsewhere)));
        while let Some((reading, place)) = self.found.open.pop() {
            self.found.work += 1;
            if self.found.work > MOST_WORK
                || reading.levels.len() > MOST_LEVELS
                || reading.pending.len() > MOST_PENDING
            {
                self.found.is_endless = true;
                break;
            }
            self.advance(reading, place);
        }
        self.found
    }

    fn advance(&mut self, reading: Reading, place: Place) {
        let Source {
            linked, actions, ..
        } = *self.source;
        let owner = linked.owners[reading.state.0];
        self.found.states.push(reading.state);
        let action = actions.get(reading.state, self.class);
        for &step in action.map_or(&[][..], Action::moves) {
            match step {
                Move::Shift(state) => self.found.advanced.push(Reading {
                    state,
                    ..reading.clone()
                }),
                // The corner's own machines are entered directly.
                Move::Call(call)
                    if place == Place::Corner
                        && self.topology.corners[owner.0].contains(&actions.calls[call.0].0) => {}
                Move::Call(call) => self.call(reading.clone(), call),
            }
        }
        if linked.states[reading.state.0].accepting && self.topology.follows[owner.0][self.class.0]
        {
            self.finish(reading);
        }
    }

    fn call(&mut self, mut reading: Reading, call: CallId) {
        let (callee, resume) = self.source.actions.calls[call.0];
        if let Role::Note(note) = self.source.roles[callee.0] {
            reading.pending.push(Pending::Note(note, Time::NOW));
            return self.resume(reading, resume);
        }
        match (&self.topology.tails[call.0], reading.levels.last_mut()) {
            (Some(notes), Some(level)) => {
                (reading.pending).extend(notes.iter().map(|&note| Pending::Note(note, Time::NOW)));
                if let Role::Node(kind) = self.source.roles[level.machine.0] {
                    reading
                        .pending
                        .push(Pending::Tail(kind, level.node, !level.unwinds));
                    level.unwinds = true;
                }
            }
            _ if self.topology.is_framed[call.0] => {
                reading.pending.push(Pending::Call(Time::NOW));
                reading.levels.push(level(Exit::Unpushed(call), callee));
            }
            _ => reading.levels.push(level(Exit::Inline(call), callee)),
        }
        self.enter(reading, callee);
    }

    /// Starts `goal` in the innermost level. Left recursion starts from its left corner.
    fn enter(&mut self, mut reading: Reading, goal: MachineId) {
        let is_node = |machine: &MachineId| matches!(self.source.roles[machine.0], Role::Node(_));
        let corners = &self.topology.corners[goal.0];
        let (machines, place) = match corners.is_empty() {
            true => (&[goal][..], Place::Elsewhere),
            false => (&corners[..], Place::Corner),
        };
        let start = if machines.iter().any(is_node) {
            reading.point()
        } else {
            Start::Opened
        };
        for machine in machines {
            let mut reading = reading.clone();
            reading.state = self.source.linked.entry(*machine);
            if let Some(level) = reading.levels.last_mut() {
                (level.goal, level.machine) = (goal, *machine);
                level.node = if is_node(machine) { start } else { Start::None };
                level.corner = if place == Place::Corner {
                    start
                } else {
                    Start::None
                };
            }
            self.found.open.push((reading, place));
        }
    }

    fn finish(&mut self, mut reading: Reading) {
        let Some(level) = reading.levels.pop() else {
            return;
        };
        if let Role::Node(kind) = self.source.roles[level.machine.0] {
            reading
                .pending
                .push(Pending::Close(kind, level.node, Time::NOW));
        }
        if level.corner != Start::None {
            for call in &self.topology.begins[level.machine.0] {
                let resume = self.source.actions.calls[call.0].1;
                let machine = self.source.linked.owners[resume.0];
                let is_node = matches!(self.source.roles[machine.0], Role::Node(_));
                let node = if is_node { level.corner } else { Start::None };
                let mut longer = reading.clone();
                longer.levels.push(Level {
                    machine,
                    node,
                    ..level.clone()
                });
                self.resume(longer, resume);
            }
        }
        if level.machine != level.goal {
            return;
        }
        reading
            .pending
            .extend(level.unwinds.then_some(Pending::Unwind(Time::NOW)));
        match level.exit {
            Exit::Frame(group) => self.return_through_frame(reading, group),
            Exit::Inline(call) | Exit::Unpushed(call) => {
                if level.exit == Exit::Unpushed(call)
                    && let Some(index) = reading
                        .pending
                        .iter()
                        .rposition(|it| matches!(it, Pending::Call(_)))
                {
                    reading.pending.remove(index);
                }
                self.resume(reading, self.source.actions.calls[call.0].1);
            }
        }
    }

    fn return_through_frame(&mut self, mut reading: Reading, group: usize) {
        let top = self
            .subset
            .top
            .filter(|_| !reading.has_returned())
            .map(|it| &self.frames[it]);
        let scope = self.scope(&reading);
        reading.state = StateId(0);
        if *scope == Scope::Root || top.is_some_and(|frame| frame.callers.is_empty()) {
            if self.class.0 == self.source.actions.classes.len() {
                self.found.advanced.push(reading);
            }
            return;
        }
        let Some(frame) = top else {
            if let Scope::Joint(callees) = scope {
                let callee = callees[group];
                self.found.returned.push(callee);
                if !self.topology.follows_frame[callee.0][self.class.0] {
                    return;
                }
            }
            return self.found.returning.push(reading.returning(group));
        };
        reading.pending.push(Pending::Return);
        for caller in frame.callers.iter().filter(|it| it.group == group) {
            let mut reading = reading.clone();
            reading.levels.clone_from(&caller.levels);
            for start in reading
                .levels
                .iter_mut()
                .flat_map(|it| [&mut it.node, &mut it.corner])
            {
                if let Start::Mark(mark) = *start {
                    *start = Start::OuterMark(mark);
                }
            }
            self.resume(reading, caller.resume);
        }
    }

    /// The scope of the outermost level of `reading`.
    fn scope(&self, reading: &Reading) -> &'a Scope {
        match self.subset.top {
            Some(top) if reading.has_returned() => &self.frames[top].outer_scope,
            _ => &self.subset.scope,
        }
    }

    fn resume(&mut self, mut reading: Reading, state: StateId) {
        reading.state = state;
        let is_idle = self.source.actions.get(state, self.class).is_none()
            && !self.source.linked.states[state.0].accepting;
        if is_idle {
            return self.found.states.push(state);
        }
        // Hidden rules that are empty can lead round in a circle.
        if self.found.seen.insert(reading.clone()) {
            self.found.open.push((reading, Place::Elsewhere));
        }
    }
}

fn level(exit: Exit, machine: MachineId) -> Level {
    Level {
        exit,
        goal: machine,
        machine,
        node: Start::None,
        corner: Start::None,
        unwinds: false,
    }
}

/// The level of a plain frame whose callee is `machine`.
pub fn plain_level(source: &Source, machine: MachineId) -> Level {
    let is_node = matches!(source.roles[machine.0], Role::Node(_));
    Level {
        node: if is_node { Start::Opened } else { Start::None },
        ..level(Exit::Frame(0), machine)
    }
}
