//! Turns moves into chains of steps, which share their ends.

use super::agreement::Output;
use super::frames::{FrameId, Scope};
use super::moves::{BOTTOM, Key, Move, Next};
use super::reading::{Claim, Pending, Start, Time};
use super::subsets::{Cell, Graph, MoveId, RowId};
use super::{Kind, Source};
use crate::automaton::{MachineId, StateId};
use crate::budget::{Budget, TooLarge};
use crate::format::step::{Op, Step};
use crate::grammar::byte_set::ByteSet;
use crate::table::{self, Table};
use std::collections::HashMap;

/// A place in [`Encoder::steps`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StepId(usize);

/// What a step leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Link {
    Step(StepId),
    /// The row with this number.
    Row(usize),
    Nothing,
}

/// A step before states have their codes.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Linked {
    op: Op,
    register: u8,
    operand: usize,
    holds_text: bool,
    next: Link,
    /// For a switch, the step for each frame from `operand` on.
    cases: Vec<StepId>,
}

pub struct Encoded {
    pub table: Table,
    pub steps: Vec<Step>,
    pub cases: Vec<u16>,
    /// The code of each plain state, if the forest is ever used.
    pub plain_codes: Vec<usize>,
}

pub struct Encoder<'a> {
    source: &'a Source<'a>,
    graph: &'a Graph,
    /// The forest's code for each state.
    forest_codes: &'a [usize],
    /// The frames of a scope have consecutive codes.
    frame_codes: HashMap<FrameId, usize>,
    /// The rows that can be entered, and the number of each.
    rows: Vec<RowId>,
    numbers: HashMap<RowId, usize>,
    steps: Vec<Linked>,
    ids: HashMap<Linked, StepId>,
    returns: HashMap<MachineId, Link>,
    /// The row at hand, and the oldest register from which it may need the text.
    row: RowId,
    hold: Option<Time>,
}

impl<'a> Encoder<'a> {
    pub fn new(source: &'a Source<'a>, graph: &'a Graph, forest_codes: &'a [usize]) -> Self {
        let mut scopes: Vec<_> = graph.scopes.values().cloned().collect();
        scopes.iter_mut().for_each(|frames| frames.sort_unstable());
        Self {
            source,
            graph,
            forest_codes,
            frame_codes: scopes.concat().into_iter().zip(0..).collect(),
            rows: Vec::new(),
            numbers: HashMap::new(),
            steps: Vec::new(),
            ids: HashMap::new(),
            returns: HashMap::new(),
            row: RowId(0),
            hold: None,
        }
    }

    pub fn encode(mut self, classes: &[ByteSet], budget: Budget) -> Result<Encoded, TooLarge> {
        self.number(RowId(0));
        for state in 0..self.forest_codes.len() {
            self.number(Graph::plain_row(StateId(state)));
        }
        let mut rows: Vec<Vec<(usize, Link)>> = Vec::new();
        while let Some(&row) = self.rows.get(rows.len()) {
            (self.row, self.hold) = (row, self.hold(row));
            let mut known: HashMap<&Cell, Link> = HashMap::new();
            let cells = self.graph.rows[row.0].cells.iter();
            let mut links: Vec<Link> = cells
                .map(|cell| *known.entry(cell).or_insert_with(|| self.cell(cell)))
                .collect();
            links.push(self.idle());
            rows.push(
                links
                    .into_iter()
                    .enumerate()
                    .filter(|it| it.1 != Link::Nothing)
                    .collect(),
            );
        }

        // The steps that cells name come first, since each takes one of the table's codes.
        let mut places = vec![None; self.steps.len()];
        let mut order = Vec::new();
        let mut place = |step: StepId| {
            *places[step.0].get_or_insert_with(|| {
                order.push(step);
                order.len() - 1
            })
        };
        let mut entry = |&(class, link): &(usize, Link)| match link {
            Link::Step(step) => (class, table::Step::Escape(place(step))),
            Link::Row(row) => (class, table::Step::Shift(row)),
            Link::Nothing => unreachable!("misses are left out"),
        };
        let rows: Vec<Vec<_>> = rows
            .iter()
            .map(|row| row.iter().map(&mut entry).collect())
            .collect();
        let places: Vec<usize> = (0..self.steps.len()).map(StepId).map(place).collect();
        let (table, codes) =
            Table::of_transducer(classes, self.source.actions.columns + 1, &rows, budget)?;

        let narrow = |value: usize| u16::try_from(value).map_err(|_| TooLarge);
        let (mut steps, mut cases) = (Vec::new(), Vec::new());
        for step in order.into_iter().map(|step| &self.steps[step.0]) {
            let mut operand = narrow(step.operand)?;
            if step.op == Op::Switch {
                operand = narrow(cases.len())?.wrapping_sub(operand);
                for case in &step.cases {
                    cases.push(narrow(places[case.0])?);
                }
            }
            steps.push(Step {
                op: step.op,
                register: step.register,
                holds_text: step.holds_text,
                is_last: matches!(step.next, Link::Row(_)),
                operand,
                next: narrow(match step.next {
                    Link::Step(next) => places[next.0],
                    Link::Row(row) => codes[row],
                    Link::Nothing => 0,
                })?,
            });
        }
        narrow(cases.len())?;
        Ok(Encoded {
            table,
            steps,
            cases,
            plain_codes: codes[1..=self.forest_codes.len()].to_vec(),
        })
    }

    fn number(&mut self, row: RowId) -> Link {
        Link::Row(*self.numbers.entry(row).or_insert_with(|| {
            self.rows.push(row);
            self.rows.len() - 1
        }))
    }

    /// The oldest position at which a leaf may have started or ended unannounced.
    fn hold(&self, row: RowId) -> Option<Time> {
        let Key::Subset(subset) = &self.graph.rows[row.0].key else {
            return None;
        };
        let is_leaf = |kind: Kind| self.source.is_leaf[kind.0];
        let mut times = Vec::new();
        for mut reading in subset.readings.iter().cloned() {
            let mut points = (0..).map(Start::Point);
            for pending in reading.pending.clone() {
                match (
                    pending,
                    matches!(pending, Pending::Point(_))
                        .then(|| points.next())
                        .flatten(),
                ) {
                    (Pending::Close(kind, _, time), _) if is_leaf(kind) => times.push(time),
                    (Pending::Point(time), Some(point)) => {
                        let claims = reading.claims(self.source, point);
                        times.extend(
                            claims
                                .iter()
                                .any(|it| matches!(*it, Claim::Node(kind) if is_leaf(kind)))
                                .then_some(time),
                        );
                    }
                    _ => {}
                }
            }
        }
        times.into_iter().min()
    }

    fn scope(&self) -> Scope {
        match &self.graph.rows[self.row.0].key {
            Key::Plain(state) => Scope::Plain(self.source.linked.owners[state.0]),
            Key::Subset(subset) => subset.scope.clone(),
        }
    }

    fn cell(&mut self, cell: &Cell) -> Link {
        match cell {
            Cell::Miss => Link::Nothing,
            Cell::Move(step) => self.chain(&self.resolved(*step)),
            Cell::Switch(steps) => {
                self.switch(&self.scope(), |this, frame| match steps.get(&frame) {
                    Some(&step) => this.chain(&this.resolved(step)),
                    None => Link::Nothing,
                })
            }
        }
    }

    /// `step`, or the way to the forest if it leads to a doubt.
    fn resolved(&self, step: MoveId) -> Move<RowId> {
        if !self.graph.is_doubt(step) {
            return self.graph.moves[step.0].clone();
        }
        let root = self.source.roles[0].node().filter(|_| self.row.0 == 0);
        Move {
            outputs: Vec::from_iter(root.map(|root| Output::Open(root, Time::NOW))),
            next: Next::Doubt,
        }
    }

    /// What `Events` does while it waits for input: the output that every move begins with.
    fn idle(&mut self) -> Link {
        let cells = &self.graph.rows[self.row.0].cells;
        let for_frame = |this: &mut Self, frame: Option<FrameId>| {
            let moves = cells.iter().flat_map(Cell::moves);
            let mut ids: Vec<MoveId> = moves
                .filter(|it| it.0.is_none() || it.0 == frame)
                .map(|it| it.1)
                .collect();
            ids.sort_unstable();
            ids.dedup();
            let moves: Vec<_> = ids.into_iter().map(|step| this.resolved(step)).collect();
            match &moves[..] {
                [
                    only @ Move {
                        next: Next::Stay(_) | Next::Return(MachineId(1..)),
                        ..
                    },
                ] => this.chain(only),
                _ => this.certain_output(&moves),
            }
        };
        match cells.iter().any(|cell| matches!(cell, Cell::Switch(_))) {
            true => self.switch(&self.scope(), |this, frame| for_frame(this, Some(frame))),
            false => for_frame(self, None),
        }
    }

    fn certain_output(&mut self, moves: &[Move<RowId>]) -> Link {
        let visible = |step: &Move<RowId>| -> Vec<Output> {
            let outputs = step.outputs.iter().copied();
            outputs
                .filter(|&it| self.parts(it).0.is_visible())
                .collect()
        };
        let shared = moves.iter().map(visible).reduce(|mut shared, other| {
            shared.truncate(
                shared
                    .iter()
                    .zip(&other)
                    .take_while(|(a, b)| a == b)
                    .count(),
            );
            shared
        });
        let shared = shared.unwrap_or_default();
        if shared.is_empty() && self.hold.is_none() {
            return Link::Nothing;
        }
        let wait = self.step(
            (Op::Wait, self.hold.unwrap_or(Time::NOW), shared.len()),
            Link::Nothing,
        );
        self.outputs(&shared, wait)
    }

    fn chain(&mut self, step: &Move<RowId>) -> Link {
        let end = match step.next {
            Next::Shift(row) => self.number(row),
            Next::Stay(row) => {
                let row = self.number(row);
                self.step((Op::Stay, Time::NOW, 0), row)
            }
            Next::Return(machine) => self.return_from(machine),
            Next::Accept => self.step((Op::Accept, Time::NOW, 0), Link::Nothing),
            Next::Doubt => {
                let (op, state) = match self.graph.rows[self.row.0].key {
                    Key::Plain(state) => (Op::Doubt, state),
                    Key::Subset(_) => (Op::DoubtAtStart, StateId(0)),
                };
                self.step((op, Time::NOW, self.forest_codes[state.0]), Link::Nothing)
            }
        };
        self.outputs(&step.outputs, end)
    }

    fn return_from(&mut self, machine: MachineId) -> Link {
        if let Some(&known) = self.returns.get(&machine) {
            return known;
        }
        let link = self.switch(&Scope::Plain(machine), |this, frame| {
            let (outputs, next) = match frame {
                BOTTOM => (Vec::new(), Next::Accept),
                _ => (
                    vec![Output::Pop],
                    Next::Stay(Graph::plain_row(this.graph.frames[frame].callers[0].resume)),
                ),
            };
            this.chain(&Move { outputs, next })
        });
        *self.returns.entry(machine).or_insert(link)
    }

    /// Picks by the top frame, unless that makes no difference.
    fn switch(&mut self, scope: &Scope, mut case: impl FnMut(&mut Self, FrameId) -> Link) -> Link {
        let mut frames = self.graph.scopes.get(scope).cloned().unwrap_or_default();
        frames.sort_unstable();
        let links: Vec<Link> = frames.iter().map(|&frame| case(self, frame)).collect();
        if links.iter().all(|&link| link == links[0]) {
            return links.first().copied().unwrap_or(Link::Nothing);
        }
        let as_step = |link| match link {
            Link::Step(step) => step,
            Link::Row(_) => self.add((Op::Shift, Time::NOW, 0), link, Vec::new()),
            Link::Nothing => self.add((Op::Reject, Time::NOW, 0), link, Vec::new()),
        };
        let cases = links.into_iter().map(as_step).collect();
        Link::Step(self.add(
            (Op::Switch, Time::NOW, self.frame_codes[&frames[0]]),
            Link::Nothing,
            cases,
        ))
    }

    fn outputs(&mut self, outputs: &[Output], end: Link) -> Link {
        outputs
            .iter()
            .rev()
            .fold(end, |next, &output| self.step(self.parts(output), next))
    }

    fn parts(&self, output: Output) -> (Op, Time, usize) {
        let by_kind = |kind: Kind, leaf, other, time| {
            (
                if self.source.is_leaf[kind.0] {
                    leaf
                } else {
                    other
                },
                time,
                kind.0,
            )
        };
        match output {
            Output::Open(kind, time) => by_kind(kind, Op::OpenLeaf, Op::Open, time),
            Output::Close(kind, time) => by_kind(kind, Op::CloseLeaf, Op::Close, time),
            Output::Mark(time) => (Op::Mark, time, 0),
            Output::Wrap(kind) => by_kind(kind, Op::WrapLeaf, Op::Wrap, Time::NOW),
            Output::Adopt(kind) => by_kind(kind, Op::WrapLeaf, Op::Adopt, Time::NOW),
            Output::Unmark => (Op::Unmark, Time::NOW, 0),
            Output::Tail(kind, true) => (Op::FirstTail, Time::NOW, kind.0),
            Output::Tail(kind, false) => (Op::Tail, Time::NOW, kind.0),
            Output::Unwind(time) => (Op::Unwind, time, 0),
            Output::Note(kind) => (Op::Note, Time::NOW, kind.0),
            Output::Ambiguous => (Op::Ambiguous, Time::NOW, 0),
            Output::Push(frame) => (Op::Push, Time::NOW, self.frame_codes[&frame]),
            Output::Pop => (Op::Pop, Time::NOW, 0),
            Output::Copy(to, from) => (Op::Copy, from, register(to).into()),
        }
    }

    fn step(&mut self, parts: (Op, Time, usize), next: Link) -> Link {
        Link::Step(self.add(parts, next, Vec::new()))
    }

    fn add(
        &mut self,
        (op, time, operand): (Op, Time, usize),
        next: Link,
        cases: Vec<StepId>,
    ) -> StepId {
        let step = Linked {
            op,
            register: register(time),
            operand,
            holds_text: self.hold.is_some() && op.is_visible(),
            next,
            cases,
        };
        *self.ids.entry(step).or_insert_with_key(|step| {
            self.steps.push(step.clone());
            StepId(self.steps.len() - 1)
        })
    }
}

/// Register 0 holds the present position.
fn register(time: Time) -> u8 {
    if time == Time::NOW { 0 } else { time.0 + 1 }
}
