//! Reads a compiled table back, through the runtime's own lookups.

use super::heap::view;
use cfg_compiler::cnf::{self, DecodedState};
use cfg_compiler::format::Instruction;
use cfg_compiler::grammar::Grammar;
use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::table::Table;
use std::collections::BTreeMap;

/// The rules of `table` in strict Chomsky Normal Form.
pub fn normal_form(table: &Table) -> Grammar {
    cnf::decode(table.start, |state| row(table, state)).to_grammar()
}

/// The row of each state that can be reached, by its code.
pub fn rows(table: &Table) -> BTreeMap<usize, DecodedState> {
    let mut rows = BTreeMap::new();
    let mut pending = vec![table.start];
    while let Some(state) = pending.pop() {
        rows.entry(state).or_insert_with(|| {
            let row = row(table, state);
            pending.extend(row.shifts.iter().map(|shift| shift.1));
            pending.extend(row.calls.iter().flat_map(|call| [call.1, call.2]));
            pending.extend(row.instruction.iter().flat_map(|it| it.1));
            row
        });
    }
    rows
}

fn row(table: &Table, state: usize) -> DecodedState {
    let table = view(table);
    let mut moves: BTreeMap<_, ByteSet> = BTreeMap::new();
    for byte in 0..=u8::MAX {
        for step in table.moves_on(state, byte) {
            *moves.entry(step).or_default() |= ByteSet::single(byte);
        }
    }
    let instruction = table.instruction_words(state).map(Instruction::from_words);
    let mut row = DecodedState {
        is_final: state < table.finals,
        instruction: instruction.map(|(instruction, next)| (instruction, next.map(usize::from))),
        ..DecodedState::default()
    };
    for ((entry, next), bytes) in moves {
        match entry {
            None => row.shifts.push((bytes, next)),
            Some(entry) => row.calls.push((bytes, entry, next)),
        }
    }
    row
}
