//! The subset construction over threads, which gives registers to numbers and puts instructions between
//! the bytes.

use super::closure::Closure;
use super::facts::Facts;
use super::registers::{self, RoundEnd};
use super::signals::Signal;
use super::tagged::{Action, Tagged};
use super::thread::Thread;
use super::{Obstacle, Stage};
use crate::automaton::{MachineId, State, StateId, disjoint};
use crate::format::Instruction;
use crate::grammar::count::Field;
use crate::numbering::Numbering;
use std::collections::BTreeMap;

/// What becomes of the choices that no register takes part in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choices {
    /// The subset construction removes them.
    Settled,
    /// They are left to the chart, since there are too many.
    Left,
}

/// The numbers of `machine` get the registers from `first_register` up.
pub fn determinise(
    facts: &Facts,
    machine: MachineId,
    first_register: u8,
    choices: Choices,
) -> Result<Tagged, Obstacle> {
    let end = facts.linked.owners.partition_point(|&it| it <= machine);
    let most_states = 2 * (end - facts.linked.entry(machine).0) + 16_384;
    let mut subsets = Subsets {
        facts,
        choices,
        first_register,
        nodes: Numbering::default(),
        work: 0,
        tagged: Tagged::new(facts.linked.entries.len(), first_register),
    };
    subsets.explore(machine, most_states)?;
    Ok(subsets.tagged)
}

/// What a state of the result stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    /// These wait for input, or for a field to start.
    Threads(Vec<Thread>),
    /// These go on when the field is over.
    Within(Field, Vec<Thread>),
    Action(Action, [StateId; 2]),
}

struct Subsets<'a> {
    facts: &'a Facts<'a>,
    choices: Choices,
    first_register: u8,
    nodes: Numbering<Node>,
    work: usize,
    tagged: Tagged,
}

impl Subsets<'_> {
    fn explore(&mut self, machine: MachineId, most_states: usize) -> Result<(), Obstacle> {
        const MOST_WORK: usize = 300_000;
        let entry = Thread::at(self.facts.linked.entry(machine));
        let threads = self.close(vec![entry], false)?.threads;
        if let Some(field) = self.field_of(&threads) {
            return Err(Obstacle::FieldFirst(field.number));
        }
        self.state(Node::Threads(threads));
        while let Some(node) = self.nodes.get(self.tagged.automaton.states.len()) {
            let state = match node.clone() {
                Node::Threads(threads) => match self.field_of(&threads) {
                    Some(field) => self.start_field(field, &threads)?,
                    None => self.moves(&threads)?,
                },
                Node::Within(field, threads) => State {
                    shifts: vec![(field.item, self.after_byte(threads, Some(field))?[0])],
                    ..State::default()
                },
                Node::Action(action, next) => self.tagged.acting(action, next),
            };
            self.tagged.automaton.states.push(state);
            if self.nodes.len() > most_states || self.work > MOST_WORK {
                return Err(Obstacle::TooInvolved);
            }
        }
        Ok(())
    }

    fn moves(&mut self, threads: &[Thread]) -> Result<State, Obstacle> {
        let mut state = State::default();
        let mut shifts = Vec::new();
        let mut calls: BTreeMap<MachineId, Vec<Thread>> = BTreeMap::new();
        for thread in threads {
            let moves = &self.facts.linked.states[thread.state.0];
            state.accepting |= moves.accepting && thread.stack.is_empty();
            shifts.extend(moves.shifts.iter().map(|it| (it.0, (thread, it.1))));
            for &(callee, resume) in &moves.calls {
                if self.is_call(thread, callee, resume) {
                    calls
                        .entry(callee)
                        .or_default()
                        .push(thread.moved_to(resume));
                }
            }
        }
        for (bytes, targets) in disjoint(&shifts) {
            let moved = targets.iter().map(|(thread, to)| thread.moved_to(*to));
            let next = self.after_byte(moved.collect(), None)?;
            state.shifts.extend(next.into_iter().map(|to| (bytes, to)));
        }
        for (callee, resumed) in calls {
            let threads = self.close(resumed, false)?.threads;
            let next = self.states(threads);
            state.calls.extend(next.into_iter().map(|to| (callee, to)));
        }
        Ok(state)
    }

    /// Whether this stays a call, and is neither a signal nor read as part of the caller.
    fn is_call(&self, thread: &Thread, callee: MachineId, resume: StateId) -> bool {
        self.facts.signals[callee.0].is_none() && !self.facts.must_inline(thread, callee, resume)
    }

    /// Where `threads` go that have just taken a byte, perhaps `within` a field.
    fn after_byte(
        &mut self,
        mut threads: Vec<Thread>,
        within: Option<Field>,
    ) -> Result<Vec<StateId>, Obstacle> {
        (threads.iter_mut()).for_each(|thread| self.facts.forget_dead_numbers(thread));
        let digits = registers::read_digit(&mut threads, self.first_register)?;
        let mut more = self.close(threads.clone(), false)?;
        let decrement = Action::Do(
            Instruction::Decrement {
                takes_any_byte: false,
            },
            within.map(|field| (field.number, Stage::Field)),
        );
        let mut next = if let Some(field) = within {
            let next = [Node::Within(field, threads), Node::Threads(more.threads)];
            let next = next.map(|node| self.state(node));
            self.state(Node::Action(decrement, next))
        } else if more.decrements {
            let last = self.close(threads, true)?;
            let ends = [self.counted(more)?, self.counted(last)?];
            match ends {
                [(more, false), (last, false)] if more == last => more,
                [(more, _), (last, _)] => self.state(Node::Action(decrement, [more, last])),
            }
        } else if digits.is_empty() && !more.threads.iter().any(Thread::uses_registers) {
            return Ok(self.states(std::mem::take(&mut more.threads)));
        } else {
            self.counted(more)?.0
        };
        for (instruction, number, register) in digits.into_iter().rev() {
            self.tagged.end_register = self.tagged.end_register.max(register + 1);
            let action = Action::Do(instruction, Some((number, Stage::Reading)));
            next = self.state(Node::Action(action, [next; 2]));
        }
        Ok(vec![next])
    }

    /// The state for `closure`, and whether it relies on the count having been decremented.
    fn counted(&mut self, mut closure: Closure) -> Result<(StateId, bool), Obstacle> {
        let end = registers::end_round(&mut closure)?;
        let next = self.state(Node::Threads(closure.threads));
        Ok(match end {
            RoundEnd::Load(rounds) => {
                let load = Action::Do(Instruction::Load(rounds), None);
                (self.state(Node::Action(load, [next; 2])), false)
            }
            RoundEnd::Decremented => (next, true),
            RoundEnd::Unchanged => (next, false),
        })
    }

    fn field_of(&self, threads: &[Thread]) -> Option<Field> {
        let calls = (threads.iter()).flat_map(|it| &self.facts.linked.states[it.state.0].calls);
        calls
            .into_iter()
            .find_map(|call| match self.facts.signals[call.0.0] {
                Some(Signal::Field(field)) => Some(field),
                _ => None,
            })
    }

    fn start_field(&mut self, field: Field, threads: &[Thread]) -> Result<State, Obstacle> {
        let number = threads[0].register(field.number);
        let mut after = Vec::new();
        let mut clashes = false;
        for thread in threads {
            let moves = &self.facts.linked.states[thread.state.0];
            clashes |= !moves.shifts.is_empty() || moves.accepting && thread.stack.is_empty();
            clashes |= thread.register(field.number) != number;
            for &(callee, to) in &moves.calls {
                match self.facts.signals[callee.0] {
                    Some(Signal::Field(it)) if it == field => after.push(thread.moved_to(to)),
                    Some(Signal::Field(_)) => clashes = true,
                    _ => clashes |= self.is_call(thread, callee, to),
                }
            }
        }
        if clashes {
            let here = StateId(self.tagged.automaton.states.len());
            // As a final state it is not trimmed away.
            return Ok(State {
                accepting: true,
                ..self.tagged.acting(Action::Clash(field.number), [here; 2])
            });
        }
        (after.iter_mut()).for_each(|thread| self.facts.forget_dead_numbers(thread));
        let empty = self.close(after.clone(), false)?.threads;
        let next = [Node::Within(field, after), Node::Threads(empty)].map(|it| self.state(it));
        let instruction = Instruction::Field {
            number,
            factor: field.factor,
            subtracts: field.offset < 0,
            offset: field.offset.unsigned_abs().try_into().unwrap_or(u32::MAX),
        };
        let action = Action::Do(instruction, Some((field.number, Stage::Field)));
        Ok(self.tagged.acting(action, next))
    }

    fn close(&mut self, threads: Vec<Thread>, is_last: bool) -> Result<Closure, Obstacle> {
        let closure = self.facts.close(threads, is_last)?;
        self.work += closure.work;
        Ok(closure)
    }

    /// One state for `threads`, or one for each if they need not stay together.
    fn states(&mut self, threads: Vec<Thread>) -> Vec<StateId> {
        if self.choices == Choices::Left && !threads.iter().any(Thread::uses_registers) {
            let alone = threads.into_iter().map(|it| Node::Threads(vec![it]));
            return alone.map(|node| self.state(node)).collect();
        }
        vec![self.state(Node::Threads(threads))]
    }

    fn state(&mut self, node: Node) -> StateId {
        StateId(self.nodes.number(node))
    }
}
