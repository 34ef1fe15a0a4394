//! Enters the outcome of a class in the graph, and abandons the rows that lead to a doubt.

use super::{Builder, Entry};
use crate::plan::trees::transducer::doubts;
use crate::plan::trees::transducer::frames::FrameId;
use crate::plan::trees::transducer::graph::{Abandoned, Cell, Key, Move, MoveId, Next, Row, RowId};
use crate::plan::trees::transducer::ladder::Rung;
use crate::plan::trees::transducer::moves::Outcome;
use crate::plan::trees::transducer::output::Output;
use crate::plan::trees::transducer::reading::Reading;
use crate::table::actions::Class;
use std::collections::{BTreeMap, VecDeque};

impl Builder<'_> {
    pub(super) fn entry(&mut self, outcome: Outcome) -> Entry {
        let step = match outcome {
            Outcome::Miss => return Entry::Miss,
            Outcome::Switch => return Entry::Switch,
            Outcome::Doubt(readings) => Err(readings),
            Outcome::Move(step) => self.number(step, 0),
            Outcome::Ladder(outputs, rungs) => self.add_ladder(rungs).map(|first| {
                self.add_move(Move {
                    outputs,
                    next: Next::Climb(first),
                })
            }),
        };
        step.map_or_else(
            |readings| Entry::Doubt(doubts::rivals(self.mover.source, &readings)),
            Entry::Move,
        )
    }

    /// Gives the first rung, or the readings of a subset that there is no room for.
    fn add_ladder(&mut self, rungs: Vec<Rung<Move<Key>>>) -> Result<usize, Vec<Reading>> {
        if let Some(&known) = self.ladder_ids.get(&rungs) {
            return Ok(known);
        }
        let (first, moves) = (self.graph.rungs.len(), self.graph.moves.len());
        let mut numbered = Vec::new();
        for Rung { scope, cases } in rungs.iter().cloned() {
            let cases = cases
                .into_iter()
                .map(|(frame, step)| Ok((frame, self.number(step, first)?)));
            match cases.collect() {
                Ok(cases) => numbered.push((scope, Cell::Switch(cases))),
                Err(readings) => {
                    // Its moves so far lead to rungs that will not be there.
                    for step in self.graph.moves.drain(moves..) {
                        self.move_ids.remove(&step);
                    }
                    return Err(readings);
                }
            }
        }
        self.graph.rungs.append(&mut numbered);
        Ok(*self.ladder_ids.entry(rungs).or_insert(first))
    }

    /// Numbers a move and its target. Its rungs are counted from `first_rung`.
    fn number(&mut self, step: Move<Key>, first_rung: usize) -> Result<MoveId, Vec<Reading>> {
        let mut row = |key: Key| match (self.row_ids.get(&key), key) {
            (Some(&row), _) => Ok(row),
            (None, Key::Subset(subset)) if self.room == 0 => Err(subset.readings),
            (None, key) => {
                self.room -= 1;
                Ok(self.add_row(key))
            }
        };
        let next = match step.next {
            Next::Shift(key) => Next::Shift(row(key)?),
            Next::Stay(key) => Next::Stay(row(key)?),
            Next::Return(machine) => Next::Return(machine),
            Next::Climb(rung) => Next::Climb(first_rung + rung),
            Next::Accept => Next::Accept,
            Next::Doubt => Next::Doubt,
        };
        Ok(self.add_move(Move {
            outputs: step.outputs,
            next,
        }))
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

    pub(super) fn fill(&mut self, row: RowId, class: Class, top: Option<FrameId>, entry: Entry) {
        let step = match entry {
            Entry::Miss => return,
            Entry::Switch => {
                return self.graph.rows[row.0].cells[class.0] = Cell::Switch(BTreeMap::new());
            }
            Entry::Move(step) => step,
            Entry::Doubt(rivals) => {
                self.graph.rivals.insert((row, class), rivals);
                self.abandon(row, Abandoned::By(class, top, None));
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
        for target in self.graph.targets(step) {
            if self.graph.is_plain(target) {
                continue;
            }

            let users = &mut self.graph.rows[target.0].users;
            if users.last().is_none_or(|user| user.0 != row) {
                users.push((row, class, top));
            }
            let postponed = self.postponed.remove(&target).into_iter().flatten();
            self.queue.extend(postponed.map(|top| (target, top)));
            if self.graph.rows[target.0].abandoned.is_some() {
                self.abandon(row, Abandoned::By(class, top, Some(target)));
            }
        }
    }

    /// Abandons `row` and all that lead to it, back to plain states.
    fn abandon(&mut self, row: RowId, why: Abandoned) {
        let mut open = VecDeque::from([(row, why)]);
        while let Some((row, why)) = open.pop_front() {
            if !self.graph.is_plain(row) && self.graph.rows[row.0].abandoned.is_none() {
                let Row {
                    abandoned, users, ..
                } = &mut self.graph.rows[row.0];
                *abandoned = Some(why);
                open.extend(
                    users
                        .iter()
                        .map(|&(user, class, top)| (user, Abandoned::By(class, top, Some(row)))),
                );
            }
        }
    }
}
