//! The sizes of the kernel's lists, for the macro and for `cfg-tool`.

use crate::syntax::declaration::DEFAULT_CAPACITY;
use crate::table::Table;

pub use crate::syntax::declaration::MOST_RAM;

const WORD_BYTES: usize = size_of::<u32>();
const WORD_BITS: usize = u32::BITS as usize;

/// `#[ram]` is shared out as on the widest target, so that every target gives the same answers.
const WIDEST_USIZE: usize = size_of::<u64>();

/// The frames that a lone item may have above a pool. Deeper ones become columns.
const POOL_FRAMES: usize = 16;
/// The words in which a pool records its shape.
const POOL_HEADER: usize = 3;

/// What bounds a recognizer's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// `#[capacity(N)]`: room for the worst input of this many bytes.
    Capacity(usize),
    /// `#[ram(N)]`: this many bytes, scratch included.
    Ram(usize),
}

impl From<usize> for Limit {
    fn from(capacity: usize) -> Self {
        Self::Capacity(capacity)
    }
}

/// How many elements each of the kernel's lists holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Memory {
    /// The most frames and columns together. With a pool, the most frames.
    pub capacity: usize,
    /// Codes for the calls that a lone item is inside.
    pub frames: usize,
    /// Words for the items of a chart that is sized by capacity.
    pub items: usize,
    /// Words for its columns.
    pub columns: usize,
    /// Words for a chart that is sized in bytes.
    pub pool: usize,
    /// Words of stack during a call.
    pub scratch: usize,
    code_bytes: usize,
    register_bytes: usize,
}

impl Memory {
    /// The most that `limit` allows for `table`, or the least that works if that is more.
    pub fn new(table: &Table, limit: Limit) -> Self {
        let bytes = match limit {
            Limit::Capacity(capacity) => return Self::at_capacity(table, capacity),
            Limit::Ram(bytes) => bytes.min(MOST_RAM),
        };
        let fits = |memory: Self| memory.ram_attribute() <= bytes;
        let worst_case = Self::at_capacity(table, 1);
        if !nests(table) && (table.forks.is_empty() || fits(worst_case)) {
            worst_case
        } else if table.forks.is_empty() {
            let at = |capacity| Self::at_capacity(table, capacity);
            at(greatest(1, bytes, |capacity| fits(at(capacity))))
        } else {
            let at = |words| Self::pooled(table, words);
            at(greatest(least_pool(table), bytes, |words| fits(at(words))))
        }
    }

    /// The same, or why the macro refuses `limit`.
    pub fn checked(table: &Table, limit: Limit) -> Result<Self, String> {
        match limit {
            Limit::Capacity(capacity) if !table.forks.is_empty() => {
                fits_in_ram("chart", table.calls.len(), capacity)
                    .map_err(|why| why + "; `#[ram(N)]` stores only what the input needs")?;
            }
            Limit::Ram(bytes) if bytes < least_ram(table) => {
                let least = least_ram(table);
                return Err(format!(
                    "`ram({bytes})` is too little: this grammar needs at least {least} bytes"
                ));
            }
            _ => {}
        }
        Ok(Self::new(table, limit))
    }

    fn at_capacity(table: &Table, capacity: usize) -> Self {
        let columns = if table.calls.is_empty() { 0 } else { capacity };
        let width = columns.div_ceil(WORD_BITS);
        let stack = Self {
            capacity,
            frames: table.depth.unwrap_or(columns),
            ..Self::without_lists(table)
        };
        if table.forks.is_empty() {
            return stack;
        }
        Self {
            items: table.most_items * (1 + width),
            columns: columns.saturating_mul(table.calls.len() * width),
            scratch: workspace(table, width),
            ..stack
        }
    }

    fn pooled(table: &Table, words: usize) -> Self {
        // A row takes at least two words, and a bit of scratch when rows are marked.
        let (frames, most_rows) = match table.calls.is_empty() {
            true => (0, 0),
            false => (POOL_FRAMES, words / 2),
        };
        Self {
            capacity: frames,
            frames,
            pool: words,
            scratch: most_rows.div_ceil(WORD_BITS),
            ..Self::without_lists(table)
        }
    }

    fn without_lists(table: &Table) -> Self {
        Self {
            code_bytes: if table.wide { 2 } else { 1 },
            register_bytes: table.register_bytes,
            ..Self::default()
        }
    }

    /// The size of a recognizer on a target whose `usize` has this many bytes, at least four.
    pub fn ram_bytes(&self, usize_bytes: usize) -> usize {
        const STATUS: usize = 1;
        let list = |bytes: usize| match bytes {
            0 => 0,
            _ => usize_bytes + bytes.next_multiple_of(usize_bytes),
        };
        let chart = [self.items, self.columns, self.pool].map(|words| list(words * WORD_BYTES));
        let lists = list(self.frames * self.code_bytes) + chart.iter().sum::<usize>();
        let (offset, state) = (usize_bytes, self.code_bytes);
        (lists + offset + state + STATUS + self.register_bytes).next_multiple_of(usize_bytes)
    }

    /// The stack that the chart borrows during a call.
    pub fn scratch_bytes(&self) -> usize {
        self.scratch * WORD_BYTES
    }

    /// The least `N` for which `#[ram(N)]` covers all this.
    pub fn ram_attribute(&self) -> usize {
        self.ram_bytes(WIDEST_USIZE) + self.scratch_bytes()
    }
}

/// Whether some input of `table` takes more memory the longer it is.
pub fn nests(table: &Table) -> bool {
    !table.calls.is_empty() && table.depth.is_none()
}

/// The least `N` that `#[ram(N)]` may have.
pub fn least_ram(table: &Table) -> usize {
    let for_one_byte = Memory::at_capacity(table, 1).ram_attribute();
    let least = Memory::new(table, Limit::Ram(0)).ram_attribute();
    if nests(table) {
        least
    } else {
        least.min(for_one_byte)
    }
}

/// The length up to which every input gets a verdict, or `None` if there is no such limit.
pub fn promised_length(table: &Table, limit: Limit) -> Option<usize> {
    let memory = Memory::new(table, limit);
    if memory.pool == 0 {
        return nests(table).then_some(memory.capacity);
    }
    let fits = |length: usize| {
        let width = match table.calls.len() {
            0 => 0,
            _ => length.div_ceil(WORD_BITS) as u64,
        };
        let entries = length as u64 * table.calls.len() as u64 + table.most_items as u64;
        let others = POOL_HEADER + workspace(table, width as usize);
        entries * (1 + width) + others as u64 <= memory.pool as u64
    };
    // Without calls every length is as bad as the first.
    if table.calls.is_empty() && fits(1) {
        return None;
    }
    Some(greatest(0, u16::MAX.into(), fits))
}

/// The module's `CAPACITY`. Other sizes follow it, so more RAM does not raise it past the default.
pub fn capacity_constant(table: &Table, limit: Limit) -> usize {
    match limit {
        Limit::Capacity(capacity) => capacity,
        Limit::Ram(_) => promised_length(table, limit)
            .unwrap_or(DEFAULT_CAPACITY)
            .min(DEFAULT_CAPACITY),
    }
}

/// Both the chart and the span table are some `squares` of bits, each `capacity` on a side.
pub fn fits_in_ram(what: &str, squares: usize, capacity: usize) -> Result<(), String> {
    let bytes = squares as u64 * (capacity as u64).pow(2) / 8;
    if bytes <= MOST_RAM as u64 {
        return Ok(());
    }
    Err(format!(
        "at capacity {capacity} this grammar's {what} takes {} MiB, and the limit is {} MiB",
        bytes >> 20,
        MOST_RAM >> 20
    ))
}

/// The words for the worst step: two temporary sets, and an entry for each next item, for each
/// call, and twice for each machine that has callers.
fn workspace(table: &Table, width: usize) -> usize {
    let called_machines = table.callers.len().saturating_sub(2);
    2 * width + (table.most_items + table.calls.len() + 2 * called_machines) * (1 + width)
}

/// Room for one item to split in two, or to make a call.
fn least_pool(table: &Table) -> usize {
    let width = usize::from(!table.calls.is_empty());
    POOL_HEADER + 2 * width + 3 * (1 + width)
}

/// The greatest number from `least` to `most` that `fits`, or else `least`.
fn greatest(mut least: usize, mut most: usize, fits: impl Fn(usize) -> bool) -> usize {
    while least < most {
        let middle = least.midpoint(most) + 1;
        match fits(middle) {
            true => least = middle,
            false => most = middle - 1,
        }
    }
    least
}
