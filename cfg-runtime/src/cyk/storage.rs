//! Where the kernel finds its table and keeps its lists. Firmware fixes both at compile time, and
//! `cfg-tool` runs the same kernel on the heap. The compiler's `plan::memory` works out the sizes.

use super::counting::Registers;
use crate::bits::Word;
use crate::table::{Alphabet, Code, Table};

/// A table, and the memory to run it in.
pub trait Config {
    /// The width of the table's codes.
    type Code: Code;
    /// The calls that a lone item is inside.
    type Frames: List<Self::Code>;
    /// The live items of a chart that is sized by capacity.
    type Items: List<Word>;
    /// The columns of such a chart.
    type Columns: List<Word>;
    /// The whole of a chart that is sized in bytes.
    type Pool: List<Word>;
    /// What a chart borrows from the stack during a call.
    type Scratch: List<Word>;
    /// Holds the table's `register_bytes`.
    type Registers: Registers;

    /// The rules.
    fn table(&self) -> Table<'_, Self::Code>;
    /// Their classes and cells, if they are static. Sets of bytes can then refer to them.
    fn alphabet(&self) -> Option<&'static Alphabet> {
        None
    }
    /// How many frames and columns there may be together. With a pool, how many frames.
    fn capacity(&self) -> usize;
    /// The size of [`Pool`](Self::Pool), or 0 if the chart is not pooled.
    fn pool_words(&self) -> usize;
    /// The size of [`Scratch`](Self::Scratch).
    fn scratch_words(&self) -> usize;
}

/// A list that the kernel never fills past the size that the compiler gave it.
pub trait List<T>: Clone {
    /// The empty list.
    const NEW: Self;
    /// Whether it can hold anything. Code that needs an unused list is never even generated.
    const IS_USED: bool = true;
    /// The empty list too. Copying the constant clears all of the room in it, and this need not.
    #[inline(always)]
    fn empty() -> Self {
        Self::NEW
    }
    /// The elements.
    fn view(&self) -> &[T];
    /// The elements.
    fn view_mut(&mut self) -> &mut [T];
    /// Appends `elements`.
    fn append(&mut self, elements: &[T]);
    /// Drops all but the first `len` elements.
    fn keep(&mut self, len: usize);
    /// Appends `count` zeroes.
    #[inline(always)]
    fn append_zeroes(&mut self, count: usize)
    where
        T: Copy + Default,
    {
        const BLOCK: usize = 32;
        let zeroes = [T::default(); BLOCK];
        (0..count / BLOCK).for_each(|_| self.append(&zeroes));
        self.append(zeroes.get(..count % BLOCK).unwrap_or_default());
    }
}

impl<T: Copy, const N: usize> List<T> for heapless::Vec<T, N> {
    const NEW: Self = Self::new();

    #[inline(always)]
    fn empty() -> Self {
        // The optimiser clears the room of `new()` along with the zeroes around it.
        Self::from_array([])
    }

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
    const IS_USED: bool = false;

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
