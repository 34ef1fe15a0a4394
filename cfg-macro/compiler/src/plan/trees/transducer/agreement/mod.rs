//! Turns the output that all readings share into steps, as in Mohri's determinisation of transducers.

mod calls;
mod nodes;

use super::Source;
use super::frames::{Frames, Subset};
use super::output::Output;
use super::reading::{Pending, Reading, Start, Time};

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
}
