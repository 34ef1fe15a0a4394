//! What one state of the transducer does on one class.

use super::agreement::Agreement;
use super::closure::{Closure, Found};
use super::frames::{Frames, Scope, Subset};
use super::graph::{Key, Move, Next};
use super::ladder::{Lost, Rung};
use super::output::Output;
use super::plain::plain_frame;
use super::preference::merge;
use super::reading::{Exit, Reading, Start};
use super::topology::Topology;
use super::{Role, Source};
use crate::automaton::MachineId;
use crate::format::step::REGISTERS;
use crate::table::actions::Class;

/// A subset past any of these is taken to grow for ever.
const MOST_READINGS: usize = 256;
const MOST_PENDING: usize = 16;
const MOST_MARKS: usize = 12;

pub enum Outcome {
    Miss,
    Move(Move<Key>),
    /// This output, and then the first of these rungs.
    Ladder(Vec<Output>, Vec<Rung<Move<Key>>>),
    /// It depends on the top frame.
    Switch,
    /// These readings cannot be told apart in time.
    Doubt(Vec<Reading>),
}

pub struct Mover<'a> {
    pub source: &'a Source<'a>,
    pub topology: Topology,
    pub frames: Frames,
}

impl Mover<'_> {
    pub fn closure(&self, subset: &Subset, class: Class) -> Found {
        let closure = Closure {
            source: self.source,
            topology: &self.topology,
            frames: &self.frames,
            subset,
            class,
            found: Found::default(),
        };
        closure.run()
    }

    /// What `subset` does on `class`, and the closure that decided it.
    pub fn outcome(&mut self, subset: &Subset, class: Class) -> (Outcome, Found) {
        let mut found = self.closure(subset, class);
        let outcome = self
            .try_outcome(subset, class, &mut found)
            .unwrap_or_else(|Lost| {
                let mut readings = [&found.advanced[..], &found.returning].concat();
                readings.extend(subset.landings().cloned());
                if found.is_endless {
                    readings.extend(subset.readings.iter().cloned());
                }
                Outcome::Doubt(readings)
            });
        (outcome, found)
    }

    fn try_outcome(
        &mut self,
        subset: &Subset,
        class: Class,
        found: &mut Found,
    ) -> Result<Outcome, Lost> {
        if found.is_endless {
            return Err(Lost);
        }
        let merged = |readings: &Vec<_>| merge(self.source, readings.clone()).map_err(|_| Lost);
        let (advanced, exits) = (merged(&found.advanced)?, merged(&found.returning));
        let mut next = Subset {
            readings: advanced,
            marks: subset.marks.clone(),
            scope: subset.scope.clone(),
            top: subset.top,
            deferred: None,
        };
        if let Some(deferred) = &subset.deferred {
            let deferred = self.advance_landings(deferred, class, found)?;
            if !deferred.is_over() {
                next.readings.extend(
                    subset
                        .readings
                        .iter()
                        .filter(|it| it.levels.is_empty())
                        .cloned(),
                );
                let outcome = found
                    .returning
                    .is_empty()
                    .then(|| self.climb(next, deferred, class));
                return outcome.flatten().ok_or(Lost);
            }
        }
        if found.returning.is_empty() {
            return self.shift(next, class);
        }

        // Which list of a hidden rule is best can depend on the nodes after it.
        let scope = subset
            .top
            .map_or(&subset.scope, |top| &self.frames[top].outer_scope)
            .clone();
        let is_chosen = |it: &Reading| {
            !it.is_ambiguous || self.source.roles[scope.callee(it.group()).0] != Role::Hidden
        };
        let exits = exits.ok().filter(|exits| exits.iter().all(is_chosen));
        if let (Some(exits), Scope::Plain(machine), []) = (&exits, &scope, &next.readings[..]) {
            let outputs = self
                .leave(Subset {
                    readings: exits.clone(),
                    ..next
                })
                .ok_or(Lost)?;
            return Ok(Outcome::Move(Move {
                outputs,
                next: Next::Return(*machine),
            }));
        }
        if subset.top.is_some() {
            return Err(Lost);
        }
        let may_pass = |it: &Reading| {
            matches!(scope, Scope::Plain(_))
                || self.topology.may_pass_frame[scope.callee(it.group()).0]
        };
        let Some(mut exits) = exits.filter(|exits| exits.iter().any(may_pass)) else {
            return Ok(Outcome::Switch);
        };
        found.depends_on_frames = true;
        match self.defer(&scope, &exits, class, found)? {
            None => Ok(Outcome::Switch),
            Some(deferred) if deferred.is_over() => self.shift(next, class),
            Some(deferred) => {
                next.readings.append(&mut exits);
                self.climb(next, deferred, class).ok_or(Lost)
            }
        }
    }

    fn shift(&mut self, subset: Subset, class: Class) -> Result<Outcome, Lost> {
        match subset.readings.is_empty() {
            true => Ok(Outcome::Miss),
            false => self.advance(subset, class).map(Outcome::Move).ok_or(Lost),
        }
    }

    /// The machine of the outermost level, if there is one reading and that level has a plain frame.
    fn plain_scope(&self, subset: &Subset) -> Option<MachineId> {
        let [reading] = &subset.readings[..] else {
            return None;
        };
        let top = subset.top.filter(|_| reading.has_returned());
        match *top.map_or(&subset.scope, |top| &self.frames[top].outer_scope) {
            Scope::Plain(machine) => Some(machine),
            _ => None,
        }
    }

    /// All the output of readings that are about to return, if they agree on it.
    pub fn leave(&mut self, mut subset: Subset) -> Option<Vec<Output>> {
        let mut agreement = self.agreement(&mut subset);
        agreement.settle();
        agreement.unmark_down_to_node();
        let outputs = agreement.outputs;
        let is_done = |it: &Reading| it.pending.is_empty() && !it.is_ambiguous;
        subset.readings.iter().all(is_done).then_some(outputs)
    }

    fn agreement<'a>(&'a mut self, subset: &'a mut Subset) -> Agreement<'a> {
        Agreement {
            source: self.source,
            frames: &mut self.frames,
            subset,
            outputs: Vec::new(),
        }
    }

    /// The move to `subset`, whose readings have taken `class`.
    pub fn advance(&mut self, mut subset: Subset, class: Class) -> Option<Move<Key>> {
        let is_plain = self.plain_scope(&subset).is_some()
            && subset.readings[0]
                .levels
                .iter()
                .all(|it| it.corner == Start::None);
        while is_plain && subset.readings[0].inline_first_call() {}
        let mut outputs = self.settle(&mut subset)?;
        let next = if class.0 == self.source.actions.classes.len() {
            // One reading may have come through the top frame, and another not.
            subset.readings[0]
                .pending
                .is_empty()
                .then_some(Next::Accept)?
        } else if is_plain && subset.marks.is_empty() {
            let reading = &subset.readings[0];
            outputs.extend(reading.levels.iter().filter_map(|level| match level.exit {
                Exit::Inline(call) => Some(Output::Push(plain_frame(call))),
                _ => None,
            }));
            Next::Shift(Key::Plain(reading.state))
        } else {
            Next::Shift(Key::Subset(subset))
        };
        Some(Move { outputs, next })
    }

    /// The output that `subset` can hand on, unless too much is left.
    pub fn settle(&mut self, subset: &mut Subset) -> Option<Vec<Output>> {
        let mut agreement = self.agreement(subset);
        agreement.settle();
        let registers = agreement.allocate_registers();
        let outputs = agreement.outputs;
        let fits = registers < REGISTERS
            && subset.readings.len() <= MOST_READINGS
            && subset.marks.len() <= MOST_MARKS
            && subset
                .readings
                .iter()
                .chain(subset.landings())
                .all(|it| it.pending.len() <= MOST_PENDING);
        fits.then_some(outputs)
    }
}
