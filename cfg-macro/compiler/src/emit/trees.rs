//! Writes `Parser`, `Events` and their tables.

use super::Module;
use super::literals::{bytes, codes, number, rows, steps};
use super::table::{code_type, table};
use crate::budget::{Budget, TooLarge};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::{Expr, Grammar, Rule};
use crate::plan::trees::Trees;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// A grammar that is too large for `trees` still has the types, and fails to build only where they are
/// used.
pub fn items(module: &Module, trees: &Result<Trees, TooLarge>) -> TokenStream {
    let (fits, placeholder) = (trees.is_ok(), trees.is_err().then(placeholder));
    let Some(trees) = trees.as_ref().ok().or(placeholder.as_ref()) else {
        unreachable!("there is a placeholder if there are no trees");
    };
    let source = if trees.bytes() > i16::MAX as usize {
        // On a 16-bit target an array that large is an error even if nothing uses it.
        let narrow = quote!(target_pointer_width = "16");
        let mut both = source_that(fits, "__Trees", trees, module, quote!(#[cfg(not(#narrow))]));
        both.extend(source_that(
            false,
            "__Trees",
            &self::placeholder(),
            module,
            quote!(#[cfg(#narrow)]),
        ));
        both
    } else {
        source_that(fits, "__Trees", trees, module, quote!())
    };
    let (runtime, private) = (module.runtime, module.private());
    let terms = trees.slots.terms.map(Literal::u64_unsuffixed);
    let rebate = Literal::u64_unsuffixed(trees.slots.rebate);
    let (slots, held) = trees.stream_defaults();
    let [slots, held, table_bytes] =
        [slots, held, if fits { trees.bytes() } else { 0 }].map(number);
    quote! {
        #source

        /// Builds a parse tree in `SLOTS` working entries of four bytes each.
        pub type Parser<const SLOTS: usize> = #runtime::Parser<Grammar, SLOTS>;

        /// A parse tree.
        pub type Tree<'parser, 'input> = #runtime::Tree<'parser, 'input, Rule>;

        /// A node of a parse tree.
        pub type Node<'parser, 'input> = #runtime::Node<'parser, 'input, Rule>;

        /// Gives the tree of a stream as events. A leaf of up to `TEXT` bytes comes whole.
        pub type Events<const TEXT: usize, const SLOTS: usize = #slots, const HELD: usize = #held> =
            #runtime::Events<Grammar, TEXT, SLOTS, HELD>;

        /// The size of the tables that [`Parser`] and [`Events`] add to those of [`check`].
        pub const TREE_TABLE_BYTES: usize = #table_bytes;

        /// A number of slots with which a [`Parser`] builds the tree of any sentence of up to `len`
        /// bytes.
        #[must_use]
        pub const fn slots_for(len: usize) -> usize {
            #private::SlotBound { terms: [#(#terms),*], rebate: #rebate }.at(len)
        }
    }
}

fn placeholder() -> Trees {
    let grammar = Grammar {
        rules: vec![Rule {
            body: Expr::Bytes(ByteSet::ALL),
            ..Rule::default()
        }],
        ..Grammar::default()
    };
    Trees::new(&grammar, Budget::NORMAL).expect("one byte fits")
}

/// The type `name`, which is a `CompiledTrees` source.
pub fn source(name: &str, trees: &Trees, module: &Module) -> TokenStream {
    source_that(true, name, trees, module, quote!())
}

fn source_that(
    fits: bool,
    name: &str,
    trees: &Trees,
    module: &Module,
    condition: TokenStream,
) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    let private = module.private();
    let (code, forest_code) = (code_type(&trees.table), code_type(&trees.forest.table));
    let (transducer, forest) = (
        table(&trees.table, &private),
        table(&trees.forest.table, &private),
    );
    let [end_class, shown, notes] = [trees.end_class, trees.shown, trees.notes].map(number);
    let (rules, counted) = (
        codes(&trees.forest.rules, true),
        bytes(&trees.forest.counted),
    );
    let (steps, cases) = (steps(&trees.steps, &private), codes(&trees.cases, true));
    let (leaves, resumes) = (bytes(&trees.leaves), rows(&trees.resumes, true));
    let Trees {
        ops,
        is_exact,
        holds_text,
        ..
    } = trees;
    let field_class = match trees.field_class {
        Some(class) => quote!(Some(#class)),
        None => quote!(None),
    };
    let witness = if *is_exact {
        quote!(NoWitness)
    } else {
        quote!(Kernel<__Tables>)
    };
    let chains = rows(&trees.chains, true);
    let nests = trees.nests();
    let registers = number(
        trees
            .steps
            .iter()
            .map(|it| it.register())
            .max()
            .unwrap_or(0),
    );
    let doubts = number(trees.doubts.len().min(1));
    let stack = number(trees.stream_stack(module.capacity()));
    let take_steps = super::steps::method(trees, &private);
    quote! {
        #condition
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug)]
        pub struct #name;

        #condition
        impl #private::CompiledTrees for #name {
            const SOURCE: Self = Self;
            const FITS: bool = #fits;
            type Stack = [u16; #stack];
            const STACK: Self::Stack = [0; #stack];
        }

        #condition
        impl #private::TreeSource for #name {
            type TransducerCode = #code;
            type Code = #forest_code;
            type Check = __Tables;
            type Witness = #private::#witness;
            type Doubts = [#private::Doubt; #doubts];
            type Positions = [#private::core::primitive::u32; #registers];

            #[inline(always)]
            fn transducer(&self) -> #private::Transducer<'_, #code> {
                const TRANSDUCER: #private::Transducer<'static, #code> = #private::Transducer {
                    table: #transducer,
                    chains: #chains,
                    steps: #steps,
                    cases: #cases,
                    ops: #ops,
                    end_class: #end_class,
                    field_class: #private::core::option::Option::#field_class,
                    is_exact: #is_exact,
                    holds_text: #holds_text,
                    shown: #shown,
                    notes: #notes,
                    leaves: #leaves,
                    resumes: #resumes,
                };
                TRANSDUCER
            }

            #[inline(always)]
            fn tree_table(&self) -> #private::TreeTable<'_, #forest_code> {
                const FOREST: #private::TreeTable<'static, #forest_code> = #private::TreeTable {
                    table: #forest,
                    end_class: #end_class,
                    rules: #rules,
                    counted: #counted,
                    nests: #nests,
                    shown: #shown,
                };
                FOREST
            }

            #[inline(always)]
            fn check(&self) -> __Tables {
                __Tables
            }

            #take_steps
        }
    }
}
