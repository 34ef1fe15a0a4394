//! Opens the nodes that all readings agree on.
//!
//! Readings that agree on a node but not on the nodes around it share a *mark*, at which those can
//! be opened later.

use super::Agreement;
use crate::plan::trees::transducer::Kind;
use crate::plan::trees::transducer::output::Output;
use crate::plan::trees::transducer::reading::{Claim, Pending, Reading, Start, Time};

impl Agreement<'_> {
    /// The claims of each reading on the place that `start` picks in it.
    fn claims(&mut self, start: impl Fn(&Reading) -> Option<Start>) -> Vec<Vec<Claim>> {
        let of =
            |it: &mut Reading| start(it).map_or(Vec::new(), |start| it.claims(self.source, start));
        self.subset.readings.iter_mut().map(of).collect()
    }

    /// Opens the outermost node at the top mark if it is certain, or drops a mark with no claims.
    pub(super) fn settle_mark(&mut self) -> bool {
        let [.., 0] = self.subset.marks[..] else {
            return false;
        };
        let mark = Start::Mark(self.subset.marks.len() - 1);
        let claims = self.claims(|_| Some(mark));
        if claims.iter().all(Vec::is_empty) {
            self.unmark();
        } else if let [kind, ..] = shared(&claims, |claims, index| claims.get(index))[..] {
            for reading in &mut self.subset.readings {
                reading.move_claims(self.source, mark, |claim| {
                    if claim == 0 { Start::Opened } else { mark }
                });
            }
            if let [.., below, _] = &mut self.subset.marks[..] {
                *below += 1;
            }
            self.outputs.push(Output::Adopt(kind));
        } else {
            return false;
        }
        true
    }

    /// Writes what is certain of the first point, if every reading has it.
    pub(super) fn settle_point(&mut self) -> bool {
        let readings = &self.subset.readings;
        let Some(&point @ Pending::Point(time)) = readings[0].pending.first() else {
            return false;
        };
        if !readings.iter().all(|it| it.pending.first() == Some(&point)) {
            return false;
        }
        let claims = self.claims(|_| Some(Start::Point(0)));
        if claims.iter().all(|it| *it == claims[0]) {
            self.write_point(time);
            return true;
        }
        let outer = shared(&claims, |claims, index| claims.get(index));
        for reading in &mut self.subset.readings {
            let start = |claim| {
                if claim < outer.len() {
                    Start::Opened
                } else {
                    Start::Point(0)
                }
            };
            reading.move_claims(self.source, Start::Point(0), start);
        }
        outer.iter().for_each(|&kind| self.open(kind, time));
        !outer.is_empty()
    }

    /// Writes the point at `time` that some readings begin with: the nodes that are certain, and a
    /// mark for the others.
    pub(super) fn write_point(&mut self, time: Time) {
        let has_it = |it: &Reading| it.pending.first() == Some(&Pending::Point(time));
        let mut claims = self.claims(|it| has_it(it).then_some(Start::Point(0)));
        let outer = shared(&claims, |claims, index| claims.get(index));
        claims
            .iter_mut()
            .for_each(|it| drop(it.drain(..outer.len())));
        let inner = shared(&claims, |claims, index| claims.iter().nth_back(index));
        let mark = Start::Mark(self.subset.marks.len());
        for (reading, claims) in self.subset.readings.iter_mut().zip(&claims) {
            if has_it(reading) {
                let marked = outer.len()..outer.len() + claims.len() - inner.len();
                let start = |claim| {
                    if marked.contains(&claim) {
                        mark
                    } else {
                        Start::Opened
                    }
                };
                reading.move_claims(self.source, Start::Point(0), start);
                reading.remove_point(self.source, 0, 1);
            }
        }
        outer.iter().for_each(|&kind| self.open(kind, time));
        if claims.iter().any(|it| it.len() > inner.len()) {
            self.outputs.push(Output::Mark(time));
            self.subset.marks.push(0);
        }
        inner.iter().rev().for_each(|&kind| self.open(kind, time));
    }

    /// Makes the node of this `kind` and `start` the innermost thing that is open.
    pub(super) fn reach(&mut self, kind: Kind, start: Start) {
        let Start::Mark(mark) = start else {
            return self.unmark_down_to_node();
        };
        while self.subset.marks.len() > mark + 1 {
            self.unmark();
        }
        if self.claims(|_| Some(start)).iter().all(Vec::is_empty) {
            self.outputs.push(Output::Adopt(kind));
            self.unmark();
        } else {
            self.outputs.push(Output::Wrap(kind));
        }
        self.enter_node();
    }

    fn open(&mut self, kind: Kind, time: Time) {
        self.outputs.push(Output::Open(kind, time));
        self.enter_node();
    }

    fn enter_node(&mut self) {
        self.subset
            .marks
            .last_mut()
            .into_iter()
            .for_each(|above| *above += 1);
    }

    pub(super) fn leave_node(&mut self) {
        self.subset
            .marks
            .last_mut()
            .into_iter()
            .for_each(|above| *above -= 1);
    }

    fn unmark(&mut self) {
        self.subset.marks.pop();
        self.outputs.push(Output::Unmark);
    }

    pub fn unmark_down_to_node(&mut self) {
        while self.subset.marks.last() == Some(&0) {
            self.unmark();
        }
    }
}

/// The nodes that all `claims` have at index 0, 1 and so on, as `at` counts them.
fn shared(claims: &[Vec<Claim>], at: impl Fn(&[Claim], usize) -> Option<&Claim>) -> Vec<Kind> {
    let common = |index| match at(&claims[0], index) {
        first @ Some(&Claim::Node(kind)) if claims.iter().all(|it| at(it, index) == first) => {
            Some(kind)
        }
        _ => None,
    };
    (0..).map_while(common).collect()
}
