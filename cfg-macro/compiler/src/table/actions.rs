//! Decides what each state does on each class of bytes.

use super::lookahead::{Lookahead, Next};
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, StateId, disjoint};
use crate::budget::TooLarge;
use crate::grammar::byte_set::ByteSet;
use std::collections::{BTreeSet, HashMap};

/// A class of bytes. One past the last stands for the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(pub usize);

/// A place in [`Actions::calls`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CallId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    Shift(StateId),
    Call(CallId),
}

/// What a state does on a class, if it has any move.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Only(Move),
    /// There is a choice, if only between one move and finishing.
    Fork(Vec<Move>),
}

impl Action {
    pub fn moves(&self) -> &[Move] {
        match self {
            Self::Only(only) => std::slice::from_ref(only),
            Self::Fork(moves) => moves,
        }
    }
}

pub struct Actions {
    /// The bytes of each class.
    pub classes: Vec<ByteSet>,
    /// How many classes the table has room for: one more if the end of the input is looked up.
    pub columns: usize,
    /// The distinct pairs of a callee and the state after it, sorted.
    pub calls: Vec<(MachineId, StateId)>,
    /// For each state, its actions in the order of their classes.
    pub rows: Vec<Vec<(Class, Action)>>,
}

impl Actions {
    pub fn new(linked: &Linked) -> Result<Self, TooLarge> {
        /// Moves for single classes: many megabytes of table.
        const MOST_MOVES: usize = 2_000_000;
        if linked.states.len() > u16::MAX.into() {
            return Err(TooLarge);
        }
        let mut room = MOST_MOVES;
        let lookahead = Lookahead::new(linked);
        let shifts = linked.states.iter().flat_map(|state| &state.shifts);
        let labels: BTreeSet<ByteSet> = shifts.map(|shift| shift.0).collect();
        let labels: Vec<_> = labels
            .into_iter()
            .chain([ByteSet::ALL])
            .map(|it| (it, ()))
            .collect();
        let mut classes: Vec<ByteSet> = disjoint(&labels).into_iter().map(|part| part.0).collect();
        classes.sort_by_key(|class| class.first());
        let calls = linked
            .states
            .iter()
            .flat_map(|state| state.calls.iter().copied());
        let calls: Vec<_> = calls.collect::<BTreeSet<_>>().into_iter().collect();

        let mut known: HashMap<ByteSet, Vec<Class>> = HashMap::new();
        let mut moves: Vec<(Class, Move)> = Vec::new();
        let mut rows = Vec::new();
        for (state, &owner) in linked.states.iter().zip(&linked.owners) {
            let mut allow = |next: Next, step: Move| {
                let inside = known.entry(next.bytes).or_insert_with(|| {
                    let all = (0..classes.len()).map(Class);
                    all.filter(|class| classes[class.0].intersects(next.bytes))
                        .collect()
                });
                moves.extend(inside.iter().map(|&class| (class, step)));
                moves.extend(next.end.then_some((Class(classes.len()), step)));
            };
            for &(bytes, target) in &state.shifts {
                allow(Next::bytes(bytes), Move::Shift(target));
            }
            for call in &state.calls {
                let id = CallId(calls.partition_point(|known| known < call));
                allow(lookahead.of_call(call.0, call.1), Move::Call(id));
            }
            room = room.checked_sub(moves.len()).ok_or(TooLarge)?;
            moves.sort_by_key(|entry| entry.0.0);
            let follow = lookahead.follow(owner);
            let may_finish = |class: Class| match classes.get(class.0) {
                Some(bytes) => state.accepting && bytes.intersects(follow.bytes),
                None => state.accepting && follow.end,
            };
            let row = moves
                .chunk_by(|a, b| a.0.0 == b.0.0)
                .map(|group| match *group {
                    [(class, only)] if !may_finish(class) => (class, Action::Only(only)),
                    _ => (
                        group[0].0,
                        Action::Fork(group.iter().map(|it| it.1).collect()),
                    ),
                });
            rows.push(row.collect());
            moves.clear();
        }
        Ok(Self {
            columns: classes.len(),
            classes,
            calls,
            rows,
        })
    }

    pub fn get(&self, state: StateId, class: Class) -> Option<&Action> {
        let row = &self.rows[state.0];
        let place = row.binary_search_by_key(&class.0, |entry| entry.0.0).ok()?;
        Some(&row[place].1)
    }

    pub fn has_forks(&self) -> bool {
        let mut actions = self.rows.iter().flatten();
        actions.any(|entry| matches!(entry.1, Action::Fork(_)))
    }

    /// Makes a fork of each call whose callee does not go on with a shift. A lone item then takes at
    /// most one column for each byte, as the chart does.
    pub fn limit_to_one_call_per_byte(&mut self, linked: &Linked) {
        for state in 0..self.rows.len() {
            for place in 0..self.rows[state].len() {
                if let (class, Action::Only(call @ Move::Call(id))) = self.rows[state][place] {
                    let next = self.get(linked.entry(self.calls[id.0].0), class);
                    if !matches!(next, Some(Action::Only(Move::Shift(_)))) {
                        self.rows[state][place].1 = Action::Fork(vec![call]);
                    }
                }
            }
        }
    }

    /// The most distinct states that shifts on one class lead to.
    pub fn most_targets(&self) -> usize {
        let mut targets = vec![Vec::new(); self.classes.len() + 1];
        for (class, action) in self.rows.iter().flatten() {
            for step in action.moves() {
                if let Move::Shift(target) = step {
                    targets[class.0].push(target.0);
                }
            }
        }
        let distinct = targets.into_iter().map(|mut targets| {
            targets.sort_unstable();
            targets.dedup();
            targets.len()
        });
        distinct.max().unwrap_or(0)
    }
}
