//! The subset construction: finds every state that the input can lead to, within a budget.

use super::agreement::Output;
use super::closure::Found;
use super::frames::{FrameId, Frames, Scope, Subset};
use super::moves::{BOTTOM, Key, Move, Mover, Next, Outcome};
use super::reading::{Reading, Time};
use super::topology::{Framing, Topology};
use super::{Source, doubts};
use crate::automaton::{MachineId, StateId};
use crate::budget::Budget;
use crate::table::actions::Class;
use std::collections::{BTreeMap, HashMap, VecDeque};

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
    pub spoilt: Option<Spoilt>,
    users: Vec<(RowId, Class, Option<FrameId>)>,
}

/// Why a row is never entered.
#[derive(Clone)]
pub enum Spoilt {
    /// The budget ran out before it was explored.
    Unexplored,
    /// This class leads to that row, or else at once to a doubt.
    By(Class, Option<FrameId>, Option<RowId>),
}

pub struct Graph {
    pub rows: Vec<Row>,
    pub moves: Vec<Move<RowId>>,
    pub frames: Frames,
    /// The frames that can be on top in each scope.
    pub scopes: BTreeMap<Scope, Vec<FrameId>>,
    /// The machines at odds where a row meets a doubt.
    pub rivals: HashMap<(RowId, Class), Vec<MachineId>>,
    /// Whether there are plain states, which come right after the first row.
    pub is_general: bool,
}

impl Graph {
    /// With [`Framing::Every`] there always is one. Otherwise only if every doubt can be settled.
    pub fn new(source: &Source, framing: Framing, budget: Budget) -> Option<Self> {
        let is_general = framing == Framing::Every;
        let size = source.linked.states.len();
        let scale = if is_general { 0 } else { budget.0.min(2) };
        let mut builder = Builder {
            mover: Mover {
                source,
                topology: Topology::new(source, framing),
                frames: Frames::default(),
            },
            graph: Self {
                rows: Vec::new(),
                moves: Vec::new(),
                frames: Frames::default(),
                scopes: BTreeMap::new(),
                rivals: HashMap::new(),
                is_general,
            },
            row_ids: HashMap::new(),
            move_ids: HashMap::new(),
            switching: BTreeMap::new(),
            queue: VecDeque::new(),
            put_off: HashMap::new(),
            room: 2 * budget.0 + scale * size,
            fuel: 128 * budget.0.max(64 * budget.0.min(1)) + 16 * scale * size,
        };
        builder.seed();
        while let Some((row, top)) = builder.queue.pop_front() {
            builder.explore(row, top);
            if !is_general && !builder.graph.rivals.is_empty() {
                return None;
            }
        }
        for row in builder.put_off.keys() {
            builder.graph.rows[row.0]
                .spoilt
                .get_or_insert(Spoilt::Unexplored);
        }
        builder.graph.frames = builder.mover.frames;
        Some(builder.graph)
    }

    /// Whether the forest can take over in `row`.
    pub fn is_plain(&self, row: RowId) -> bool {
        row.0 == 0 || matches!(self.rows[row.0].key, Key::Plain(_))
    }

    pub fn plain_row(state: StateId) -> RowId {
        RowId(state.0 + 1)
    }

    /// Whether `step` hands over to the forest.
    pub fn is_doubt(&self, step: MoveId) -> bool {
        match self.moves[step.0].next {
            Next::Shift(row) => self.rows[row.0].spoilt.is_some(),
            Next::Doubt => true,
            _ => false,
        }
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

struct Builder<'a> {
    mover: Mover<'a>,
    graph: Graph,
    row_ids: HashMap<Key, RowId>,
    move_ids: HashMap<Move<RowId>, MoveId>,
    /// The rows that have a switch, in each scope.
    switching: BTreeMap<Scope, Vec<RowId>>,
    /// Rows to explore, and rows whose switches lack a frame.
    queue: VecDeque<(RowId, Option<FrameId>)>,
    /// Work on rows that only spoilt ones have led to so far.
    put_off: HashMap<RowId, Vec<Option<FrameId>>>,
    /// How many more subsets there may be.
    room: usize,
    /// How many more readings may be followed.
    fuel: usize,
}

/// What a class does: nothing, this move, or a switch.
#[derive(Clone)]
enum Entry {
    Miss,
    Move(MoveId),
    Switch,
    Doubt(Vec<MachineId>),
}

impl Builder<'_> {
    fn seed(&mut self) {
        let is_general = self.graph.is_general;
        self.add_row(Key::Subset(Subset {
            readings: Vec::new(),
            marks: Vec::new(),
            scope: if is_general {
                Scope::Plain(MachineId(0))
            } else {
                Scope::Root
            },
            top: is_general.then_some(BOTTOM),
        }));
        if is_general {
            self.mover.add_plain_frames();
            (0..self.mover.frames.all.len()).for_each(|frame| self.add_frame(FrameId(frame)));
            for state in 0..self.mover.source.linked.states.len() {
                self.add_row(Key::Plain(StateId(state)));
            }
        }
    }

    fn add_row(&mut self, key: Key) -> RowId {
        let row = RowId(self.graph.rows.len());
        self.row_ids.insert(key.clone(), row);
        self.graph.rows.push(Row {
            key,
            cells: vec![Cell::Miss; self.mover.source.actions.columns],
            spoilt: None,
            users: Vec::new(),
        });
        self.queue.push_back((row, None));
        row
    }

    fn add_frame(&mut self, frame: FrameId) {
        let scope = &self.mover.frames[frame].scope;
        let known = self.graph.scopes.entry(scope.clone()).or_default();
        if !known.contains(&frame) {
            known.push(frame);
            let rows = self.switching.get(scope).into_iter().flatten();
            self.queue.extend(rows.map(|&row| (row, Some(frame))));
        }
    }

    /// Fills in the cells of `row`, or what its switches do for the frame `top`.
    fn explore(&mut self, row: RowId, top: Option<FrameId>) {
        let rows = &self.graph.rows;
        if rows[row.0].spoilt.is_some() {
            return;
        }
        if !self.graph.is_plain(row)
            && rows[row.0]
                .users
                .iter()
                .all(|it| rows[it.0.0].spoilt.is_some())
        {
            return self.put_off.entry(row).or_default().push(top);
        }
        let (mut subset, plain) = match &rows[row.0].key {
            Key::Plain(state) => (self.mover.subset(*state), Some(*state)),
            Key::Subset(subset) => (
                subset.clone(),
                (row.0 == 0 && self.graph.is_general).then_some(StateId(0)),
            ),
        };
        subset.top = top.or(subset.top);

        let source = self.mover.source;
        let mut known: Vec<(Class, Found, Entry)> = Vec::new();
        let mut has_switch = false;
        for class in (0..source.actions.columns).map(Class) {
            if top.is_some() && !matches!(self.graph.rows[row.0].cells[class.0], Cell::Switch(_)) {
                continue;
            }
            let is_alike =
                |(other, found, _): &&(Class, Found, Entry)| self.is_alike(found, class, *other);
            let entry = match (plain, known.iter().find(is_alike)) {
                (Some(state), _) if !self.mover.meets_fork(state, class) => {
                    self.plain_entry(row, state, class)
                }
                (_, Some((_, _, entry))) => entry.clone(),
                _ if self.fuel == 0 => Entry::Doubt(doubts::rivals(source, &subset.readings)),
                _ => {
                    let mut found = self.mover.closure(&subset, class);
                    self.fuel = self.fuel.saturating_sub(found.work);
                    let outcome = self.mover.outcome(&subset, class, &mut found);
                    let entry = self.entry(outcome);
                    known.push((class, found, entry.clone()));
                    entry
                }
            };
            has_switch |= matches!(entry, Entry::Switch);
            self.fill(row, class, top, entry);
            if self.graph.rows[row.0].spoilt.is_some() {
                return;
            }
        }
        if has_switch {
            let frames = self.graph.scopes.get(&subset.scope).into_iter().flatten();
            self.queue.extend(frames.map(|&frame| (row, Some(frame))));
            self.switching.entry(subset.scope).or_default().push(row);
        }
    }

    /// Whether a closure that was `found` on one class is the same on another.
    fn is_alike(&self, found: &Found, one: Class, other: Class) -> bool {
        let (
            Source {
                linked, actions, ..
            },
            topology,
        ) = (*self.mover.source, &self.mover.topology);
        let follows_both = |sets: &[Vec<bool>], machine: MachineId| {
            sets[machine.0][one.0] == sets[machine.0][other.0]
        };
        let is_same = |&state: &StateId| {
            actions.get(state, one) == actions.get(state, other)
                && (!linked.states[state.0].accepting
                    || follows_both(&topology.follows, linked.owners[state.0]))
        };
        one.max(other).0 < actions.classes.len()
            && found.states.iter().all(is_same)
            && found
                .returned
                .iter()
                .all(|&it| follows_both(&topology.follows_frame, it))
    }

    fn plain_entry(&mut self, row: RowId, state: StateId, class: Class) -> Entry {
        let outcome = match (
            self.mover.plain(state, class),
            self.mover.source.roles[0].node(),
        ) {
            (Outcome::Move(_), Some(root)) if row.0 == 0 => Outcome::Move(Move {
                outputs: vec![Output::Open(root, Time::NOW)],
                next: Next::Stay(Key::Plain(state)),
            }),
            (outcome, _) => outcome,
        };
        self.entry(outcome)
    }

    fn entry(&mut self, outcome: Outcome) -> Entry {
        let source = self.mover.source;
        let Move { outputs, next } = match outcome {
            Outcome::Miss => return Entry::Miss,
            Outcome::Switch => return Entry::Switch,
            Outcome::Doubt(readings) => return Entry::Doubt(doubts::rivals(source, &readings)),
            Outcome::Move(step) => step,
        };
        let mut row = |key: Key| match (&key, self.row_ids.get(&key)) {
            (_, Some(&row)) => Ok(row),
            (Key::Subset(subset), None) if self.room == 0 => {
                Err::<_, Vec<Reading>>(subset.readings.clone())
            }
            _ => {
                self.room -= 1;
                Ok(self.add_row(key))
            }
        };
        let next = match next {
            Next::Shift(key) => row(key).map(Next::Shift),
            Next::Stay(key) => row(key).map(Next::Stay),
            Next::Return(machine) => Ok(Next::Return(machine)),
            Next::Accept => Ok(Next::Accept),
            Next::Doubt => Ok(Next::Doubt),
        };
        match next {
            Ok(next) => Entry::Move(self.add_move(Move { outputs, next })),
            Err(readings) => Entry::Doubt(doubts::rivals(source, &readings)),
        }
    }

    fn add_move(&mut self, step: Move<RowId>) -> MoveId {
        if let Some(&known) = self.move_ids.get(&step) {
            return known;
        }
        for output in &step.outputs {
            if let Output::Push(frame) = *output {
                self.add_frame(frame);
            }
        }
        self.graph.moves.push(step.clone());
        *self
            .move_ids
            .entry(step)
            .or_insert(MoveId(self.graph.moves.len() - 1))
    }

    fn fill(&mut self, row: RowId, class: Class, top: Option<FrameId>, entry: Entry) {
        let step = match entry {
            Entry::Miss => return,
            Entry::Switch => {
                return self.graph.rows[row.0].cells[class.0] = Cell::Switch(BTreeMap::new());
            }
            Entry::Move(step) => step,
            Entry::Doubt(rivals) => {
                self.graph.rivals.insert((row, class), rivals);
                self.spoil(row, Spoilt::By(class, top, None));
                self.add_move(Move {
                    outputs: Vec::new(),
                    next: Next::Doubt,
                })
            }
        };
        match (&mut self.graph.rows[row.0].cells[class.0], top) {
            (Cell::Switch(steps), Some(top)) => _ = steps.insert(top, step),
            (cell, _) => *cell = Cell::Move(step),
        }
        if let Next::Shift(target) = self.graph.moves[step.0].next
            && !self.graph.is_plain(target)
        {
            let users = &mut self.graph.rows[target.0].users;
            if users.last().is_none_or(|user| user.0 != row) {
                users.push((row, class, top));
            }
            let put_off = self.put_off.remove(&target).into_iter().flatten();
            self.queue.extend(put_off.map(|top| (target, top)));
            if self.graph.rows[target.0].spoilt.is_some() {
                self.spoil(row, Spoilt::By(class, top, Some(target)));
            }
        }
    }

    /// Spoils `row` and all that lead to it, back to plain states.
    fn spoil(&mut self, row: RowId, why: Spoilt) {
        let mut open = VecDeque::from([(row, why)]);
        while let Some((row, why)) = open.pop_front() {
            if !self.graph.is_plain(row) && self.graph.rows[row.0].spoilt.is_none() {
                let Row { spoilt, users, .. } = &mut self.graph.rows[row.0];
                *spoilt = Some(why);
                open.extend(
                    users
                        .iter()
                        .map(|&(user, class, top)| (user, Spoilt::By(class, top, Some(row)))),
                );
            }
        }
    }
}
