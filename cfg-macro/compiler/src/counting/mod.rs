//! Compiles counted fields and long repetitions into instructions for the recognizer's registers.
//!
//! | Pass | Does |
//! |---|---|
//! | [`signals`] | Marks where numbers, fields and rounds start and end, with rules that shrinking leaves in place. |
//! | [`subsets`] | Determinises again, now with those marks as tags on empty moves (Laurikari's tagged DFA). |
//! | [`example`] | Looks for an input on which the registers would have to serve two readings. |

mod closure;
mod example;
mod facts;
mod obstacle;
mod registers;
pub mod signals;
mod subsets;
mod tagged;
mod thread;

pub use obstacle::Obstacle;

use crate::automaton::network::Linked;
use crate::automaton::{Automaton, MachineId, State, StateId};
use crate::format::Instruction;
use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::NumberId;
use crate::numbering::Numbering;
use facts::Facts;
use obstacle::Stage;
use signals::Signals;
use std::collections::BTreeMap;
use subsets::{Choices, determinise};
use tagged::{Action, Tagged};

/// Machines with instructions in place of signals.
pub struct Resolved {
    pub linked: Linked,
    /// For the states that need to be the only live one, the number that they serve.
    needs: BTreeMap<StateId, (NumberId, Stage)>,
    /// The states at which a field starts beside another reading in the same machine.
    clashes: Vec<StateId>,
}

/// Replaces the calls of `signals` in `linked`, whose machines other than the first are not nullable.
pub fn resolve(linked: &Linked, signals: &Signals) -> Result<Resolved, Obstacle> {
    // Repetitions are only counted where no choice is left, and one that shrinking left is likely to stay.
    let has_counters = signals.counters().next().is_some();
    if has_counters && linked.states.iter().any(has_choice_of_shifts) {
        return Err(Obstacle::TooInvolved);
    }
    let facts = Facts::new(linked, signals);
    let mut resolved = Resolved {
        linked: Linked::default(),
        needs: BTreeMap::new(),
        clashes: Vec::new(),
    };
    let mut machines = Numbering::starting_with(MachineId(0));
    // Each machine has registers of its own, so a call cannot spoil a number that its caller keeps.
    let mut first_register = 0;
    while let Some(&machine) = machines.get(resolved.linked.entries.len()) {
        let tagged = determinise(&facts, machine, first_register, Choices::Settled);
        let tagged = match tagged {
            Err(Obstacle::TooInvolved) if !has_counters => {
                determinise(&facts, machine, first_register, Choices::Left)?
            }
            tagged => tagged?,
        };
        first_register = tagged.end_register;
        resolved.linked.sources.push(linked.sources[machine.0]);
        resolved.append(&tagged, &mut machines);
    }
    Ok(resolved)
}

fn has_choice_of_shifts(state: &State) -> bool {
    let mut seen = ByteSet::EMPTY;
    state.shifts.iter().any(|&(bytes, _)| {
        let is_choice = seen.intersects(bytes);
        seen |= bytes;
        is_choice
    })
}

impl Resolved {
    /// Adds the minimal form of `tagged`, and its new callees to `machines`.
    fn append(&mut self, tagged: &Tagged, machines: &mut Numbering<MachineId>) {
        let Automaton { states } = tagged.automaton.minimised();
        let (owner, first) = (self.linked.entries.len(), self.linked.states.len());
        self.linked.entries.push(StateId(first));
        for (index, state) in states.iter().enumerate() {
            let here = StateId(first + index);
            let mut state = state.renamed(|target| Some(StateId(first + target.0)));
            if let Some((action, next)) = tagged.action(&state) {
                state = State::default();
                match action {
                    Action::Do(mut instruction, need) => {
                        if let Instruction::Decrement { takes_any_byte } = &mut instruction {
                            let again = &states[next[0].0 - first];
                            *takes_any_byte = again.shifts == [(ByteSet::ALL, StateId(index))]
                                && again.calls.is_empty();
                        }
                        self.linked.instructions.insert(here, (instruction, next));
                        self.needs.extend(need.map(|need| (here, need)));
                    }
                    Action::Clash(number) => {
                        self.needs.insert(here, (number, Stage::Field));
                        self.clashes.push(here);
                    }
                }
            }
            for (callee, _) in &mut state.calls {
                *callee = MachineId(machines.number(*callee));
            }
            self.linked.states.push(state);
            self.linked.owners.push(MachineId(owner));
        }
    }

    /// Refuses a field that starts while another reading is open. Within a machine that is known. With
    /// `forks` it takes a bounded search, behind which the recognizer would give `Capacity`.
    pub fn check(&self, forks: bool) -> Result<(), Obstacle> {
        if self.clashes.is_empty() && (!forks || self.needs.is_empty()) {
            return Ok(());
        }
        let (state, input) = match (example::find(self), self.clashes.first()) {
            (Some((state, input)), _) => (state, Some(input)),
            (None, Some(&state)) => (state, None),
            (None, None) => return Ok(()),
        };
        let (number, stage) = self.needs[&state];
        Err(Obstacle::Doubt(number, stage, input))
    }
}
