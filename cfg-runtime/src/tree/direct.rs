//! The tree of an input that never offers a choice: one item, and nodes written as they start.

use super::arena::Arena;
use super::{NodeFormat, Stop, TreeSource};
use crate::bits::Word;
use crate::table::{CallId, Class, Machine, State};

/// Leaves the nodes on the low stack. The high one holds the calls that are open.
pub fn follow<S: TreeSource>(
    source: &S,
    input: &[u8],
    arena: &mut Arena<'_>,
    position: &mut usize,
) -> Result<(), Stop> {
    let tree = source.tree_table();
    let table = tree.table;
    let mut state = State(table.start);
    // Until a node ends, the place for its end holds its parent.
    let mut open = arena.push_low([0; 3])?;
    loop {
        let cell = match table.shift_along(&mut state, input, position) {
            Some((_, cell)) => cell,
            None => table.cell(state, Class(tree.end_class)),
        };
        if let Some(id) = table.only_call(cell) {
            let call = table.call(id);
            arena.push_high([id.0 as Word])?;
            if tree.rule(call.callee).is_some() {
                open = arena.push_low([*position as Word, open as Word, 0])?;
            }
            state = call.entry;
            continue;
        }
        if !table.is_miss(cell) {
            return Err(Stop::Choice);
        }
        if !table.is_final(state) {
            return Err(Stop::Rejected);
        }
        let call = arena.pop_high().map(|id| table.call(CallId(id as usize)));
        if let Some(rule) = tree.rule(call.map_or(Machine::ROOT, |call| call.callee)) {
            let [start, parent, _] = arena.read(open);
            let tag = NodeFormat::new(tree.shown).tag(rule, arena.low - open)?;
            arena.write(open, [start, *position as Word, tag]);
            open = parent as usize;
        }
        match call {
            Some(call) => state = call.resume,
            None if *position == input.len() => return Ok(()),
            None => return Err(Stop::Rejected),
        }
    }
}
