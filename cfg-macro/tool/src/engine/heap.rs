//! The compiler's tables and growable lists, in the shapes that the kernel takes.

use cfg_compiler::format::{MOST_NUMBERS, NUMBER_BYTES};
use cfg_compiler::plan::memory::Memory;
use cfg_compiler::{table, with_table_fields};
use cfg_runtime::__private::{Config, List, Table};

/// Room for the count and the most numbers that a table may have.
const REGISTER_BYTES: usize = 4 + MOST_NUMBERS * NUMBER_BYTES;

/// Tables are kept at the wider of the two widths, where a code means the same as at the narrower.
pub fn view<C>(table: &table::Table<C>) -> Table<'_, C> {
    macro_rules! borrow {
        (
            arrays { $($(#[$_array_doc:meta])* $array:ident: $_element:ty,)* }
            numbers { $($(#[$_number_doc:meta])* $number:ident: $_type:ty,)* }
        ) => {
            Table { $($array: &table.$array,)* $($number: table.$number,)* }
        };
    }
    with_table_fields!(borrow)
}

#[derive(Clone, Copy)]
pub struct HeapConfig<'a> {
    pub table: Table<'a, u16>,
    pub memory: Memory,
}

impl Config for HeapConfig<'_> {
    type Code = u16;
    type Frames = HeapList<u16>;
    type Items = HeapList<u32>;
    type Columns = HeapList<u32>;
    type Pool = HeapList<u32>;
    type Scratch = HeapList<u32>;
    type Registers = [u8; REGISTER_BYTES];

    #[inline(always)]
    fn table(&self) -> Table<'_, u16> {
        self.table
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        self.memory.capacity
    }

    #[inline(always)]
    fn pool_words(&self) -> usize {
        self.memory.pool
    }

    fn scratch_words(&self) -> usize {
        self.memory.scratch
    }
}

#[derive(Clone)]
pub struct HeapList<T>(Vec<T>);

impl<T: Copy> List<T> for HeapList<T> {
    const NEW: Self = Self(Vec::new());

    fn view(&self) -> &[T] {
        &self.0
    }

    fn view_mut(&mut self) -> &mut [T] {
        &mut self.0
    }

    fn append(&mut self, elements: &[T]) {
        self.0.extend_from_slice(elements);
    }

    fn append_zeroes(&mut self, count: usize)
    where
        T: Default,
    {
        self.0.resize(self.0.len() + count, T::default());
    }

    fn keep(&mut self, len: usize) {
        self.0.truncate(len);
    }
}
