//! Writes a rule table as a constant.

use super::literals::{bytes, codes, number, rows};
use crate::table::{Layout, Table};
use proc_macro2::TokenStream;
use quote::quote;

pub fn table(table: &Table, private: &TokenStream) -> TokenStream {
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
    let [escapes, start, finals, states, owner_class, most_items] = [
        table.escapes,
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
            escapes: #escapes,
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

pub fn code_type(table: &Table) -> TokenStream {
    if table.wide { quote!(u16) } else { quote!(u8) }
}
