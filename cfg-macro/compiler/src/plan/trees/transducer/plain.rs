//! The *plain* states: one reading, with a frame for each call. The forest can take over from these.

use super::closure::plain_level;
use super::frames::{Caller, Frame, FrameId, Scope, Subset};
use super::graph::{Key, Move, Next};
use super::moves::{Mover, Outcome};
use super::output::Output;
use super::reading::{Reading, Time};
use super::{Role, Source};
use crate::automaton::{MachineId, StateId};
use crate::table::actions::{self, Action, CallId, Class};

/// The frame below the start rule.
pub const BOTTOM: FrameId = FrameId(0);

/// The frame of a single call.
pub fn plain_frame(call: CallId) -> FrameId {
    FrameId(call.0 + 1)
}

impl Mover<'_> {
    pub fn add_plain_frames(&mut self) {
        let frame = |callee, owner, callers| Frame {
            scope: Scope::Plain(callee),
            outer_scope: Scope::Plain(owner),
            outer_marks: Vec::new(),
            callers,
        };
        self.frames
            .id(frame(MachineId(0), MachineId(0), Vec::new()));
        for &(callee, resume) in &self.source.actions.calls {
            let owner = self.source.linked.owners[resume.0];
            let levels = vec![plain_level(self.source, owner)];
            self.frames.id(frame(
                callee,
                owner,
                vec![Caller {
                    group: 0,
                    resume,
                    levels,
                }],
            ));
        }
    }

    /// The subset that a plain state stands for.
    pub fn subset(&self, state: StateId) -> Subset {
        let machine = self.source.linked.owners[state.0];
        Subset {
            readings: vec![Reading::new(state, vec![plain_level(self.source, machine)])],
            marks: Vec::new(),
            scope: Scope::Plain(machine),
            top: None,
            deferred: None,
        }
    }

    /// Whether there is a choice between `state` and the next shift or return.
    pub fn meets_fork(&self, mut state: StateId, class: Class) -> bool {
        const MOST_STEPS: usize = 1000;
        let Source {
            linked, actions, ..
        } = *self.source;
        let mut resumes = Vec::new();
        for _ in 0..MOST_STEPS {
            state = match actions.get(state, class) {
                Some(Action::Fork(_)) => return true,
                Some(Action::Only(actions::Move::Shift(_))) => return false,
                Some(Action::Only(actions::Move::Call(call))) => {
                    let (callee, resume) = actions.calls[call.0];
                    resumes.push(resume);
                    linked.entry(callee)
                }
                None => match resumes.pop() {
                    Some(resume) if linked.states[state.0].accepting => resume,
                    _ => return false,
                },
            };
        }
        true
    }

    /// The one step of a plain state that [meets no fork](Self::meets_fork).
    pub fn plain(&self, state: StateId, class: Class) -> Outcome {
        let Source {
            linked, actions, ..
        } = *self.source;
        let owner = linked.owners[state.0];
        let (outputs, next) = match actions.get(state, class).map(Action::moves) {
            Some(&[actions::Move::Shift(target)]) => (Vec::new(), Next::Shift(Key::Plain(target))),
            Some(&[actions::Move::Call(call)]) => {
                let (callee, resume) = actions.calls[call.0];
                let mut outputs = vec![Output::Push(plain_frame(call))];
                match self.source.roles[callee.0] {
                    Role::Note(note) => (vec![Output::Note(note)], Next::Stay(Key::Plain(resume))),
                    role => {
                        outputs.extend(role.node().map(|kind| Output::Open(kind, Time::NOW)));
                        (outputs, Next::Stay(Key::Plain(linked.entry(callee))))
                    }
                }
            }
            _ if linked.states[state.0].accepting && self.topology.follows[owner.0][class.0] => {
                let close = self.source.roles[owner.0]
                    .node()
                    .map(|kind| Output::Close(kind, Time::NOW));
                (Vec::from_iter(close), Next::Return(owner))
            }
            _ => return Outcome::Miss,
        };
        Outcome::Move(Move { outputs, next })
    }
}
