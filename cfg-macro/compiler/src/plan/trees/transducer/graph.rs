//! The states and moves of a transducer, before they are encoded.

use super::frames::{FrameId, Frames, Scope, Subset};
use super::output::Output;
use super::topology::Framing;
use crate::automaton::{MachineId, StateId};
use crate::table::actions::Class;
use std::collections::{BTreeMap, HashMap};

/// A state of the transducer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// One reading in this state, with a frame for each call and every node open.
    Plain(StateId),
    Subset(Subset),
}

/// Where a move goes. `T` stands for a state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Next<T> {
    /// Past the byte.
    Shift(T),
    /// To look at the byte again.
    Stay(T),
    /// To look at it again in the caller of this machine.
    Return(MachineId),
    /// To this rung of a ladder.
    Climb(usize),
    Accept,
    /// To the forest.
    Doubt,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move<T> {
    pub outputs: Vec<Output>,
    pub next: Next<T>,
}

/// A place in [`Graph::rows`]. The first is the state before any input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowId(pub usize);

/// A place in [`Graph::moves`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MoveId(pub usize);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Cell {
    #[default]
    Miss,
    Move(MoveId),
    /// A frame that is left out is a miss.
    Switch(BTreeMap<FrameId, MoveId>),
}

pub struct Row {
    pub key: Key,
    pub cells: Vec<Cell>,
    /// The first step on the way to a doubt, if one can come before the next plain state. Then the
    /// row is never entered, and the forest takes over at the plain state before it.
    pub abandoned: Option<Abandoned>,
    /// The cells that lead here.
    pub users: Vec<(RowId, Class, Option<FrameId>)>,
}

/// Why a row is never entered.
#[derive(Clone)]
pub enum Abandoned {
    /// The budget ran out before it was explored.
    Unexplored,
    /// This class leads to that row, or else at once to a doubt.
    By(Class, Option<FrameId>, Option<RowId>),
}

pub struct Graph {
    pub rows: Vec<Row>,
    pub moves: Vec<Move<RowId>>,
    pub frames: Frames,
    /// The switches of all the ladders.
    pub rungs: Vec<(Scope, Cell)>,
    /// The machines at odds where a row meets a doubt.
    pub rivals: HashMap<(RowId, Class), Vec<MachineId>>,
    pub framing: Framing,
}

impl Graph {
    /// Whether there are plain states, which come right after the first row.
    pub fn is_general(&self) -> bool {
        self.framing == Framing::Every
    }

    /// Whether the forest can take over in `row`.
    pub fn is_plain(&self, row: RowId) -> bool {
        row.0 == 0 || matches!(self.rows[row.0].key, Key::Plain(_))
    }

    pub fn plain_row(state: StateId) -> RowId {
        RowId(state.0 + 1)
    }

    /// The rows that `step` can shift to.
    pub fn targets(&self, step: MoveId) -> Vec<RowId> {
        let (mut targets, mut open, mut seen) = (Vec::new(), vec![step], Vec::new());
        while let Some(step) = open.pop() {
            match self.moves[step.0].next {
                Next::Shift(row) => targets.push(row),
                Next::Climb(rung) if !seen.contains(&rung) => {
                    seen.push(rung);
                    open.extend(self.rungs[rung].1.moves().into_iter().map(|it| it.1));
                }
                _ => {}
            }
        }
        targets
    }

    /// An abandoned row that `step` leads to.
    pub fn abandoned_target(&self, step: MoveId) -> Option<RowId> {
        self.targets(step)
            .into_iter()
            .find(|row| self.rows[row.0].abandoned.is_some())
    }

    /// Whether `step` hands over to the forest.
    pub fn is_doubt(&self, step: MoveId) -> bool {
        self.is_general()
            && (self.moves[step.0].next == Next::Doubt || self.abandoned_target(step).is_some())
    }
}

impl Cell {
    /// Each move, with the frame that it is for if that matters.
    pub fn moves(&self) -> Vec<(Option<FrameId>, MoveId)> {
        match self {
            Self::Miss => Vec::new(),
            Self::Move(step) => vec![(None, *step)],
            Self::Switch(steps) => steps
                .iter()
                .map(|(&frame, &step)| (Some(frame), step))
                .collect(),
        }
    }
}
