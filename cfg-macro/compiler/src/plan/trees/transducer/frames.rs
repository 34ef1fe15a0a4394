//! What a state of the transducer knows, and what a frame on its stack stands for.

use super::ladder::Deferred;
use super::reading::{Level, Reading};
use crate::automaton::{MachineId, StateId};
use crate::numbering::Numbering;
use std::collections::BTreeMap;
use std::ops::Index;
use std::rc::Rc;

/// Which frames can be on top of the stack.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scope {
    /// None.
    Root,
    /// Those of single calls of this machine, with none but such frames below. The forest can take
    /// over from them.
    Plain(MachineId),
    /// Those whose groups of callers called these machines.
    Joint(Rc<[MachineId]>),
}

impl Scope {
    /// The machine that the callers of `group` called.
    pub fn callee(&self, group: usize) -> MachineId {
        match self {
            Self::Root => MachineId(0),
            Self::Plain(callee) => *callee,
            Self::Joint(callees) => callees[group],
        }
    }
}

/// For each mark on the stack, oldest first, how many open nodes are between it and the next.
pub type Marks = Vec<usize>;

/// The readings that made a call together.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub scope: Scope,
    /// The scope of the callers.
    pub outer_scope: Scope,
    /// Their marks.
    pub outer_marks: Marks,
    /// None, for the frame below the start rule.
    pub callers: Vec<Caller>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Caller {
    /// The readings inside the call that return to it.
    pub group: usize,
    pub resume: StateId,
    pub levels: Vec<Level>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FrameId(pub usize);

/// The readings that are open after some input, as in the subset construction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subset {
    pub readings: Vec<Reading>,
    pub marks: Marks,
    pub scope: Scope,
    /// The top frame, while some reading has returned through it.
    pub top: Option<FrameId>,
    pub deferred: Option<Deferred>,
}

impl Subset {
    /// The readings that went on after a deferred return, in any frame.
    pub fn landings(&self) -> impl Iterator<Item = &Reading> {
        self.deferred.iter().flat_map(|it| &it.landings).flatten()
    }
}

/// Every frame, numbered in the order of discovery.
#[derive(Default)]
pub struct Frames {
    pub all: Numbering<Frame>,
    /// The frames that some move pushes, ascending, for each scope.
    pub scopes: BTreeMap<Scope, Vec<FrameId>>,
}

impl Frames {
    pub fn of_scope(&self, scope: &Scope) -> &[FrameId] {
        self.scopes.get(scope).map_or(&[], Vec::as_slice)
    }

    /// Notes that `frame` can be on the stack, and tells whether that is new.
    pub fn admit(&mut self, frame: FrameId) -> bool {
        let known = self
            .scopes
            .entry(self.all[frame.0].scope.clone())
            .or_default();
        let place = known.binary_search(&frame).err();
        place.inspect(|&place| known.insert(place, frame)).is_some()
    }

    pub fn id(&mut self, frame: Frame) -> FrameId {
        FrameId(self.all.number(frame))
    }
}

impl Index<FrameId> for Frames {
    type Output = Frame;
    fn index(&self, frame: FrameId) -> &Frame {
        &self.all[frame.0]
    }
}
