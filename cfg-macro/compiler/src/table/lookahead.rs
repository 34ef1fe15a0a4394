//! Which byte can come next at each state: what lets the kernel start and finish only what matters.

use crate::automaton::network::Linked;
use crate::automaton::{MachineId, StateId};
use crate::grammar::byte_set::ByteSet;
use crate::graph;
use std::ops::BitOrAssign;

/// Some bytes, and perhaps the end of the input.
#[derive(Clone, Copy, Default)]
pub struct Next {
    pub bytes: ByteSet,
    pub end: bool,
}

impl Next {
    pub fn bytes(bytes: ByteSet) -> Self {
        Self { bytes, end: false }
    }
}

impl BitOrAssign for Next {
    fn bitor_assign(&mut self, other: Self) {
        self.bytes |= other.bytes;
        self.end |= other.end;
    }
}

pub struct Lookahead<'a> {
    linked: &'a Linked,
    nullable: Vec<bool>,
    /// What each state's machine can go on with, and then what can follow each machine.
    sets: Vec<Next>,
}

impl<'a> Lookahead<'a> {
    pub fn new(linked: &'a Linked) -> Self {
        let nullable = linked.nullable();
        let follow = |machine: MachineId| linked.states.len() + machine.0;
        let mut sets = vec![Next::default(); linked.states.len() + linked.entries.len()];
        let mut includes = vec![Vec::new(); sets.len()];
        sets[follow(MachineId(0))].end = true;
        for (index, state) in linked.states.iter().enumerate() {
            for shift in &state.shifts {
                sets[index].bytes |= shift.0;
            }
            for &(callee, resume) in &state.calls {
                includes[index].push(linked.entry(callee).0);
                if nullable[linked.entry(callee).0] {
                    includes[index].push(resume.0);
                }
                includes[follow(callee)].push(resume.0);
                if nullable[resume.0] {
                    includes[follow(callee)].push(follow(linked.owners[index]));
                }
            }
        }
        graph::close_sets(&includes, &mut sets);
        Self {
            linked,
            nullable,
            sets,
        }
    }

    /// What can come after `machine`.
    pub fn follow(&self, machine: MachineId) -> Next {
        self.sets[self.linked.states.len() + machine.0]
    }

    /// What can come next when `callee` is called on the way to `resume`.
    pub fn of_call(&self, callee: MachineId, resume: StateId) -> Next {
        let entry = self.linked.entry(callee);
        let mut next = self.sets[entry.0];
        if self.nullable[entry.0] {
            next |= self.sets[resume.0];
            if self.nullable[resume.0] {
                next |= self.follow(self.linked.owners[resume.0]);
            }
        }
        next
    }
}
