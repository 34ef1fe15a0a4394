//! A breadth-first search over pairs of readings, for a short input on which one of them needs the
//! registers while the other is still open.

use super::Resolved;
use crate::automaton::StateId;
use crate::automaton::network::Linked;
use crate::format::Instruction;
use crate::grammar::byte_set::ByteSet;
use std::collections::HashSet;

/// Moves and pairs of moves.
const MOST_WORK: usize = 200_000;

/// Readings whose stacks differ only below this many calls count as one, which keeps the search finite.
const CALLS_TOLD_APART: usize = 2;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Reading {
    state: StateId,
    /// The state after each open call.
    stack: Vec<StateId>,
}

impl Reading {
    fn at(&self, state: StateId) -> Self {
        let stack = self.stack.clone();
        Self { state, stack }
    }

    fn outline(&self) -> Self {
        let hidden = self.stack.len().saturating_sub(CALLS_TOLD_APART);
        Self {
            state: self.state,
            stack: self.stack[hidden..].to_vec(),
        }
    }
}

/// A part of an input.
#[derive(Clone, Copy)]
enum Piece {
    Nothing,
    Byte(u8),
    /// The bytes that a count covers.
    Counted,
}

/// Two readings of one input, which may be the same.
struct Visit {
    pair: [Reading; 2],
    /// The visit before, and the input since.
    from: Option<(usize, Piece)>,
}

/// The state that needs the registers, and the input that leads there, quoted for a message.
pub fn find(resolved: &Resolved) -> Option<(StateId, String)> {
    let linked = &resolved.linked;
    let start = Reading {
        state: StateId(0),
        stack: Vec::new(),
    };
    let mut visits = vec![Visit {
        pair: [start.clone(), start],
        from: None,
    }];
    let (mut seen, mut work) = (HashSet::new(), 0);
    for index in 0.. {
        let [a, b] = visits.get(index).filter(|_| work < MOST_WORK)?.pair.clone();
        let is_at_fault = |state: &StateId| {
            resolved.needs.contains_key(state)
                && (a.state != b.state || resolved.clashes.contains(state))
        };
        if let Some(state) = [a.state, b.state].into_iter().find(is_at_fault) {
            return Some((state, spell(&visits, index)));
        }
        let mut visit = |mut pair: [Reading; 2], piece| {
            pair.sort_unstable();
            if seen.insert((pair.each_ref().map(Reading::outline), pair[0] == pair[1])) {
                let from = Some((index, piece));
                visits.push(Visit { pair, from });
            }
        };
        if let Some(&(instruction, next)) = linked.instructions.get(&a.state) {
            let (ways, piece) = match instruction {
                Instruction::Field { .. } => (&next[1..], Piece::Counted),
                _ => (&next[..], Piece::Nothing),
            };
            (ways.iter()).for_each(|&state| visit([a.at(state), b.at(state)], piece));
            continue;
        }
        let [of_a, of_b] = [a, b].map(|reading| shifts(linked, reading, &mut work));
        work += of_a.len() * of_b.len();
        for (bytes, a) in &of_a {
            for (others, b) in of_b.iter().filter(|it| it.0.intersects(*bytes)) {
                visit(
                    [a.clone(), b.clone()],
                    Piece::Byte((*bytes & *others).plainest()),
                );
            }
        }
    }
    None
}

/// The bytes that `reading` can take next, through calls and returns, and where each leaves it.
fn shifts(linked: &Linked, reading: Reading, work: &mut usize) -> Vec<(ByteSet, Reading)> {
    let mut seen = HashSet::from([reading.outline()]);
    let mut pending = vec![reading];
    let mut shifts = Vec::new();
    while let Some(reading) = pending.pop() {
        let state = &linked.states[reading.state.0];
        *work += 1 + state.moves();
        shifts.extend(state.shifts.iter().map(|it| (it.0, reading.at(it.1))));
        let mut next = Vec::new();
        for &(callee, resume) in &state.calls {
            let mut inside = reading.at(linked.entry(callee));
            inside.stack.push(resume);
            next.push(inside);
        }
        if let (true, [below @ .., resume]) = (state.accepting, &reading.stack[..]) {
            next.push(Reading {
                state: *resume,
                stack: below.to_vec(),
            });
        }
        pending.extend(next.into_iter().filter(|it| seen.insert(it.outline())));
    }
    shifts
}

fn spell(visits: &[Visit], mut index: usize) -> String {
    let mut pieces = Vec::new();
    while let Some((before, piece)) = visits[index].from {
        pieces.push(piece);
        index = before;
    }
    let has_field = pieces.iter().any(|piece| matches!(piece, Piece::Counted));
    let text = pieces.iter().rev().map(|piece| match piece {
        Piece::Nothing => String::new(),
        Piece::Byte(byte) => byte.escape_ascii().to_string(),
        Piece::Counted => "…".to_owned(),
    });
    let note = if has_field { " (… is a field)" } else { "" };
    format!("\"{}\"{note}", text.collect::<String>())
}
