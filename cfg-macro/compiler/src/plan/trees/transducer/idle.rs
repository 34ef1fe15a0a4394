//! What `Events` does while it waits for input: the output that every move of a state begins with.

use super::Kind;
use super::chains::{Chain, Chains, Instruction, Target};
use super::frames::FrameId;
use super::graph::{Cell, Key, Move, MoveId, Next, RowId};
use super::output::Output;
use super::reading::{Claim, Pending, Start, Time};
use crate::automaton::MachineId;
use crate::format::step::Op;

impl Chains<'_> {
    pub fn idle(&mut self, row: RowId) -> Option<Chain> {
        let (cells, hold) = (&self.graph.rows[row.0].cells, self.hold(row));
        let moves: Vec<_> = cells.iter().flat_map(Cell::moves).collect();
        let for_frame = |this: &mut Self, frame: Option<FrameId>| {
            let mut ids: Vec<MoveId> = moves
                .iter()
                .filter(|it| it.0.is_none() || it.0 == frame)
                .map(|it| it.1)
                .collect();
            ids.sort_unstable();
            ids.dedup();
            let moves: Vec<_> = ids
                .into_iter()
                .map(|step| this.resolved(row, step))
                .collect();
            match &moves[..] {
                // A move that takes no byte need not wait for one.
                [
                    only @ Move {
                        next: Next::Stay(_) | Next::Return(MachineId(1..)),
                        ..
                    },
                ] => Some(this.chain(row, only)),
                _ => this.certain_output(&moves, hold),
            }
        };
        match moves.iter().any(|it| it.0.is_some()) {
            true => self.switch(&self.scope(row), |this, frame| for_frame(this, Some(frame))),
            false => for_frame(self, None),
        }
    }

    fn certain_output(&self, moves: &[Move<RowId>], hold: Option<Time>) -> Option<Chain> {
        let visible = |step: &Move<RowId>| -> Vec<Instruction> {
            let instructions = step.outputs.iter().map(|&it| self.instruction(it));
            instructions.filter(|it| it.op.is_visible()).collect()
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
        let mut instructions = shared.unwrap_or_default();
        let count = instructions.len();
        instructions.push(Instruction::new(Op::Wait, hold.unwrap_or(Time::NOW), count));
        (count > 0 || hold.is_some()).then_some(Chain {
            instructions,
            target: Target::Number(0),
        })
    }

    /// The oldest position at which a leaf may have started or ended unannounced.
    pub fn hold(&self, row: RowId) -> Option<Time> {
        let Key::Subset(subset) = &self.graph.rows[row.0].key else {
            return None;
        };
        let is_leaf = |kind: Kind| self.source.is_leaf[kind.0];
        let passed = subset
            .deferred
            .iter()
            .flat_map(|it| it.outputs().map(|output| (output, it.time)));
        let leaf_end = |(output, time): (&Output, Time)| {
            matches!(*output, Output::Close(kind, _) if is_leaf(kind)).then_some(time)
        };
        let mut times: Vec<Time> = passed.filter_map(leaf_end).collect();
        for mut reading in subset.readings.iter().chain(subset.landings()).cloned() {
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
}
