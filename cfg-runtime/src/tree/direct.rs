//! Follows a lone item, writing nodes as they start, and hands each doubt to the forest.

use super::forest::{Arena, Forest, Fork, Full, Output, Progress};
use super::{NodeFormat, Stop, TreeSource};
use crate::bits::Word;
use crate::table::{CallId, Class, Machine, State};

/// Leaves the nodes on the low stack, and tells whether there was another tree. The high stack holds
/// the calls that are open.
pub fn follow<S: TreeSource>(
    source: &S,
    input: &[u8],
    arena: &mut Arena<'_>,
    position: &mut usize,
) -> Result<bool, Stop> {
    let tree = source.tree_table();
    let table = tree.table;
    let mut state = State(table.start);
    // Until a node ends, the place for its end holds its parent.
    let mut open = arena.push_low([0; 3])?;
    let mut is_ambiguous = false;
    // How things stood before the first of the open calls that have taken no byte.
    let (mut called_at, mut before_calls) = (0, (state, open, arena.low, arena.high));
    loop {
        let cell = match table.shift_along(&mut state, input, position) {
            Some((_, cell)) => cell,
            None => table.cell(state, Class(tree.end_class)),
        };
        if table.has_forks()
            && *position > 0
            && (called_at < *position || arena.high >= before_calls.3)
        {
            (called_at, before_calls) = (*position, (state, open, arena.low, arena.high));
        }
        if let Some(id) = table.only_call(cell) {
            let call = table.call(id);
            arena.push_high([id.0 as Word])?;
            if tree.rule(call.callee).is_some() {
                open = arena.push_low([*position as Word, open as Word, 0])?;
            }
            state = call.entry;
            continue;
        }
        if table.has_forks() && !table.is_miss(cell) {
            (state, open, arena.low, arena.high) = before_calls;
            match settle(source, input, arena, position, state, &mut open)? {
                Progress::Settled {
                    state: next,
                    is_ambiguous: found,
                    ..
                } => (state, is_ambiguous) = (next, is_ambiguous | found),
                Progress::Accepted {
                    is_ambiguous: found,
                } => return Ok(is_ambiguous | found),
                _ => return Err(Stop::Rejected),
            }
            *position += 1;
            continue;
        }
        if !table.is_final(state) {
            return Err(Stop::Rejected);
        }
        let id = arena.words.get(arena.high);
        let call = id.map(|&id| table.call(CallId(id as usize)));
        arena.high += usize::from(call.is_some());
        if let Some(rule) = tree.rule(call.map_or(Machine::ROOT, |call| call.callee)) {
            close(tree.shown, arena, &mut open, rule, *position as Word)?;
        }
        match call {
            Some(call) => state = call.resume,
            None if *position == input.len() => return Ok(is_ambiguous),
            None => return Err(Stop::Rejected),
        }
    }
}

#[inline(always)]
fn close(
    shown: usize,
    arena: &mut Arena<'_>,
    open: &mut usize,
    rule: usize,
    end: Word,
) -> Result<(), Full> {
    let [start, parent, _] = arena.read(*open);
    let tag = NodeFormat::new(shown).tag(rule, arena.low - *open)?;
    arena.write(*open, [start, end, tag]);
    *open = parent as usize;
    Ok(())
}

/// Runs the forest between the stacks for as long as a doubt lasts, and adds its nodes and calls.
#[inline(never)]
fn settle<S: TreeSource>(
    source: &S,
    input: &[u8],
    arena: &mut Arena<'_>,
    position: &mut usize,
    state: State,
    open: &mut usize,
) -> Result<Progress, Full> {
    let tree = source.tree_table();
    let (low, high) = (arena.low, arena.high);
    let (below, calls) = arena.words.split_at_mut_checked(high).ok_or(Full)?;
    let memory = below.get_mut(low..).ok_or(Full)?;
    let fork = Fork {
        calls: calls.iter().rev().map(|&id| CallId(id as usize)),
        empty: usize::from(*position == 0),
        state,
    };
    let mut forest = Forest::EMPTY;
    let class = tree.class_at(input, *position);
    let mut progress = forest.begin(source, memory, fork, class, *position as Word)?;
    while let Progress::Doubtful = progress {
        *position += 1;
        let class = tree.class_at(input, *position);
        progress = forest.step(source, memory, class, *position as Word)?;
    }
    if let Progress::Settled { kept, .. } = progress {
        arena.high = arena.len() - kept;
    }
    while let Some(output) = forest.next(arena.words.get(low..high).ok_or(Full)?) {
        let mut make_room = |arena: &mut Arena<'_>, nodes: usize, calls: usize| {
            let memory = arena.words.get_mut(low..high).ok_or(Full)?;
            forest.make_room(
                memory,
                arena.low + nodes - low,
                (high + calls).saturating_sub(arena.high),
            )
        };
        match output {
            Output::Open(_, start) => {
                make_room(arena, 3, 0)?;
                *open = arena.push_low([start, *open as Word, 0])?;
            }
            Output::Close(rule, end) => close(tree.shown, arena, open, rule, end)?,
            Output::Call(id) => {
                make_room(arena, 0, 1)?;
                arena.push_high([id.0 as Word])?;
            }
        }
    }
    let outside = arena.len() - (high - low);
    arena.most_used = arena.most_used.max(outside + forest.words_needed());
    Ok(progress)
}
