//! The subset construction: finds every state that the input can lead to, within a budget.

mod record;

use super::closure::Found;
use super::frames::{FrameId, Frames, Scope, Subset};
use super::graph::{Abandoned, Cell, Graph, Key, Move, MoveId, Next, Row, RowId};
use super::ladder::Rung;
use super::moves::{Mover, Outcome};
use super::output::Output;
use super::plain::BOTTOM;
use super::reading::Time;
use super::topology::{Framing, Topology};
use super::{Source, doubts};
use crate::automaton::{MachineId, StateId};
use crate::budget::Budget;
use crate::table::actions::Class;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

impl Graph {
    /// `None` if a doubt is left, unless the framing is [`Framing::Every`], which allows doubts.
    pub fn new(
        source: &Source,
        framing: Framing,
        budget: Budget,
        most_rows: usize,
    ) -> Option<Self> {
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
                rungs: Vec::new(),
                rivals: HashMap::new(),
                framing,
            },
            row_ids: HashMap::new(),
            move_ids: HashMap::new(),
            switching: BTreeMap::new(),
            queue: VecDeque::new(),
            postponed: HashMap::new(),
            room: most_rows.min(2 * budget.0 + scale * size),
            ladder_ids: HashMap::new(),
            frames_known: 0,
            frames_when_explored: BTreeMap::new(),
            fuel: 128 * budget.0.max(64 * budget.0.min(1)) + 16 * scale * size,
        };
        builder.seed();
        while let Some((row, top)) = builder.next_work() {
            builder.explore(row, top);
            if !is_general && !builder.graph.rivals.is_empty() {
                return None;
            }
        }
        for row in builder.postponed.keys() {
            builder.graph.rows[row.0]
                .abandoned
                .get_or_insert(Abandoned::Unexplored);
        }
        builder.graph.frames = builder.mover.frames;
        Some(builder.graph)
    }
}

struct Builder<'a> {
    mover: Mover<'a>,
    graph: Graph,
    row_ids: HashMap<Key, RowId>,
    move_ids: HashMap<Move<RowId>, MoveId>,
    /// The rows that have a switch, in each scope.
    switching: BTreeMap<Scope, BTreeSet<RowId>>,
    /// Rows to explore, and rows whose switches lack a frame.
    queue: VecDeque<(RowId, Option<FrameId>)>,
    /// Work on rows that only abandoned ones have led to so far.
    postponed: HashMap<RowId, Vec<Option<FrameId>>>,
    /// The first rung of each ladder.
    ladder_ids: HashMap<Vec<Rung<Move<Key>>>, usize>,
    /// How many distinct frames can be on the stack.
    frames_known: usize,
    /// For each row with a ladder, `frames_known` when it was explored.
    frames_when_explored: BTreeMap<RowId, usize>,
    /// How many more subsets there may be.
    room: usize,
    /// How many more readings may be followed.
    fuel: usize,
}

/// What a row does on one class.
#[derive(Clone)]
enum Entry {
    Miss,
    Move(MoveId),
    Switch,
    Doubt(Vec<MachineId>),
}

impl Builder<'_> {
    fn seed(&mut self) {
        let is_general = self.graph.is_general();
        self.add_row(Key::Subset(Subset {
            readings: Vec::new(),
            marks: Vec::new(),
            scope: if is_general {
                Scope::Plain(MachineId(0))
            } else {
                Scope::Root
            },
            top: is_general.then_some(BOTTOM),
            deferred: None,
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
            abandoned: None,
            users: Vec::new(),
        });
        self.queue.push_back((row, None));
        row
    }

    fn add_frame(&mut self, frame: FrameId) {
        if self.mover.frames.admit(frame) {
            self.frames_known += 1;
            let rows = self
                .switching
                .get(&self.mover.frames[frame].scope)
                .into_iter()
                .flatten();
            self.queue.extend(rows.map(|&row| (row, Some(frame))));
        }
    }

    /// When all else is done, the ladders that may lack a frame are built again.
    fn next_work(&mut self) -> Option<(RowId, Option<FrameId>)> {
        if self.queue.is_empty() {
            let stale = self
                .frames_when_explored
                .iter()
                .filter(|it| *it.1 < self.frames_known);
            self.queue.extend(stale.map(|(&row, _)| (row, None)));
            self.frames_when_explored
                .retain(|_, known| *known == self.frames_known);
        }
        self.queue.pop_front()
    }

    /// Fills in the cells of `row`, or what its switches do for the frame `top`.
    fn explore(&mut self, row: RowId, top: Option<FrameId>) {
        let rows = &self.graph.rows;
        if rows[row.0].abandoned.is_some() {
            return;
        }
        if !self.graph.is_plain(row)
            && rows[row.0]
                .users
                .iter()
                .all(|it| rows[it.0.0].abandoned.is_some())
        {
            return self.postponed.entry(row).or_default().push(top);
        }
        // With the new frames, a switch may have to become a ladder.
        if top.is_some()
            && self
                .frames_when_explored
                .get(&row)
                .is_some_and(|&known| known < self.frames_known)
        {
            return;
        }
        let (mut subset, plain) = match &rows[row.0].key {
            Key::Plain(state) => (self.mover.subset(*state), Some(*state)),
            Key::Subset(subset) => (
                subset.clone(),
                (row.0 == 0 && self.graph.is_general()).then_some(StateId(0)),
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
                    let frames_known = self.frames_known;
                    let (outcome, mut found) = self.mover.outcome(&subset, class);
                    // The readings of a closure that is cut short are long, and so slow to follow.
                    let weight = if found.is_endless { 8 } else { 1 };
                    self.fuel = self.fuel.saturating_sub(weight * found.work);
                    if found.depends_on_frames {
                        self.frames_when_explored.entry(row).or_insert(frames_known);
                    }
                    found.states.sort_unstable();
                    found.states.dedup();
                    let entry = self.entry(outcome);
                    known.push((class, found, entry.clone()));
                    entry
                }
            };
            has_switch |= matches!(entry, Entry::Switch);
            self.fill(row, class, top, entry);
            if self.graph.rows[row.0].abandoned.is_some() {
                return;
            }
        }
        if has_switch {
            let frames = self.mover.frames.of_scope(&subset.scope).iter();
            self.queue.extend(frames.map(|&frame| (row, Some(frame))));
            self.switching.entry(subset.scope).or_default().insert(row);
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
}
