//! Encodes machines in the format that `table.rs` in the runtime defines.

pub(crate) mod actions;
mod comb;
mod lookahead;

use crate::automaton::{MachineId, StateId};
use crate::budget::{Budget, TooLarge};
use crate::network::Linked;
use actions::{Action, Actions, Move};
use std::collections::HashMap;

/// The code for "no move", at either width once it is truncated.
const MISS: u16 = u16::MAX;

/// The runtime's `Table`, with arrays of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Table {
    /// Whether codes take two bytes. If not, each is truncated to one.
    pub wide: bool,
    pub classes: [u8; 256],
    pub cells: Vec<u16>,
    pub labels: Vec<u8>,
    pub calls: Vec<[u16; 3]>,
    pub callers: Vec<u16>,
    pub forks: Vec<u16>,
    pub start: usize,
    pub finals: usize,
    pub states: usize,
    pub owner_class: usize,
    pub most_items: usize,
}

impl Table {
    /// Encodes `actions`. A dense table is faster, so it is packed only if it has more bytes than
    /// `budget` has states, and packing saves a quarter.
    pub(crate) fn new(
        linked: &Linked,
        actions: &Actions,
        budget: Budget,
    ) -> Result<Self, TooLarge> {
        let encoder = Encoder::new(linked, actions);
        let dense = encoder.dense_layout();
        let dense_bytes = encoder.bytes(&dense);
        let packed = (dense_bytes > budget.0)
            .then(|| encoder.packed_layout())
            .flatten();
        let packed = packed.filter(|packed| encoder.fits(packed));
        match packed.filter(|packed| encoder.bytes(packed) < dense_bytes / 4 * 3) {
            Some(packed) => Ok(encoder.encode(&packed)),
            None if encoder.fits(&dense) => Ok(encoder.encode(&dense)),
            None => Err(TooLarge),
        }
    }

    /// The size of the arrays.
    pub fn bytes(&self) -> usize {
        let codes = self.cells.len() + 3 * self.calls.len() + self.callers.len() + self.forks.len();
        self.classes.len() + self.labels.len() + codes * if self.wide { 2 } else { 1 }
    }
}

/// Where each state's cells go.
struct Layout {
    /// The code of each state.
    codes: Vec<usize>,
    /// One more than the highest of them.
    states: usize,
    cells: usize,
    packed: bool,
}

struct Encoder<'a> {
    linked: &'a Linked,
    actions: &'a Actions,
    /// The distinct forks, and the offset of each in their array.
    forks: Vec<&'a [Move]>,
    fork_offsets: HashMap<&'a [Move], usize>,
    fork_codes: usize,
}

impl<'a> Encoder<'a> {
    fn new(linked: &'a Linked, actions: &'a Actions) -> Self {
        let mut encoder = Self {
            linked,
            actions,
            forks: Vec::new(),
            fork_offsets: HashMap::new(),
            fork_codes: 0,
        };
        for (_, action) in actions.rows.iter().flatten() {
            if let Action::Fork(moves) = action {
                encoder.fork_offsets.entry(moves).or_insert_with(|| {
                    encoder.forks.push(moves);
                    encoder.fork_codes += moves.len() + 1;
                    encoder.fork_codes - moves.len() - 1
                });
            }
        }
        encoder
    }

    fn has_forks(&self) -> bool {
        !self.forks.is_empty()
    }

    fn columns(&self) -> usize {
        self.actions.columns + usize::from(self.has_forks())
    }

    fn dense_layout(&self) -> Layout {
        let states = &self.linked.states;
        let mut order: Vec<usize> = (0..states.len()).collect();
        order.sort_by_key(|&state| !states[state].accepting);
        let mut codes = vec![0; states.len()];
        for (code, state) in order.into_iter().enumerate() {
            codes[state] = code;
        }
        Layout {
            codes,
            states: states.len(),
            cells: states.len() * self.columns(),
            packed: false,
        }
    }

    fn packed_layout(&self) -> Option<Layout> {
        u8::try_from(self.columns() - 1).ok()?;
        let owner = self.has_forks().then_some(self.actions.columns);
        let columns = |row: &Vec<(actions::Class, Action)>| {
            row.iter().map(|entry| entry.0.0).chain(owner).collect()
        };
        let rows: Vec<Vec<usize>> = self.actions.rows.iter().map(columns).collect();
        let accepting: Vec<bool> = self.linked.states.iter().map(|it| it.accepting).collect();
        let codes = comb::pack(&rows, &accepting, MISS.into())?;
        let ends = rows
            .iter()
            .zip(&codes)
            .filter_map(|(row, code)| Some(code + row.last()? + 1));
        Some(Layout {
            states: codes.iter().max()? + 1,
            cells: ends.max()?,
            codes,
            packed: true,
        })
    }

    fn codes(&self, layout: &Layout) -> usize {
        layout.states + self.actions.calls.len() + self.fork_codes
    }

    fn fits(&self, layout: &Layout) -> bool {
        self.codes(layout) <= MISS.into()
    }

    fn is_wide(&self, layout: &Layout) -> bool {
        self.codes(layout) > u8::MAX.into()
    }

    fn bytes(&self, layout: &Layout) -> usize {
        layout.cells * (1 + usize::from(self.is_wide(layout)) + usize::from(layout.packed))
    }

    fn encode(&self, layout: &Layout) -> Table {
        let Self {
            linked, actions, ..
        } = self;
        let state_code = |state: StateId| layout.codes[state.0] as u16;
        let move_code = |step: &Move| match step {
            Move::Shift(target) => state_code(*target),
            Move::Call(call) => (layout.states + call.0) as u16,
        };
        let mut cells = vec![MISS; layout.cells];
        let mut labels = vec![0; if layout.packed { layout.cells } else { 0 }];
        let mut put = |state: usize, class: usize, code: u16| {
            if layout.packed {
                cells[layout.codes[state] + class] = code;
                labels[layout.codes[state] + class] = class as u8;
            } else {
                cells[class * layout.states + layout.codes[state]] = code;
            }
        };
        let first_fork = layout.states + actions.calls.len();
        for (state, row) in actions.rows.iter().enumerate() {
            for (class, action) in row {
                let code = match action {
                    Action::Only(only) => move_code(only),
                    Action::Fork(moves) => (first_fork + self.fork_offsets[&moves[..]]) as u16,
                };
                put(state, class.0, code);
            }
            if self.has_forks() {
                put(state, self.actions.columns, linked.owners[state].0 as u16);
            }
        }

        let mut classes = [0; 256];
        for (class, bytes) in actions.classes.iter().enumerate() {
            bytes
                .iter()
                .for_each(|byte| classes[usize::from(byte)] = class as u8);
        }
        let call_codes = |&(callee, resume): &(MachineId, StateId)| {
            [
                callee.0 as u16,
                state_code(linked.entry(callee)),
                state_code(resume),
            ]
        };
        let first_caller =
            |machine| actions.calls.partition_point(|call| call.0.0 < machine) as u16;
        let machines = if self.has_forks() {
            linked.entries.len() + 1
        } else {
            0
        };
        let accepting = (0..linked.states.len()).filter(|&state| linked.states[state].accepting);
        Table {
            wide: self.is_wide(layout),
            classes,
            cells,
            labels,
            calls: actions.calls.iter().map(call_codes).collect(),
            callers: (0..machines).map(first_caller).collect(),
            forks: (self.forks.iter())
                .flat_map(|moves| moves.iter().map(move_code).chain([MISS]))
                .collect(),
            start: layout.codes[0],
            finals: accepting
                .map(|state| layout.codes[state] + 1)
                .max()
                .unwrap_or(0),
            states: layout.states,
            owner_class: self.actions.columns,
            most_items: if self.has_forks() {
                actions.most_targets().max(1)
            } else {
                0
            },
        }
    }
}
