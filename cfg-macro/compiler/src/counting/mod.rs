//! Compiles counted fields and long repetitions into instructions for the recognizer's registers.
//!
//! | Pass | Does |
//! |---|---|
//! | [`signals`] | Marks where numbers, fields and rounds start and end, with rules that shrinking leaves in place. |
//! | [`subsets`] | Determinises again, now with those marks as tags on empty moves (Laurikari's tagged DFA). |
//! | [`example`] | Looks for an input on which the registers would have to serve two readings. |

mod example;
mod facts;
mod registers;
pub mod signals;
mod subsets;
mod thread;
mod walk;

use crate::automaton::network::Linked;
use crate::automaton::{Automaton, MachineId, State, StateId};
use crate::budget::TooLarge;
use crate::format::{Instruction, MOST_NUMBERS};
use crate::grammar::Grammar;
use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::NumberId;
use crate::grammar::rewrite::Refusal;
use facts::Facts;
use signals::{CounterId, Signals};
use std::collections::BTreeMap;
use subsets::{Action, Tagged};

/// Why registers cannot serve.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// These repetitions cannot all be counted in the register.
    Counters(Vec<CounterId>),
    /// Another reading is open where a field of this number starts, or where the number is read.
    Doubt(NumberId, Stage, Option<String>),
    /// A rule that nests is inside this number, reads it again while it is kept, or ends at its field.
    Nesting(NumberId),
    /// A field of this number starts before any byte.
    FieldFirst(NumberId),
    TooManyNumbers(NumberId),
    /// Following the counts takes too many states.
    TooInvolved,
    TooLarge,
}

/// What a number is needed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stage {
    Reading,
    Field,
}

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
    let facts = Facts::new(linked, signals);
    let mut resolved = Resolved {
        linked: Linked::default(),
        needs: BTreeMap::new(),
        clashes: Vec::new(),
    };
    let mut machines = vec![MachineId(0)];
    // Each machine has registers of its own, so a call cannot spoil a number that its caller keeps.
    let mut first_register = 0;
    while let Some(&machine) = machines.get(resolved.linked.entries.len()) {
        let tagged = subsets::determinise(&facts, machine, first_register)?;
        first_register = tagged.end_register;
        resolved.linked.sources.push(linked.sources[machine.0]);
        resolved.append(&tagged, &mut machines);
    }
    Ok(resolved)
}

impl Resolved {
    /// Adds the minimal form of `tagged`, and its new callees to `machines`.
    fn append(&mut self, tagged: &Tagged, machines: &mut Vec<MachineId>) {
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
                let known = machines.iter().position(|known| known == callee);
                *callee = MachineId(known.unwrap_or_else(|| {
                    machines.push(*callee);
                    machines.len() - 1
                }));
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

impl From<TooLarge> for Obstacle {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

impl Obstacle {
    /// In words, with the rule of `grammar` that is at fault.
    pub fn explain(self, grammar: &Grammar) -> Refusal {
        let (number, message) = match self {
            Self::Counters(_) | Self::TooLarge => return TooLarge.into(),
            Self::TooInvolved => {
                let message =
                    "the grammar is too large: following its counts takes too many states";
                return message.into();
            }
            Self::Doubt(number, stage, input) => {
                let after = input.map_or(String::new(), |input| format!("after {input}, "));
                let message = match stage {
                    Stage::Field => format!(
                        "{after}a counted field starts while another reading is still open: \
                         make what comes before the field decide, with a delimiter after the \
                         number or by excluding the other reading"
                    ),
                    Stage::Reading => format!(
                        "{after}the number for a counted field is being read while a reading \
                         with other nesting is still open: make a byte before the number decide"
                    ),
                };
                (number, message)
            }
            Self::Nesting(number) => {
                let message = "a count cannot be kept through this nesting: its number cannot \
                     nest, nor be read again before its field, and the field cannot follow a rule \
                     that ends in itself";
                (number, message.to_owned())
            }
            Self::FieldFirst(number) => {
                let message = "a counted field starts before any input: its number can be empty";
                (number, message.to_owned())
            }
            Self::TooManyNumbers(number) => {
                let message = format!("more than {MOST_NUMBERS} numbers must be kept for counts");
                (number, message)
            }
        };
        Refusal {
            rule: signals::rule_with_field(grammar, number),
            message,
        }
    }
}
