//! Follows signals, which take no input, to where each thread next needs a byte.

use super::Obstacle;
use super::facts::Facts;
use super::signals::{Bound, Signal};
use super::thread::{Kept, Remaining, Thread, drop_subsumed};
use crate::automaton::{MachineId, StateId};
use std::collections::HashSet;

/// How many callees deep a thread may read them as part of their caller.
const MOST_INLINED: usize = 40;

/// The threads that one closure may follow. Each callee that is read so can double them.
const MOST_WORK: usize = 20_000;

/// Where some threads stand once they have passed all signals but fields.
pub struct Closure {
    pub threads: Vec<Thread>,
    /// Whether one has ended a round that the register counts.
    pub decrements: bool,
    pub work: usize,
}

impl Facts<'_> {
    /// The ε-closure of `pending`, supposing that a round which ends `is_last` or is not.
    pub fn close(&self, mut pending: Vec<Thread>, is_last: bool) -> Result<Closure, Obstacle> {
        let mut seen = HashSet::new();
        let mut closure = Closure {
            threads: Vec::new(),
            decrements: false,
            work: 0,
        };
        while let Some(mut thread) = pending.pop() {
            closure.work += 1;
            if closure.work > MOST_WORK {
                return Err(Obstacle::TooInvolved);
            }
            self.forget_dead_numbers(&mut thread);
            if !seen.insert(thread.clone()) {
                continue;
            }
            let state = &self.linked.states[thread.state.0];
            let mut waits = !state.shifts.is_empty() || state.accepting && thread.stack.is_empty();
            if let (true, [below @ .., resume]) = (state.accepting, &thread.stack[..]) {
                pending.push(Thread {
                    stack: below.to_vec(),
                    ..thread.moved_to(*resume)
                });
            }
            for &(callee, to) in &state.calls {
                match self.signals[callee.0] {
                    Some(Signal::Field(_)) => match thread.rounds {
                        Some((counter, _)) => return Err(Obstacle::Counters(vec![counter.id])),
                        None => waits = true,
                    },
                    Some(signal) => {
                        let is_held = matches!(thread.rounds, Some((_, Remaining::Held)));
                        closure.decrements |= is_held && matches!(signal, Signal::Round(_));
                        pending.extend(passing(thread.moved_to(to), signal, is_last)?);
                    }
                    None if self.must_inline(&thread, callee, to) => {
                        pending.push(self.inside(&thread, callee, to)?);
                    }
                    None => waits = true,
                }
            }
            closure.threads.extend(waits.then_some(thread));
        }
        drop_subsumed(&mut closure.threads);
        Ok(closure)
    }

    pub fn forget_dead_numbers(&self, thread: &mut Thread) {
        let ahead = || thread.stack.iter().chain([&thread.state]);
        (thread.numbers).retain(|it| ahead().any(|&state| self.is_live(it.number, state)));
    }

    /// Whether the registers have a part in the call of `callee`, or just after it. Instructions can
    /// only follow a byte of the same machine.
    pub fn must_inline(&self, thread: &Thread, callee: MachineId, resume: StateId) -> bool {
        let ahead = || {
            [resume]
                .into_iter()
                .chain(thread.stack.iter().rev().copied())
        };
        let is_needed_later = |&number: &_| ahead().any(|state| self.is_live(number, state));
        thread.rounds.is_some()
            || thread.numbers.iter().any(|it| it.reading.is_some())
            || self.depends_on_caller(callee)
            || self.reads(callee).iter().any(is_needed_later)
            || self.field_ahead(ahead()).is_some()
    }

    fn inside(
        &self,
        thread: &Thread,
        callee: MachineId,
        resume: StateId,
    ) -> Result<Thread, Obstacle> {
        if thread.stack.contains(&resume) || thread.stack.len() == MOST_INLINED {
            let kept = thread.numbers.first().map(|it| it.number);
            return Err(match (thread.rounds, kept.or(self.some_number(callee))) {
                (Some((counter, _)), _) => Obstacle::Counters(vec![counter.id]),
                (None, Some(number)) => Obstacle::Nesting(number),
                (None, None) => Obstacle::TooInvolved,
            });
        }
        let mut inside = thread.moved_to(self.linked.entry(callee));
        inside.stack.push(resume);
        Ok(inside)
    }
}

/// `thread` once it has passed `signal`, if it may.
fn passing(mut thread: Thread, signal: Signal, is_last: bool) -> Result<Option<Thread>, Obstacle> {
    let mut may = true;
    match (signal, &mut thread.rounds) {
        (Signal::NumberStart(number, encoding), _) => {
            thread.numbers.retain(|it| it.number != number);
            thread.numbers.push(Kept {
                number,
                register: None,
                reading: Some(encoding),
            });
            thread.numbers.sort_unstable();
        }
        (Signal::NumberEnd(number), _) => {
            let ended = thread.numbers.iter_mut().filter(|it| it.number == number);
            ended.for_each(|it| it.reading = None);
        }
        (Signal::Field(_), _) => may = false,
        (Signal::Open(counter), rounds @ None) => *rounds = Some((counter, Remaining::All)),
        (Signal::Open(inner), Some((outer, _))) => {
            return Err(Obstacle::Counters(vec![inner.id, outer.id]));
        }
        (Signal::Again(id) | Signal::Round(id) | Signal::Close(id), None) => {
            return Err(Obstacle::Counters(vec![id]));
        }
        (Signal::Again(_), Some((_, left))) => may = *left != Remaining::Nothing,
        (Signal::Round(_), Some((_, left))) => {
            *left = match *left {
                Remaining::All => Remaining::AllButOne,
                _ if is_last => Remaining::Nothing,
                _ => Remaining::OneLess,
            };
        }
        (Signal::Close(_), Some((counter, left))) => {
            may = *left == Remaining::Nothing || counter.bound == Bound::AtMost;
            thread.rounds = None;
        }
    }
    Ok(may.then_some(thread))
}
