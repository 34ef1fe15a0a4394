//! An automaton some of whose states act on the registers.

use super::Stage;
use crate::automaton::{Automaton, MachineId, State, StateId};
use crate::format::Instruction;
use crate::grammar::count::NumberId;

/// What a state does in place of moves.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Action {
    /// With the number that it serves.
    Do(Instruction, Option<(NumberId, Stage)>),
    /// A field starts while another reading is open.
    Clash(NumberId),
}

/// An automaton in which an action is a pair of calls, one for each state that may follow, so that it can
/// be minimised as any other.
pub struct Tagged {
    pub automaton: Automaton,
    /// Action `i` calls the machines `first_action + 2 * i` and the next.
    actions: Vec<Action>,
    first_action: usize,
    /// The first register that it leaves free.
    pub end_register: u8,
}

impl Tagged {
    /// Without states, beside this many `machines`.
    pub fn new(machines: usize, first_register: u8) -> Self {
        Self {
            automaton: Automaton { states: Vec::new() },
            actions: Vec::new(),
            first_action: machines,
            end_register: first_register,
        }
    }

    /// A state that takes `action`.
    pub fn acting(&mut self, action: Action, [first, second]: [StateId; 2]) -> State {
        let actions = &mut self.actions;
        // Only messages name the number, so it keeps no states apart.
        let known = actions.iter().position(|known| match (known, &action) {
            (Action::Do(known, _), Action::Do(new, _)) => known == new,
            _ => *known == action,
        });
        let index = known.unwrap_or_else(|| {
            actions.push(action);
            actions.len() - 1
        });
        let machine = self.first_action + 2 * index;
        State {
            calls: vec![
                (MachineId(machine), first),
                (MachineId(machine + 1), second),
            ],
            ..State::default()
        }
    }

    pub fn action(&self, state: &State) -> Option<(Action, [StateId; 2])> {
        let [first, second] = state.calls[..] else {
            return None;
        };
        let index = first.0.0.checked_sub(self.first_action)? / 2;
        Some((self.actions[index], [first.1, second.1]))
    }
}
