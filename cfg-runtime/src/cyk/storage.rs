//! Where the kernel finds its table and keeps its lists. Firmware fixes both at compile time, and
//! `cfg-tool` runs the same kernel on the heap.

use super::counting::Registers;
use crate::bits::{WORD_BITS, Word};
use crate::byte_set::Alphabet;
use crate::table::{Code, Table};

/// A table, a capacity, and types with room for their [`Sizes`].
pub trait Source {
    /// The width of the table's codes.
    type Code: Code;
    /// Holds [`Sizes::frames`].
    type Frames: List<Self::Code>;
    /// Holds [`Sizes::items`].
    type Items: List<Word>;
    /// Holds [`Sizes::columns`].
    type Columns: List<Word>;
    /// Holds the table's `register_bytes`.
    type Registers: Registers;

    /// The table's classes, if they are static. Sets of bytes can then be sets of classes.
    const ALPHABET: Option<&'static Alphabet> = None;

    /// The rules.
    fn table(&self) -> Table<'_, Self::Code>;
    /// How many start positions may be open at once.
    fn capacity(&self) -> usize;
    /// [`Sizes::scratch`] zeroes.
    fn scratch(&self) -> impl AsMut<[Word]>;
}

/// How many elements each list of a [`Source`] needs, and the dimensions behind that.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// Codes for the calls that a lone item is inside.
    pub frames: usize,
    /// Words for the live items.
    pub items: usize,
    /// Words for the columns.
    pub columns: usize,
    /// Words of stack for a step through the chart.
    pub scratch: usize,
    /// Words in a set of slots.
    pub(crate) set: usize,
    /// Words in a column: a set for each call.
    pub(crate) column: usize,
    pub(crate) machines: usize,
    /// Words that hold a bit for each call.
    pub(crate) call_flags: usize,
}

impl Sizes {
    /// The sizes for `table` at `capacity`.
    #[inline(always)]
    pub const fn new<C>(table: &Table<'_, C>, capacity: usize) -> Self {
        let calls = table.calls.len();
        let slots = if calls == 0 { 0 } else { capacity };
        let set = slots.div_ceil(WORD_BITS);
        let column = if table.has_forks() { calls * set } else { 0 };
        let machines = table.callers.len().saturating_sub(1);
        let items = table.most_items * (1 + set);
        let call_flags = calls.div_ceil(WORD_BITS);
        Self {
            frames: match table.depth {
                Some(depth) => depth,
                None => slots,
            },
            items,
            columns: slots.saturating_mul(column),
            scratch: (2 * machines + 1) * set + 2 * column + 2 * call_flags + items,
            set,
            column,
            machines,
            call_flags,
        }
    }
}

/// A list that the kernel never fills past its [`Sizes`].
pub trait List<T>: Clone {
    /// The empty list.
    const NEW: Self;
    /// The elements.
    fn view(&self) -> &[T];
    /// The elements.
    fn view_mut(&mut self) -> &mut [T];
    /// Appends `elements`.
    fn append(&mut self, elements: &[T]);
    /// Drops all but the first `len` elements.
    fn keep(&mut self, len: usize);
}

impl<T: Copy, const N: usize> List<T> for heapless::Vec<T, N> {
    const NEW: Self = Self::new();

    #[inline(always)]
    fn view(&self) -> &[T] {
        self
    }

    #[inline(always)]
    fn view_mut(&mut self) -> &mut [T] {
        self
    }

    #[inline(always)]
    fn append(&mut self, elements: &[T]) {
        // There is room: the kernel reports `Capacity` before it gets here.
        let _ = self.extend_from_slice(elements);
    }

    #[inline(always)]
    fn keep(&mut self, len: usize) {
        self.truncate(len);
    }
}

/// A list whose size is 0, in no RAM at all.
#[derive(Clone)]
pub struct Unused;

impl<T> List<T> for Unused {
    const NEW: Self = Self;

    #[inline(always)]
    fn view(&self) -> &[T] {
        &[]
    }

    #[inline(always)]
    fn view_mut(&mut self) -> &mut [T] {
        &mut []
    }

    #[inline(always)]
    fn append(&mut self, _: &[T]) {}

    #[inline(always)]
    fn keep(&mut self, _: usize) {}
}
