//! The compiler's tables and growable lists, in the shapes that the kernel takes.

use cfg_compiler::table;
use cfg_runtime::__private::{Layout, List, Sizes, Source, Table};

/// Tables are kept at the wider of the two widths, where a code means the same as at the narrower.
pub fn view(table: &table::Table) -> Table<'_, u16> {
    Table {
        classes: &table.classes,
        flag_bits: table.flag_bits,
        runs: table.runs,
        escapes: table.escapes,
        cells: &table.cells,
        layout: match &table.layout {
            table::Layout::Dense(stride) => Layout::Dense(*stride),
            table::Layout::Tagged(bit) => Layout::Tagged(*bit),
            table::Layout::Labelled(labels, None) => Layout::Labelled(labels),
            table::Layout::Labelled(labels, Some(class)) => Layout::Inherited(labels, *class),
        },
        calls: &table.calls,
        callers: &table.callers,
        forks: &table.forks,
        start: table.start,
        finals: table.finals,
        states: table.states,
        owner_class: table.owner_class,
        most_items: table.most_items,
        depth: table.depth,
    }
}

#[derive(Clone, Copy)]
pub struct HeapSource<'a> {
    pub table: Table<'a, u16>,
    pub capacity: usize,
}

impl HeapSource<'_> {
    pub fn sizes(&self) -> Sizes {
        Sizes::new(&self.table, self.capacity)
    }
}

impl Source for HeapSource<'_> {
    type Code = u16;
    type Frames = HeapList<u16>;
    type Items = HeapList<u32>;
    type Columns = HeapList<u32>;

    #[inline(always)]
    fn table(&self) -> Table<'_, u16> {
        self.table
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        self.capacity
    }

    fn scratch(&self) -> impl AsMut<[u32]> {
        vec![0; self.sizes().scratch]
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

    fn keep(&mut self, len: usize) {
        self.0.truncate(len);
    }
}
