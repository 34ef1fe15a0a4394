//! One way to read the input so far, with the output that the other ways do not share yet.

use super::{Kind, Role, Source};
use crate::automaton::{MachineId, StateId};
use crate::table::actions::CallId;

/// A position in the input, by the register that holds it. Earlier positions come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(pub u8);

impl Time {
    /// Just before the byte that is being looked at.
    pub const NOW: Self = Self(u8::MAX - 1);
}

/// Where a node starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Start {
    /// There is no node.
    None,
    /// The node has been opened.
    Opened,
    /// At this mark of the innermost frame, counted from the oldest.
    Mark(usize),
    /// At this mark of the frame below, which the reading has returned to.
    OuterMark(usize),
    /// At this one of the reading's pending points.
    Point(usize),
}

/// Where a reading goes on when a call is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Exit {
    /// In the callers of this group that the top frame holds.
    Frame(usize),
    /// After this call, which takes no frame.
    Inline(CallId),
    /// After this call, whose frame is pending.
    Unpushed(CallId),
}

/// A call that is open. Left and tail recursion stay within one level.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level {
    pub exit: Exit,
    /// The machine whose match ends the call.
    pub goal: MachineId,
    /// The machine that runs, which under left recursion may only begin the goal.
    pub machine: MachineId,
    /// Where its node starts.
    pub node: Start,
    /// Under left recursion, where the nodes around it will start.
    pub corner: Start,
    /// Whether tail calls have left nodes open that end with this call.
    pub unwinds: bool,
}

/// Output that waits until every reading has it. Nodes come as they end, as in an LR parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pending {
    /// Nodes may start here.
    Point(Time),
    Close(Kind, Start, Time),
    /// The node will end with the next `Unwind`. The flag is on the first since the last one.
    Tail(Kind, Start, bool),
    Unwind(Time),
    Note(Kind, Time),
    /// Pushes a frame for the outermost level that is `Unpushed`.
    Call(Time),
    /// Pops the top frame.
    Return,
}

impl Pending {
    pub fn time_mut(&mut self) -> Option<&mut Time> {
        match self {
            Self::Point(time)
            | Self::Call(time)
            | Self::Close(_, _, time)
            | Self::Unwind(time)
            | Self::Note(_, time) => Some(time),
            Self::Tail(..) | Self::Return => None,
        }
    }
}

/// A node that is yet to be opened at some [`Start`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Node(Kind),
    /// Any number of nodes of left recursion.
    Corner,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reading {
    pub state: StateId,
    /// Outermost first.
    pub levels: Vec<Level>,
    pub pending: Vec<Pending>,
    /// Whether it was preferred to another.
    pub is_ambiguous: bool,
}

impl Reading {
    pub fn new(state: StateId, levels: Vec<Level>) -> Self {
        Self {
            state,
            levels,
            pending: Vec::new(),
            is_ambiguous: false,
        }
    }

    /// A reading that has no levels left waits to return. It has no state, and keeps its group there.
    pub fn returning(self, group: usize) -> Self {
        Self {
            state: StateId(group),
            ..self
        }
    }

    pub fn group(&self) -> usize {
        self.state.0
    }

    pub fn has_returned(&self) -> bool {
        self.pending.contains(&Pending::Return)
    }

    fn points(&self) -> usize {
        self.pending
            .iter()
            .filter(|it| matches!(it, Pending::Point(_)))
            .count()
    }

    /// The start of a node that begins now.
    pub fn point(&mut self) -> Start {
        if self.pending.last() != Some(&Pending::Point(Time::NOW)) {
            self.pending.push(Pending::Point(Time::NOW));
        }
        Start::Point(self.points() - 1)
    }

    /// Shows `visit` every start, with its claim. Of those at one place, the outermost comes first.
    pub fn each_start(&mut self, source: &Source, mut visit: impl FnMut(&mut Start, Claim)) {
        for level in &mut self.levels {
            visit(&mut level.corner, Claim::Corner);
            if let Role::Node(kind) = source.roles[level.machine.0] {
                visit(&mut level.node, Claim::Node(kind));
            }
        }
        for pending in self.pending.iter_mut().rev() {
            if let Pending::Close(kind, start, _) | Pending::Tail(kind, start, _) = pending {
                visit(start, Claim::Node(*kind));
            }
        }
    }

    /// What is to be opened at `place`, outermost first.
    pub fn claims(&mut self, source: &Source, place: Start) -> Vec<Claim> {
        let mut claims = Vec::new();
        self.each_start(source, |start, claim| {
            claims.extend((*start == place).then_some(claim))
        });
        claims
    }

    /// Gives the claims at `place` the starts that `new` picks for each by its number.
    pub fn move_claims(&mut self, source: &Source, place: Start, new: impl Fn(usize) -> Start) {
        let mut number = 0;
        self.each_start(source, |start, _| {
            if *start == place {
                (*start, number) = (new(number), number + 1);
            }
        });
    }

    /// Removes the point with this `number`, at this `index` of the pending output. Its claims go to
    /// the point before.
    pub fn remove_point(&mut self, source: &Source, index: usize, number: usize) {
        self.pending.remove(index);
        self.each_start(source, |start, _| {
            if let Start::Point(point) = start
                && *point >= number
            {
                *point -= 1;
            }
        });
    }

    /// Removes the points that have no claim or are no different from the one before.
    pub fn prune_points(&mut self, source: &Source) {
        let mut number = self.points();
        for index in (0..self.pending.len()).rev() {
            if let point @ Pending::Point(_) = self.pending[index] {
                number -= 1;
                if self.pending[..index].ends_with(&[point])
                    || self.claims(source, Start::Point(number)).is_empty()
                {
                    self.remove_point(source, index, number);
                }
            }
        }
    }

    /// Lets the outermost call whose frame is pending do without one. Tells whether there was any.
    pub fn inline_first_call(&mut self) -> bool {
        let Some(index) = self
            .pending
            .iter()
            .position(|it| matches!(it, Pending::Call(_)))
        else {
            return false;
        };
        self.pending.remove(index);
        for level in &mut self.levels {
            if let Exit::Unpushed(call) = level.exit {
                level.exit = Exit::Inline(call);
                break;
            }
        }
        true
    }
}
