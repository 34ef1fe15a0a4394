//! Pushes and pops the frames of the calls that all readings agree on.

use super::Agreement;
use crate::plan::trees::transducer::frames::{Caller, Frame, Scope};
use crate::plan::trees::transducer::output::Output;
use crate::plan::trees::transducer::reading::{Exit, Level, Pending, Reading, Start};
use std::collections::BTreeMap;

impl Agreement<'_> {
    /// Moves all that is outside the pending call into a frame. Callers whose callees have come
    /// equally far form a group.
    pub(super) fn push(&mut self) {
        let mut callees: BTreeMap<_, Vec<Reading>> = BTreeMap::new();
        for mut reading in std::mem::take(&mut self.subset.readings) {
            let pending_call = |(index, level): (usize, &Level)| match level.exit {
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

    pub(super) fn pop(&mut self) {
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
    pub(super) fn align_calls(&mut self) -> bool {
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
