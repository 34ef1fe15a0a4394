//! Lays out the rows and turns their entries into codes.

use super::inherit::inherit;
use super::rows::{Entry, Row, Rows, bits_for};
use super::{Table, comb};

/// A miss, at either width once it is truncated, and under any tag.
const MISS: u16 = u16::MAX;

/// The layouts of the format, with their stride, tag bit or parent class.
#[derive(Clone, Copy)]
enum Layout {
    Dense(usize),
    Tagged(u32),
    Labelled(Option<usize>),
}

/// Each layout gives `None` if its codes do not fit.
pub struct Encoder<'a> {
    pub rows: &'a Rows,
}

/// A table, and the code of each state.
pub type Encoded = (Table, Vec<usize>);

impl Encoder<'_> {
    /// Numbers states by the offset of their rows, which saves a multiplication, unless that takes
    /// wider codes.
    pub fn dense(&self) -> Option<Encoded> {
        let (accepting, columns) = (&self.rows.accepting, self.rows.columns);
        let width = |highest: usize| bits_for(self.codes_up_to(highest) + 1).div_ceil(u8::BITS);
        let last = accepting.len() - 1;
        let (step, stride) = match width(last * columns) == width(last) {
            true => (columns, 1),
            false => (1, columns),
        };
        let mut order: Vec<usize> = (0..accepting.len()).collect();
        order.sort_by_key(|&state| (!accepting[state], !self.rows.is_dead_end(state)));
        let mut codes = vec![0; accepting.len()];
        for (row, state) in order.into_iter().enumerate() {
            codes[state] = row * step;
        }
        self.encode(&self.rows.rows, &codes, Layout::Dense(stride))
    }

    pub fn packed(&self) -> Option<Encoded> {
        let codes = self.pack(&self.rows.rows, self.rows.columns)?;
        let bit = bits_for(self.codes_up_to(*codes.iter().max()?) + 1);
        let layout = match bit + bits_for(self.rows.columns) <= u16::BITS {
            true => Layout::Tagged(bit),
            false => Layout::Labelled(None),
        };
        self.encode(&self.rows.rows, &codes, layout)
    }

    pub fn inherited(&self) -> Option<Encoded> {
        let rows = inherit(&self.rows.rows, self.rows.columns);
        let codes = self.pack(&rows, self.rows.columns + 1)?;
        let layout = Layout::Labelled(Some(self.rows.columns));
        self.encode(&rows, &codes, layout)
    }

    fn pack(&self, rows: &[Row], columns: usize) -> Option<Vec<usize>> {
        u8::try_from(columns - 1).ok()?;
        let shape = |row: &Row| row.iter().map(|cell| cell.0.0).collect();
        let shapes: Vec<Vec<usize>> = rows.iter().map(shape).collect();
        comb::pack(&shapes, &self.rows.accepting, MISS.into())
    }

    /// How many codes there are, bar misses, if this is the `highest` of a state.
    fn codes_up_to(&self, highest: usize) -> usize {
        highest + 1 + self.rows.other_codes()
    }

    /// The table in which each state has its place in `codes`.
    fn encode(&self, rows: &[Row], codes: &[usize], layout: Layout) -> Option<Encoded> {
        let highest = *codes.iter().max()?;
        let code_count = u16::try_from(self.codes_up_to(highest)).ok()?;
        let first_call = highest + 1 + self.rows.runs.len();
        let first_fork = first_call + self.rows.calls.len();
        let first_escape = first_fork + self.rows.forks.len();
        let code = |entry: Entry| match entry {
            Entry::State(state) => codes[state.0] as u16,
            Entry::Run(run) => (highest + 1 + run) as u16,
            Entry::Escape(escape) => (first_escape + escape) as u16,
            Entry::Call(call) => (first_call + call.0) as u16,
            Entry::Fork(offset) => (first_fork + offset) as u16,
            Entry::Machine(machine) => machine.0 as u16,
            Entry::Miss => MISS,
        };

        let stride = match layout {
            Layout::Dense(stride) => stride,
            _ => 1,
        };
        // With room for any class's bits after the last row, the bounds check is compiled away.
        let mut cells = vec![MISS; highest * stride + self.rows.classes.len().next_power_of_two()];
        // Under a class's label, an empty cell would hide an inherited move. Under the parent's, it
        // names no row.
        let parent_class = self.rows.columns as u8;
        let mut labels = vec![parent_class; cells.len()];
        for (row, &offset) in rows.iter().zip(codes) {
            for &(class, entry) in row {
                let index = offset * stride + class.0;
                if index >= cells.len() {
                    cells.resize(index + 1, MISS);
                    labels.resize(index + 1, parent_class);
                }
                labels[index] = class.0 as u8;
                cells[index] = match layout {
                    Layout::Tagged(bit) => code(entry) | (class.0 as u16) << bit,
                    _ => code(entry),
                };
            }
        }
        let (labels, tag_bit, parent_class) = match layout {
            Layout::Dense(_) => (Vec::new(), None, None),
            Layout::Tagged(bit) => (Vec::new(), Some(bit), None),
            Layout::Labelled(parent_class) => (labels, None, parent_class),
        };
        let is_dead_end = |&state: &usize| self.rows.is_dead_end(state);
        let dead_ends = (0..codes.len()).filter(is_dead_end).map(|it| codes[it]);

        let finals = (self.rows.accepting.iter().zip(codes)).filter(|it| *it.0);
        let table = Table {
            wide: code_count > u8::MAX.into() || matches!(layout, Layout::Tagged(_)),
            classes: self.classes(),
            flag_bits: self.rows.flag_bits(),
            runs: self.rows.runs.len(),
            escapes: self.rows.escapes,
            cells,
            labels,
            stride,
            tag_bit,
            parent_class,
            class_count: self.rows.classes.len(),
            has_openings: self.rows.has_openings,
            has_only_dead_ends: dead_ends.clone().count() == finals.clone().count(),
            dead_ends: dead_ends.map(|it| 1u32.unbounded_shl(it as u32)).sum(),
            instructions: (self.rows.instructions.iter())
                .map(|(instruction, next)| instruction.to_words(next.map(|it| codes[it.0] as u16)))
                .collect(),
            register_bytes: self.rows.register_bytes(),
            calls: self.rows.calls.iter().map(|call| call.map(code)).collect(),
            callers: self.rows.callers.clone(),
            forks: self.rows.forks.iter().copied().map(code).collect(),
            start: codes[0],
            finals: finals.map(|(_, code)| code + 1).max().unwrap_or(0),
            states: highest + 1,
            owner_class: self.rows.owner_class,
            most_items: self.rows.most_items,
            depth: None,
        };
        Some((table, codes.to_vec()))
    }

    fn classes(&self) -> Vec<u8> {
        if self.rows.is_by_byte {
            return Vec::new();
        }
        let mut classes = vec![0; 256];
        for (class, bytes) in self.rows.classes.iter().enumerate() {
            let mut flagged = class << self.rows.flag_bits();
            for (flag, run) in self.rows.runs.iter().enumerate() {
                flagged |= usize::from(run.intersects(*bytes)) << flag;
            }
            (bytes.iter()).for_each(|byte| classes[usize::from(byte)] = flagged as u8);
        }
        classes
    }
}
