//! Spells each move as a chain of instructions and a target.

use super::frames::{FrameId, Scope};
use super::graph::{Cell, Graph, Key, Move, MoveId, Next, RowId};
use super::minimise::{self, Representatives};
use super::output::Output;
use super::plain::BOTTOM;
use super::reading::Time;
use super::{Kind, Source};
use crate::automaton::{ENTRY, MachineId};
use crate::format::step::Op;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instruction {
    pub op: Op,
    pub register: u8,
    pub operand: usize,
}

impl Instruction {
    pub fn new(op: Op, time: Time, operand: usize) -> Self {
        Self {
            op,
            register: register(time),
            operand,
        }
    }
}

/// Register 0 holds the present position.
fn register(time: Time) -> u8 {
    if time == Time::NOW { 0 } else { time.0 + 1 }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Row(RowId),
    /// A place in [`Chains::switches`].
    Switch(usize),
    Number(usize),
}

/// Without instructions it is a plain shift.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Chain {
    pub instructions: Vec<Instruction>,
    pub target: Target,
}

impl Chain {
    pub fn of(op: Op, target: Target) -> Self {
        Self {
            instructions: vec![Instruction::new(op, Time::NOW, 0)],
            target,
        }
    }
}

/// The code of a scope's first frame, and a chain for that and each after it, or a rejection.
pub type Switch = (usize, Vec<Option<Chain>>);

pub struct Chains<'a> {
    pub source: &'a Source<'a>,
    pub graph: &'a Graph,
    pub switches: Vec<Switch>,
    /// The forest's code for each state.
    forest_codes: &'a [usize],
    /// The frames of a scope have consecutive codes.
    frame_codes: HashMap<FrameId, usize>,
    representatives: Representatives,
    switch_ids: HashMap<Switch, usize>,
    rungs: HashMap<usize, Chain>,
    returns: HashMap<MachineId, Chain>,
}

impl<'a> Chains<'a> {
    pub fn new(source: &'a Source<'a>, graph: &'a Graph, forest_codes: &'a [usize]) -> Self {
        let frames = graph.frames.scopes.values().flatten().copied();
        let mut chains = Self {
            source,
            graph,
            switches: Vec::new(),
            forest_codes,
            frame_codes: frames.zip(0..).collect(),
            representatives: Representatives::default(),
            switch_ids: HashMap::new(),
            rungs: HashMap::new(),
            returns: HashMap::new(),
        };
        let colour = |row: RowId| match graph.is_plain(row) || graph.rows[row.0].abandoned.is_some()
        {
            true => Err(row),
            false => Ok(chains.hold(row)),
        };
        chains.representatives = minimise::representatives(graph, colour);
        chains
    }

    pub fn scope(&self, row: RowId) -> Scope {
        match &self.graph.rows[row.0].key {
            Key::Plain(state) => Scope::Plain(self.source.linked.owners[state.0]),
            Key::Subset(subset) => subset.scope.clone(),
        }
    }

    /// The chain for a `cell` of `row`, unless that is a miss.
    pub fn cell(&mut self, row: RowId, cell: &Cell) -> Option<Chain> {
        match cell {
            Cell::Miss => None,
            Cell::Move(step) => Some(self.chain(row, &self.resolved(row, *step))),
            Cell::Switch(steps) => self.switch(&self.scope(row), |this, frame| {
                Some(this.chain(row, &this.resolved(row, *steps.get(&frame)?)))
            }),
        }
    }

    /// `step`, or the way to the forest if it leads to a doubt.
    pub fn resolved(&self, row: RowId, step: MoveId) -> Move<RowId> {
        if !self.graph.is_doubt(step) {
            return self.graph.moves[step.0].clone();
        }
        let root = self.source.roles[0].node().filter(|_| row.0 == 0);
        Move {
            outputs: Vec::from_iter(root.map(|root| Output::Open(root, Time::NOW))),
            next: Next::Doubt,
        }
    }

    pub fn chain(&mut self, row: RowId, step: &Move<RowId>) -> Chain {
        let target = |row: RowId| Target::Row(self.representatives.rows[row.0]);
        let mut chain = match step.next {
            Next::Shift(row) => Chain {
                instructions: Vec::new(),
                target: target(row),
            },
            Next::Stay(row) => Chain::of(Op::Stay, target(row)),
            Next::Return(machine) => self.return_from(row, machine),
            Next::Climb(rung) => self.rung(row, self.representatives.rungs[rung]),
            Next::Accept => Chain::of(Op::Accept, Target::Number(0)),
            Next::Doubt => match self.graph.rows[row.0].key {
                Key::Plain(state) => {
                    Chain::of(Op::Doubt, Target::Number(self.forest_codes[state.0]))
                }
                Key::Subset(_) => {
                    Chain::of(Op::DoubtAtStart, Target::Number(self.forest_codes[ENTRY.0]))
                }
            },
        };
        chain
            .instructions
            .splice(..0, step.outputs.iter().map(|&it| self.instruction(it)));
        chain
    }

    /// Ladders can have cycles, so the switch has its place before its cases are known.
    fn rung(&mut self, row: RowId, rung: usize) -> Chain {
        if let Some(known) = self.rungs.get(&rung) {
            return known.clone();
        }
        let place = self.switches.len();
        self.switches.push(Switch::default());
        self.rungs
            .insert(rung, Chain::of(Op::Switch, Target::Switch(place)));
        let (scope, cell) = &self.graph.rungs[rung];
        let moves = cell.moves();
        self.switches[place] = self.cases(scope, |this, frame| {
            let (_, step) = moves.iter().find(|it| it.0 == Some(frame))?;
            Some(this.chain(row, &this.graph.moves[step.0]))
        });
        if let [Some(only)] = &self.switches[place].1[..] {
            self.rungs.insert(rung, only.clone());
        }
        self.rungs[&rung].clone()
    }

    fn return_from(&mut self, row: RowId, machine: MachineId) -> Chain {
        if let Some(known) = self.returns.get(&machine) {
            return known.clone();
        }
        let chain = self.switch(&Scope::Plain(machine), |this, frame| {
            let (outputs, next) = match frame {
                BOTTOM => (Vec::new(), Next::Accept),
                _ => (
                    vec![Output::Pop],
                    Next::Stay(Graph::plain_row(this.graph.frames[frame].callers[0].resume)),
                ),
            };
            Some(this.chain(row, &Move { outputs, next }))
        });
        let chain = chain.unwrap_or(Chain::of(Op::Reject, Target::Number(0)));
        self.returns.entry(machine).or_insert(chain).clone()
    }

    /// Picks by the top frame, unless that makes no difference.
    pub fn switch(
        &mut self,
        scope: &Scope,
        case: impl FnMut(&mut Self, FrameId) -> Option<Chain>,
    ) -> Option<Chain> {
        let switch = self.cases(scope, case);
        if switch.1.iter().all(|case| *case == switch.1[0]) {
            return switch.1.into_iter().next()?;
        }
        let place = *self.switch_ids.entry(switch).or_insert_with_key(|switch| {
            self.switches.push(switch.clone());
            self.switches.len() - 1
        });
        Some(Chain::of(Op::Switch, Target::Switch(place)))
    }

    fn cases(
        &mut self,
        scope: &Scope,
        mut case: impl FnMut(&mut Self, FrameId) -> Option<Chain>,
    ) -> Switch {
        let frames = self.graph.frames.of_scope(scope);
        let first = frames.first().map_or(0, |frame| self.frame_codes[frame]);
        (
            first,
            frames.iter().map(|&frame| case(self, frame)).collect(),
        )
    }

    pub fn instruction(&self, output: Output) -> Instruction {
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
        let (op, time, operand) = match output {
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
        };
        Instruction::new(op, time, operand)
    }
}
