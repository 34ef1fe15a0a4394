//! Turns the output that all readings share into steps, as in Mohri's determinisation of transducers.
//!
//! Readings that agree on a node but not on the nodes around it share a *mark*, at which those can
//! be opened later.

use super::frames::{Caller, Frame, FrameId, Frames, Scope, Subset};
use super::reading::{Claim, Exit, Pending, Reading, Start, Time};
use super::{Kind, Source};
use std::collections::BTreeMap;

/// What the transducer does at run time. The runtime's `Op` says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Output {
    Open(Kind, Time),
    Close(Kind, Time),
    Mark(Time),
    Wrap(Kind),
    Adopt(Kind),
    Unmark,
    Tail(Kind, bool),
    Unwind(Time),
    Note(Kind),
    Ambiguous,
    Push(FrameId),
    Pop,
    /// Sets the first register to the second.
    Copy(Time, Time),
}

impl Output {
    /// The same with `time` for the present position.
    pub fn at(mut self, time: Time) -> Self {
        if let Self::Open(_, at) | Self::Close(_, at) | Self::Mark(at) | Self::Unwind(at) =
            &mut self
        {
            *at = time;
        }
        self
    }
}

pub struct Agreement<'a> {
    pub source: &'a Source<'a>,
    pub frames: &'a mut Frames,
    pub subset: &'a mut Subset,
    pub outputs: Vec<Output>,
}

impl Agreement<'_> {
    /// Takes all that is shared out of the subset.
    pub fn settle(&mut self) {
        let readings = &mut self.subset.readings;
        if readings.iter().all(|it| it.is_ambiguous) {
            readings.iter_mut().for_each(|it| it.is_ambiguous = false);
            self.outputs.push(Output::Ambiguous);
        }
        loop {
            for reading in &mut self.subset.readings {
                reading.prune_points(self.source);
            }
            if !(self.settle_mark()
                || self.align_calls()
                || self.settle_next()
                || self.settle_point())
            {
                break;
            }
        }
        if !self.subset.readings.iter().any(Reading::has_returned) {
            self.subset.top = None;
        }
    }

    /// Numbers the positions that are still pending from 0, and tells how many there are.
    pub fn allocate_registers(&mut self) -> usize {
        let Subset {
            readings, deferred, ..
        } = self.subset;
        let (time, landings) = deferred
            .as_mut()
            .map(|it| (&mut it.time, &mut it.landings))
            .unzip();
        let readings = readings
            .iter_mut()
            .chain(landings.into_iter().flatten().flatten());
        let pending = readings.flat_map(|it| &mut it.pending);
        let mut uses: Vec<&mut Time> = pending.filter_map(Pending::time_mut).chain(time).collect();
        uses.sort_unstable();
        let mut count = 0;
        for same in uses.chunk_by_mut(|a, b| a == b) {
            let register = Time(count);
            if *same[0] != register {
                self.outputs.push(Output::Copy(register, *same[0]));
            }
            same.iter_mut().for_each(|time| **time = register);
            count += 1;
        }
        self.subset.readings.sort_unstable();
        self.subset.readings.dedup();
        count.into()
    }

    /// The claims of each reading on the place that `start` picks in it.
    fn claims(&mut self, start: impl Fn(&Reading) -> Option<Start>) -> Vec<Vec<Claim>> {
        let of =
            |it: &mut Reading| start(it).map_or(Vec::new(), |start| it.claims(self.source, start));
        self.subset.readings.iter_mut().map(of).collect()
    }

    /// Opens the outermost node at the top mark if it is certain, or drops a mark with no claims.
    fn settle_mark(&mut self) -> bool {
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
    fn settle_point(&mut self) -> bool {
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
    fn write_point(&mut self, time: Time) {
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

    /// Writes the first output that is no point, if every reading has the same.
    fn settle_next(&mut self) -> bool {
        let next = |reading: &Reading| {
            let mut next = *reading
                .pending
                .iter()
                .find(|it| !matches!(it, Pending::Point(_)))?;
            // Readings number their points each in its own way.
            if let Pending::Close(_, Start::Point(point), _)
            | Pending::Tail(_, Start::Point(point), _) = &mut next
                && let Pending::Point(time) = reading.pending[*point]
            {
                *point = time.0.into();
            }
            Some(next)
        };
        let first = next(&self.subset.readings[0]);
        if first.is_none() || self.subset.readings.iter().any(|it| next(it) != first) {
            return false;
        }
        let first_point = |it: &Reading| match it.pending[0] {
            Pending::Point(time) => Some(time),
            _ => None,
        };
        while let Some(time) = self.subset.readings.iter().filter_map(first_point).min() {
            self.write_point(time);
        }
        // A node that is outermost in one reading and innermost in another has come out as two.
        let readings = &mut self.subset.readings;
        let next = readings[0].pending[0];
        if readings.iter().any(|it| it.pending[0] != next) {
            return true;
        }
        readings.iter_mut().for_each(|it| _ = it.pending.remove(0));
        match next {
            Pending::Point(_) => unreachable!("the points before it were written"),
            Pending::Close(kind, start, time) => {
                self.reach(kind, start);
                self.leave_node();
                self.outputs.push(Output::Close(kind, time));
            }
            Pending::Tail(kind, start, is_first) => {
                self.reach(kind, start);
                // The first node of a loop stands for them all.
                if !is_first {
                    self.leave_node();
                }
                self.outputs.push(Output::Tail(kind, is_first));
            }
            Pending::Unwind(time) => {
                self.unmark_down_to_node();
                self.leave_node();
                self.outputs.push(Output::Unwind(time));
            }
            Pending::Note(note, _) => self.outputs.push(Output::Note(note)),
            Pending::Call(_) => self.push(),
            Pending::Return => self.pop(),
        }
        true
    }

    /// Makes the node of this `kind` and `start` the innermost thing that is open.
    fn reach(&mut self, kind: Kind, start: Start) {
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

    fn leave_node(&mut self) {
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

    /// Moves all that is outside the pending call into a frame. Callers whose callees have come
    /// equally far form a group.
    fn push(&mut self) {
        let mut callees: BTreeMap<_, Vec<Reading>> = BTreeMap::new();
        for mut reading in std::mem::take(&mut self.subset.readings) {
            let pending_call = |(index, level): (usize, &super::reading::Level)| match level.exit {
                Exit::Unpushed(call) => Some((index, call)),
                _ => None,
            };
            let found = reading.levels.iter().enumerate().find_map(pending_call);
            let (outside, call) = found.expect("a pending call has its level");
            let outside: Vec<_> = reading.levels.drain(..outside).collect();
            reading.levels[0].exit = Exit::Frame(0);
            callees.entry((call, outside)).or_default().push(reading);
        }
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for ((call, levels), mut readings) in callees {
            let (callee, resume) = self.source.actions.calls[call.0];
            readings.sort_unstable();
            groups
                .entry((callee, readings))
                .or_default()
                .push((resume, levels));
        }
        let scope = Scope::Joint(groups.keys().map(|it| it.0).collect());
        let mut callers = Vec::new();
        for (group, ((_, mut readings), members)) in groups.into_iter().enumerate() {
            readings
                .iter_mut()
                .for_each(|it| it.levels[0].exit = Exit::Frame(group));
            self.subset.readings.append(&mut readings);
            callers.extend(members.into_iter().map(|(resume, levels)| Caller {
                group,
                resume,
                levels,
            }));
        }
        let frame = self.frames.id(Frame {
            outer_scope: std::mem::replace(&mut self.subset.scope, scope.clone()),
            outer_marks: std::mem::take(&mut self.subset.marks),
            scope,
            callers,
        });
        self.subset.top = None;
        self.outputs.push(Output::Push(frame));
    }

    fn pop(&mut self) {
        self.unmark_down_to_node();
        let top = self
            .subset
            .top
            .take()
            .expect("a reading returns through a known frame");
        self.subset.scope = self.frames[top].outer_scope.clone();
        self.subset.marks.clone_from(&self.frames[top].outer_marks);
        for reading in &mut self.subset.readings {
            reading.each_start(self.source, |start, _| {
                if let Start::OuterMark(mark) = *start {
                    *start = Start::Mark(mark);
                }
            });
        }
        self.outputs.push(Output::Pop);
    }

    /// Brings to the front a call that all readings make next, by doing without the frames of those before
    /// it. Failing that, it does without the earliest frames if some reading has gone on without them.
    fn align_calls(&mut self) -> bool {
        let next_calls = |reading: &Reading| -> Vec<_> {
            let callees = reading.levels.iter().filter_map(|level| match level.exit {
                Exit::Unpushed(call) => Some(self.source.actions.calls[call.0].0),
                _ => None,
            });
            let next = reading
                .pending
                .iter()
                .filter(|it| !matches!(it, Pending::Point(_)));
            next.take_while(|it| matches!(it, Pending::Call(_)))
                .copied()
                .zip(callees)
                .collect()
        };
        let calls: Vec<_> = self.subset.readings.iter().map(next_calls).collect();
        let common = calls[0]
            .iter()
            .find(|call| calls.iter().all(|others| others.contains(call)));
        let earliest = calls.iter().flatten().map(|call| call.0).min();
        let readings = &mut self.subset.readings;
        let has_gone_on = |(reading, calls): (&Reading, &Vec<(Pending, _)>)| {
            calls.first().map(|call| call.0) != earliest
                && reading
                    .pending
                    .iter()
                    .any(|it| !matches!(it, Pending::Point(_)))
        };
        let is_stuck = readings.iter().zip(&calls).any(has_gone_on);
        let mut any = false;
        for (reading, calls) in readings.iter_mut().zip(&calls) {
            let before = calls.iter().position(|call| Some(call) == common);
            let is_in_the_way =
                is_stuck && calls.first().is_some_and(|call| Some(call.0) == earliest);
            for _ in 0..before.unwrap_or(is_in_the_way.into()) {
                any |= reading.inline_first_call();
            }
        }
        any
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
