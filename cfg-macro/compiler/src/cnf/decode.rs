//! Reads the normal form back out of a table, as the runtime's own lookups see it.

use super::Cnf;
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, State, StateId};
use crate::format::Instruction;
use crate::grammar::byte_set::ByteSet;
use crate::numbering::Numbering;

/// A table's row. States are given by their codes.
#[derive(Debug, Default)]
pub struct DecodedState {
    /// Whether its machine may finish here.
    pub is_final: bool,
    /// The bytes that lead to each state.
    pub shifts: Vec<(ByteSet, usize)>,
    /// The bytes before which each call is made, the callee's entry, and the state after it.
    pub calls: Vec<(ByteSet, usize, usize)>,
    /// What it does in place of moves, and the states that may follow.
    pub instruction: Option<(Instruction, [usize; 2])>,
}

/// The rules that can be reached from the state `start` of the table that `read` looks into.
pub fn decode(start: usize, read: impl Fn(usize) -> DecodedState) -> Cnf {
    let mut linked = Linked::default();
    let mut entries = Numbering::starting_with(start);
    while let Some(&entry) = entries.get(linked.entries.len()) {
        let (machine, first) = (MachineId(linked.entries.len()), linked.states.len());
        linked.entries.push(StateId(first));
        let mut states = Numbering::starting_with(entry);
        while let Some(&code) = states.get(linked.states.len() - first) {
            let row = read(code);
            let mut state = |code| StateId(first + states.number(code));
            if let Some((instruction, next)) = row.instruction {
                let here = StateId(linked.states.len());
                (linked.instructions).insert(here, (instruction, next.map(&mut state)));
            }
            let shifts = row.shifts.iter().map(|it| (it.0, state(it.1))).collect();
            let calls = row.calls.iter();
            linked.states.push(State {
                accepting: row.is_final,
                shifts,
                calls: (calls.map(|it| (MachineId(entries.number(it.1)), state(it.2)))).collect(),
            });
            linked.owners.push(machine);
        }
    }
    Cnf::of_prefixes(&linked)
}
