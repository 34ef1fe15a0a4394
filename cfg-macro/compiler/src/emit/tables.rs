//! Writes tables as constants, and the hidden types that hand them to the runtime.

use super::Module;
use crate::spans::Spans;
use crate::table::{Layout, Table};
use crate::trees::Trees;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `CHECK`, `SLOT_BOUND` and `__Tables`.
pub fn sources(check: &Table, trees: &Trees, module: &Module) -> TokenStream {
    let runtime = module.runtime;
    let private = quote!(#runtime::__private);
    let (code, tree_code) = (code_type(check), code_type(&trees.table));
    let list = |is_used: bool, element: &TokenStream, size: TokenStream| match is_used {
        true => quote!(#private::Bounded<#element, { SIZES.#size }>),
        false => quote!(#private::Unused),
    };
    let (has_calls, has_forks) = (!check.calls.is_empty(), !check.forks.is_empty());
    let frames = list(has_calls, &code, quote!(frames));
    let items = list(has_forks, &quote!(u32), quote!(items));
    let columns = list(has_calls && has_forks, &quote!(u32), quote!(columns));
    let start = number(check.start);
    let (check, tree_table) = (table(check, &private), table(&trees.table, &private));
    let (end_class, shown) = (number(trees.end_class), number(trees.shown));
    let (rules, counted) = (codes(&trees.rules, true), bytes(&trees.counted));
    let terms = trees.slots.terms.map(Literal::u64_unsuffixed);
    let rebate = Literal::u64_unsuffixed(trees.slots.rebate);
    quote! {
        const CHECK: #private::Table<'static, #code> = #check;
        const SIZES: #private::Sizes = #private::Sizes::new(&CHECK, CAPACITY);
        const TREES: #private::TreeTable<'static, #tree_code> = #private::TreeTable {
            table: #tree_table,
            end_class: #end_class,
            rules: #rules,
            counted: #counted,
            shown: #shown,
        };
        const SLOT_BOUND: #private::SlotBound = #private::SlotBound {
            terms: [#(#terms),*],
            rebate: #rebate,
        };

        #[doc(hidden)]
        #[derive(Clone, Copy, Debug)]
        pub struct __Tables;

        impl #private::Source for __Tables {
            type Code = #code;
            type Frames = #frames;
            type Items = #items;
            type Columns = #columns;

            #[inline(always)]
            fn table(&self) -> #private::Table<'_, #code> {
                CHECK
            }

            #[inline(always)]
            fn capacity(&self) -> usize {
                CAPACITY
            }

            #[inline(always)]
            fn scratch(&self) -> impl #private::core::convert::AsMut<[u32]> {
                [0; SIZES.scratch]
            }
        }

        impl #private::TreeSource for __Tables {
            type Code = #tree_code;

            #[inline(always)]
            fn tree_table(&self) -> #private::TreeTable<'_, #tree_code> {
                TREES
            }
        }

        impl #private::Compiled for __Tables {
            const SOURCE: Self = Self;
            const START: #code = #start;
        }
    }
}

/// `SpanTable`.
pub fn span_table(spans: &Spans, module: &Module) -> TokenStream {
    let runtime = module.runtime;
    let (shifts, calls) = (rows(&spans.shifts, true), rows(&spans.calls, true));
    let (finals, entries) = (codes(&spans.finals, true), codes(&spans.entries, true));
    let (kept, states) = (number(spans.kept), number(spans.states));
    quote! {
        /// The textbook CYK table: every shown rule against every substring of up to [`CAPACITY`] bytes.
        pub type SpanTable = #runtime::SpanTable<Grammar>;

        const SPANS: #runtime::__private::SpanRules<'static> = #runtime::__private::SpanRules {
            shifts: #shifts,
            calls: #calls,
            finals: #finals,
            entries: #entries,
            kept: #kept,
            states: #states,
        };

        impl #runtime::HasSpanTable for Grammar {
            type Cells = [u32; SPANS.words(CAPACITY)];
            const CELLS: Self::Cells = [0; SPANS.words(CAPACITY)];
            const RULES: #runtime::__private::SpanRules<'static> = SPANS;
        }
    }
}

fn table(table: &Table, private: &TokenStream) -> TokenStream {
    let (classes, flag_bits, runs) = (bytes(&table.classes), table.flag_bits, table.runs);
    let layout = match &table.layout {
        Layout::Dense(stride) => quote!(Dense(#stride)),
        Layout::Tagged(bit) => quote!(Tagged(#bit)),
        Layout::Labelled(labels, parent_class) => {
            let labels = bytes(labels);
            match parent_class {
                None => quote!(Labelled(#labels)),
                Some(class) => quote!(Inherited(#labels, #class)),
            }
        }
    };
    let calls = rows(&table.calls, table.wide);
    let [cells, callers, forks] =
        [&table.cells, &table.callers, &table.forks].map(|it| codes(it, table.wide));
    let [start, finals, states, owner_class, most_items] = [
        table.start,
        table.finals,
        table.states,
        table.owner_class,
        table.most_items,
    ]
    .map(number);
    let depth = match table.depth {
        Some(depth) => quote!(Some(#depth)),
        None => quote!(None),
    };
    quote! {
        #private::Table {
            classes: #classes,
            flag_bits: #flag_bits,
            runs: #runs,
            cells: #cells,
            layout: #private::Layout::#layout,
            calls: #calls,
            callers: #callers,
            forks: #forks,
            start: #start,
            finals: #finals,
            states: #states,
            owner_class: #owner_class,
            most_items: #most_items,
            depth: #private::core::option::Option::#depth,
        }
    }
}

fn code_type(table: &Table) -> TokenStream {
    if table.wide { quote!(u16) } else { quote!(u8) }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn bytes(values: &[u8]) -> TokenStream {
    let literal = Literal::byte_string(values);
    stored(quote!(u8), values.len(), quote!(*#literal))
}

fn codes(values: &[u16], wide: bool) -> TokenStream {
    if wide {
        stored(quote!(u16), values.len(), parsed(format!("{values:?}")))
    } else {
        bytes(&values.iter().map(|&code| code as u8).collect::<Vec<_>>())
    }
}

fn rows<const N: usize>(values: &[[u16; N]], wide: bool) -> TokenStream {
    let element = if wide {
        quote!([u16; #N])
    } else {
        quote!([u8; #N])
    };
    stored(element, values.len(), parsed(format!("{values:?}")))
}

/// Far quicker than a token at a time, which costs a call into the compiler for each.
fn parsed(array: String) -> TokenStream {
    array.parse().expect("an array of integers is valid Rust")
}

/// A reference to `array` in a static, so that flash holds one copy however often it is inlined.
fn stored(element: TokenStream, len: usize, array: TokenStream) -> TokenStream {
    let len = number(len);
    quote!({
        static ARRAY: [#element; #len] = #array;
        &ARRAY
    })
}
