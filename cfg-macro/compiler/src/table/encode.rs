//! Lays out the cells and turns actions into codes.

use super::actions::{self, Action, Actions, Move};
use super::runs::Runs;
use super::{Layout, Table, comb};
use crate::automaton::{MachineId, StateId};
use crate::network::Linked;
use std::collections::HashMap;

/// A miss, at either width once it is truncated, and under any tag.
const MISS: u16 = u16::MAX;

/// The bits that tell `count` things apart.
fn bits_for(count: usize) -> u32 {
    count.next_power_of_two().ilog2()
}

/// Where each state's cells go.
pub struct Placement {
    /// The code of each state.
    codes: Vec<usize>,
    /// One more than the highest of them.
    states: usize,
    /// What a code is multiplied by to find its row.
    stride: usize,
    cells: usize,
    packed: bool,
}

pub struct Encoder<'a> {
    linked: &'a Linked,
    actions: &'a Actions,
    /// The distinct forks, and the offset of each in their array.
    forks: Vec<&'a [Move]>,
    fork_offsets: HashMap<&'a [Move], usize>,
    fork_codes: usize,
    runs: Runs,
}

impl<'a> Encoder<'a> {
    pub fn new(linked: &'a Linked, actions: &'a Actions) -> Self {
        let (mut forks, mut fork_offsets, mut fork_codes) = (Vec::new(), HashMap::new(), 0);
        for (_, action) in actions.rows.iter().flatten() {
            if let Action::Fork(moves) = action {
                fork_offsets.entry(&moves[..]).or_insert_with(|| {
                    forks.push(&moves[..]);
                    fork_codes += moves.len() + 1;
                    fork_codes - moves.len() - 1
                });
            }
        }
        // Runs take only what is spare: bits beside the class, and codes that fit the same width.
        let codes = linked.states.len() + actions.calls.len() + fork_codes;
        let spare_codes = usize::from(u8::MAX)
            .checked_sub(codes)
            .unwrap_or(usize::MAX);
        let spare_bits = u8::BITS - bits_for(actions.classes.len());
        Self {
            linked,
            actions,
            forks,
            fork_offsets,
            fork_codes,
            runs: Runs::new(actions, spare_codes.min(spare_bits as usize)),
        }
    }

    fn has_forks(&self) -> bool {
        !self.forks.is_empty()
    }

    fn columns(&self) -> usize {
        self.actions.columns + usize::from(self.has_forks())
    }

    /// The values that a class's bits can take. With room for them all after the last row, the
    /// runtime's bounds check is compiled away.
    fn reach(&self) -> usize {
        self.actions.classes.len().next_power_of_two()
    }

    /// Numbers states by the offset of their rows, which saves a multiplication, unless that takes
    /// wider codes.
    pub fn dense(&self) -> Placement {
        let states = &self.linked.states;
        let mut order: Vec<usize> = (0..states.len()).collect();
        order.sort_by_key(|&state| !states[state].accepting);
        let place = |step: usize| {
            let mut codes = vec![0; states.len()];
            for (row, &state) in order.iter().enumerate() {
                codes[state] = row * step;
            }
            Placement {
                codes,
                states: (states.len() - 1) * step + 1,
                stride: self.columns() / step,
                cells: (states.len() - 1) * self.columns() + self.reach().max(self.columns()),
                packed: false,
            }
        };
        let (by_offset, by_row) = (place(self.columns()), place(1));
        let is_free = self.fits(&by_offset) && self.is_wide(&by_offset) == self.is_wide(&by_row);
        if is_free { by_offset } else { by_row }
    }

    pub fn packed(&self) -> Option<Placement> {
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
        Some(Placement {
            states: codes.iter().max()? + 1,
            cells: ends.max()?.max(codes.iter().max()? + self.reach()),
            codes,
            stride: 1,
            packed: true,
        })
    }

    fn codes(&self, placement: &Placement) -> usize {
        placement.states + self.runs.sets.len() + self.actions.calls.len() + self.fork_codes
    }

    pub fn fits(&self, placement: &Placement) -> bool {
        self.codes(placement) <= MISS.into()
    }

    fn is_wide(&self, placement: &Placement) -> bool {
        self.codes(placement) > u8::MAX.into() || self.tag_bit(placement).is_some()
    }

    /// Where the class goes in a packed cell, if there is room for it.
    fn tag_bit(&self, placement: &Placement) -> Option<u32> {
        let bit = bits_for(self.codes(placement) + 1);
        (placement.packed && bit + bits_for(self.columns()) <= u16::BITS).then_some(bit)
    }

    pub fn bytes(&self, placement: &Placement) -> usize {
        let has_labels = placement.packed && self.tag_bit(placement).is_none();
        placement.cells * (1 + usize::from(self.is_wide(placement)) + usize::from(has_labels))
    }

    pub fn encode(&self, placement: &Placement) -> Table {
        let Self {
            linked, actions, ..
        } = self;
        let state_code = |state: StateId| placement.codes[state.0] as u16;
        let first_call = placement.states + self.runs.sets.len();
        let move_code = |step: &Move| match step {
            Move::Shift(target) => state_code(*target),
            Move::Call(call) => (first_call + call.0) as u16,
        };
        let mut cells = vec![MISS; placement.cells];
        let mut labels = vec![0; placement.cells];
        let tag_bit = self.tag_bit(placement);
        let mut put = |state: usize, class: usize, code: u16| {
            let index = placement.codes[state] * placement.stride + class;
            cells[index] = code | tag_bit.map_or(0, |bit| (class as u16) << bit);
            labels[index] = class as u8;
        };
        let first_fork = first_call + actions.calls.len();
        for (state, row) in actions.rows.iter().enumerate() {
            for (class, action) in row {
                let code = match (action, self.runs.of_state[state]) {
                    (Action::Only(Move::Shift(to)), Some(run)) if to.0 == state => {
                        (placement.states + run) as u16
                    }
                    (Action::Only(only), _) => move_code(only),
                    (Action::Fork(moves), _) => (first_fork + self.fork_offsets[&moves[..]]) as u16,
                };
                put(state, class.0, code);
            }
            if self.has_forks() {
                put(state, self.actions.columns, linked.owners[state].0 as u16);
            }
        }

        let flag_bits = u8::BITS - bits_for(actions.classes.len());
        let mut classes = [0; 256];
        for (class, bytes) in actions.classes.iter().enumerate() {
            let runs = self.runs.sets.iter().enumerate();
            let flags: usize = runs
                .map(|(flag, run)| usize::from(run.intersects(*bytes)) << flag)
                .sum();
            for byte in bytes.iter() {
                classes[usize::from(byte)] = (class << flag_bits | flags) as u8;
            }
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
            wide: self.is_wide(placement),
            classes,
            flag_bits,
            runs: self.runs.sets.len(),
            cells,
            layout: match tag_bit {
                Some(bit) => Layout::Tagged(bit),
                None if placement.packed => Layout::Labelled(labels),
                None => Layout::Dense(placement.stride),
            },
            calls: actions.calls.iter().map(call_codes).collect(),
            callers: (0..machines).map(first_caller).collect(),
            forks: (self.forks.iter())
                .flat_map(|moves| moves.iter().map(move_code).chain([MISS]))
                .collect(),
            start: placement.codes[0],
            finals: accepting
                .map(|state| placement.codes[state] + 1)
                .max()
                .unwrap_or(0),
            states: placement.states,
            owner_class: self.actions.columns,
            most_items: if self.has_forks() {
                actions.most_targets().max(1)
            } else {
                0
            },
        }
    }
}
