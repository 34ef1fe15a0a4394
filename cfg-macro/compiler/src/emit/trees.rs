//! Writes `Parser`, `Events` and their tables.

use super::Module;
use super::literals::{bytes, codes, number};
use super::table::{code_type, table};
use crate::budget::Budget;
use crate::grammar::rewrite::Refusal;
use crate::plan::trees::Trees;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub fn items(module: &Module) -> Result<TokenStream, Refusal> {
    let trees = Trees::new(module.grammar, Budget::NORMAL)?;
    let source = source("__Trees", &trees, module);
    let (runtime, private) = (module.runtime, module.private());
    let terms = trees.slots.terms.map(Literal::u64_unsuffixed);
    let rebate = Literal::u64_unsuffixed(trees.slots.rebate);
    Ok(quote! {
        #source

        /// Builds a parse tree in `SLOTS` working entries of four bytes each.
        pub type Parser<const SLOTS: usize> = #runtime::Parser<Grammar, SLOTS>;

        /// A parse tree.
        pub type Tree<'parser, 'input> = #runtime::Tree<'parser, 'input, Rule>;

        /// A node of a parse tree.
        pub type Node<'parser, 'input> = #runtime::Node<'parser, 'input, Rule>;

        /// A number of slots with which a [`Parser`] builds the tree of any sentence of up to `len`
        /// bytes.
        #[must_use]
        pub const fn slots_for(len: usize) -> usize {
            #private::SlotBound { terms: [#(#terms),*], rebate: #rebate }.at(len)
        }
    })
}

/// The type `name`, which is a `CompiledTrees` source.
pub fn source(name: &str, trees: &Trees, module: &Module) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    let private = module.private();
    let (code, tree_table) = (code_type(&trees.table), table(&trees.table, &private));
    let [end_class, shown, notes] = [trees.end_class, trees.shown, trees.notes].map(number);
    let (rules, counted) = (codes(&trees.rules, true), bytes(&trees.counted));
    quote! {
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug)]
        pub struct #name;

        impl #private::CompiledTrees for #name {
            const SOURCE: Self = Self;
        }

        impl #private::TreeSource for #name {
            type Code = #code;

            #[inline(always)]
            fn tree_table(&self) -> #private::TreeTable<'_, #code> {
                const TREES: #private::TreeTable<'static, #code> = #private::TreeTable {
                    table: #tree_table,
                    end_class: #end_class,
                    rules: #rules,
                    counted: #counted,
                    shown: #shown,
                    notes: #notes,
                };
                TREES
            }
        }
    }
}
