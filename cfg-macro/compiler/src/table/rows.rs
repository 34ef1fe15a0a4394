//! What each cell holds, before states are given their codes.

use super::actions::{Action, Actions, CallId, Class, Move};
use super::runs;
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, StateId};
use crate::format::{Instruction, NUMBER_BYTES};
use crate::grammar::byte_set::ByteSet;
use std::collections::HashMap;

const MOST_CELLS_WITHOUT_RUNS: usize = 3000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Entry {
    State(StateId),
    Run(usize),
    Escape(usize),
    Call(CallId),
    /// An offset in [`Rows::forks`].
    Fork(usize),
    Machine(MachineId),
    Miss,
}

impl From<Move> for Entry {
    fn from(step: Move) -> Self {
        match step {
            Move::Shift(target) => Self::State(target),
            Move::Call(call) => Self::Call(call),
        }
    }
}

/// A state's cells, in the order of their classes. Those left out are misses.
pub type Row = Vec<(Class, Entry)>;

/// A table whose entries are not yet codes. State 0 is the start.
#[derive(Clone, Default)]
pub struct Rows {
    pub rows: Vec<Row>,
    /// For each state, whether its machine may finish there.
    pub accepting: Vec<bool>,
    /// The bytes of each class, up to the last that has any.
    pub classes: Vec<ByteSet>,
    /// The classes, and after them a column for the state's machine if there are forks.
    pub columns: usize,
    /// Whether each byte is its own class, so that the table needs no list of them.
    pub is_by_byte: bool,
    /// The bytes of each run.
    pub runs: Vec<ByteSet>,
    pub escapes: usize,
    /// For each escape, if the table is a recognizer's, its instruction and the states that may follow.
    pub instructions: Vec<(Instruction, [StateId; 2])>,
    /// The callee, entry and resume state of each call.
    pub calls: Vec<[Entry; 3]>,
    /// The moves of each distinct fork, and a miss after them.
    pub forks: Vec<Entry>,
    /// The remaining fields are those of the table.
    pub has_openings: bool,
    pub callers: Vec<u16>,
    pub owner_class: usize,
    pub most_items: usize,
}

impl Rows {
    pub fn new(linked: &Linked, actions: &Actions) -> Self {
        let (mut forks, mut offsets) = (Vec::new(), HashMap::new());
        let mut entry = |action| match action {
            &Action::Only(only) => Entry::from(only),
            Action::Fork(moves) => Entry::Fork(*offsets.entry(moves).or_insert_with(|| {
                let offset = forks.len();
                forks.extend(moves.iter().copied().map(Entry::from));
                forks.push(Entry::Miss);
                offset
            })),
        };
        let mut rows: Vec<Row> = (actions.rows.iter())
            .map(|row| row.iter().map(|it| (it.0, entry(&it.1))).collect())
            .collect();
        for (escape, state) in linked.instructions.keys().enumerate() {
            rows[state.0].push((Class(0), Entry::Escape(escape)));
        }
        let has_forks = !forks.is_empty();
        if has_forks {
            for (row, &owner) in rows.iter_mut().zip(&linked.owners) {
                row.push((Class(actions.columns), Entry::Machine(owner)));
            }
        }
        let call = |&(callee, resume): &(MachineId, StateId)| {
            let entry = Entry::State(linked.entry(callee));
            [Entry::Machine(callee), entry, Entry::State(resume)]
        };
        let first_caller =
            |machine| actions.calls.partition_point(|call| call.0.0 < machine) as u16;
        let callers = (0..=linked.entries.len()).filter(|_| has_forks);
        let rows = Self {
            rows,
            accepting: linked.states.iter().map(|it| it.accepting).collect(),
            classes: actions.classes.clone(),
            columns: actions.columns + usize::from(has_forks),
            escapes: linked.instructions.len(),
            instructions: linked.instructions.values().copied().collect(),
            calls: actions.calls.iter().map(call).collect(),
            forks,
            callers: callers.map(first_caller).collect(),
            owner_class: actions.columns,
            most_items: match has_forks {
                true => actions.most_targets().max(1),
                false => 0,
            },
            ..Self::default()
        };
        // Between brackets, runs are mostly too short to repay leaving the unrolled loop. But in a large
        // table they make rows alike, which can then be inherited.
        let cells: usize = rows.rows.iter().map(Vec::len).sum();
        match rows.calls.is_empty() || cells > MOST_CELLS_WITHOUT_RUNS {
            true => rows.with_runs(),
            false => rows,
        }
    }

    /// Without a chart nothing needs a call's callee. If each callee opens with a shift to one state, as
    /// with a bracket, that state takes its place and saves a lookup.
    pub fn with_openings(mut self) -> Self {
        let opening = |call: &[Entry; 3]| {
            let Entry::State(entry) = call[1] else {
                return None;
            };
            let mut entries = self.rows[entry.0].iter().map(|cell| cell.1);
            let first = entries.next().filter(|it| matches!(it, Entry::State(_)))?;
            entries.all(|it| it == first).then_some(first)
        };
        let openings: Option<Vec<Entry>> = self.calls.iter().map(opening).collect();
        if let Some(openings) = openings.filter(|_| self.forks.is_empty()) {
            self.has_openings = true;
            (self.calls.iter_mut().zip(openings)).for_each(|(call, opening)| call[0] = opening);
        }
        self
    }

    /// The same with a column for each byte, and no runs.
    pub fn by_byte(mut self) -> Self {
        let count = self.classes.len();
        for (state, row) in self.rows.iter_mut().enumerate() {
            let mut cells = Row::new();
            for &(class, entry) in &*row {
                match (entry, self.classes.get(class.0)) {
                    (Entry::Escape(_), _) => cells.push((class, entry)),
                    (_, None) => cells.push((Class(class.0 - count + 256), entry)),
                    (_, Some(bytes)) => {
                        let is_run = matches!(entry, Entry::Run(_));
                        let entry = if is_run {
                            Entry::State(StateId(state))
                        } else {
                            entry
                        };
                        cells.extend(bytes.iter().map(|byte| (Class(byte.into()), entry)));
                    }
                }
            }
            *row = cells;
        }
        Self {
            classes: (0..=u8::MAX).map(ByteSet::single).collect(),
            is_by_byte: true,
            columns: self.columns - count + 256,
            owner_class: self.owner_class - count + 256,
            runs: Vec::new(),
            ..self
        }
    }

    /// Runs take only what is spare: bits beside the class, and codes that fit the same width.
    pub fn with_runs(mut self) -> Self {
        let spare_codes = usize::from(u8::MAX).checked_sub(self.rows.len() + self.other_codes());
        let most = spare_codes.unwrap_or(usize::MAX);
        let most = most.min(self.flag_bits() as usize);
        self.runs = runs::mark(&mut self.rows, &self.classes, most);
        self
    }

    /// Even a table without instructions has one, for the byte that it rejects.
    pub fn register_bytes(&self) -> usize {
        let needed = |(instruction, _): &(Instruction, _)| match *instruction {
            Instruction::Digit { to, .. } => size_of::<u32>() + NUMBER_BYTES * usize::from(to + 1),
            Instruction::Field { .. } => size_of::<u32>(),
            Instruction::Load(count) => count.ilog2() as usize / 8 + 1,
            Instruction::Decrement { .. } => 1,
        };
        self.instructions.iter().map(needed).max().unwrap_or(1)
    }

    /// Whether `state` is final and has no move.
    pub fn is_dead_end(&self, state: usize) -> bool {
        let is_owner = |cell: &(Class, Entry)| matches!(cell.1, Entry::Machine(_));
        self.accepting[state] && self.rows[state].iter().all(is_owner)
    }

    /// The bits that a class leaves free in a byte.
    pub fn flag_bits(&self) -> u32 {
        u8::BITS - bits_for(self.classes.len())
    }

    /// How many codes are neither states nor misses.
    pub fn other_codes(&self) -> usize {
        self.runs.len() + self.escapes + self.calls.len() + self.forks.len()
    }
}

/// The bits that tell `count` things apart.
pub fn bits_for(count: usize) -> u32 {
    count.next_power_of_two().ilog2()
}
