//! Writes the items of a grammar's module.
//!
//! The module imports nothing, so names in the user's scope cannot reach it. `core` is the one name
//! that a crate can take over everywhere, and it comes through the runtime.

mod tables;

use crate::budget::Budget;
use crate::check::Check;
use crate::grammar::Grammar;
use crate::spans::Spans;
use crate::trees::Trees;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// No board has this much, and the compiler takes long to find that out.
const MOST_RAM: u64 = 1 << 28;

/// What a grammar's attributes and notation decide about its module.
pub struct Module<'a> {
    /// The path of `cfg-runtime`.
    pub runtime: &'a TokenStream,
    /// Chart columns.
    pub capacity: usize,
    /// Whether to emit `SpanTable`.
    pub spans: bool,
    /// The variant of `Rule` for each of [`Grammar::shown`].
    pub variants: &'a [Ident],
}

/// Compiles `grammar`, whose start rule must derive something, to the contents of its module.
pub fn items(grammar: &Grammar, module: &Module) -> Result<TokenStream, String> {
    let check = Check::new(grammar, Budget::NORMAL).map_err(|error| error.to_string())?;
    let trees = Trees::new(grammar, Budget::NORMAL).map_err(|error| error.to_string())?;
    if !check.table.forks.is_empty() {
        fits_in_ram("chart", check.table.calls.len(), module.capacity)?;
    }
    let mut items = interface(module);
    items.extend(rule_enum(grammar, module));
    items.extend(tables::sources(&check.table, &trees, module));
    if module.spans {
        let spans = Spans::new(grammar, Budget::NORMAL).map_err(|error| error.to_string())?;
        fits_in_ram("span table", spans.kept, module.capacity)?;
        items.extend(tables::span_table(&spans, module));
    }
    Ok(items)
}

/// Both the chart and the span table are some `squares` of bits, each `capacity` on a side.
fn fits_in_ram(what: &str, squares: usize, capacity: usize) -> Result<(), String> {
    let bytes = squares as u64 * (capacity as u64).pow(2) / 8;
    if bytes <= MOST_RAM {
        return Ok(());
    }
    Err(format!(
        "at capacity {capacity} this grammar's {what} takes {} MiB, and the limit is {} MiB",
        bytes >> 20,
        MOST_RAM >> 20
    ))
}

fn interface(module: &Module) -> TokenStream {
    let runtime = module.runtime;
    let capacity = Literal::usize_unsuffixed(module.capacity);
    let core = quote!(#runtime::__private::core);
    quote! {
        /// This grammar, for code that is generic over grammars.
        #[derive(Clone, Copy, Debug)]
        pub struct Grammar;

        impl #runtime::Grammar for Grammar {
            type Rule = Rule;
            type Tables = __Tables;
            const CAPACITY: usize = CAPACITY;
            const TABLE_BYTES: usize = TABLE_BYTES;
        }

        /// Validates input as it arrives.
        pub type Recognizer = #runtime::Recognizer<Grammar>;

        /// Builds a parse tree in `SLOTS` working entries of four bytes each.
        pub type Parser<const SLOTS: usize> = #runtime::Parser<Grammar, SLOTS>;

        /// A parse tree.
        pub type Tree<'parser, 'input> = #runtime::Tree<'parser, 'input, Rule>;

        /// A node of a parse tree.
        pub type Node<'parser, 'input> = #runtime::Node<'parser, 'input, Rule>;

        /// How many start positions may be open at once. Any input up to this long gets a verdict.
        pub const CAPACITY: usize = #capacity;

        /// The size of a [`Recognizer`].
        pub const RAM_BYTES: usize = <Grammar as #runtime::Grammar>::RAM_BYTES;

        /// The size of the tables that [`check`] and [`Recognizer`] use.
        pub const TABLE_BYTES: usize = CHECK.bytes();

        /// Tells whether the whole of `input` is a sentence.
        ///
        /// # Errors
        ///
        /// Where and why it is not, or `Capacity` for no verdict.
        pub fn check(
            input: impl #core::convert::AsRef<[u8]>,
        ) -> #core::result::Result<(), #runtime::Error> {
            <Grammar as #runtime::Grammar>::check(input)
        }

        /// A number of slots with which a [`Parser`] builds the tree of any sentence of up to `len`
        /// bytes.
        #[must_use]
        pub const fn slots_for(len: usize) -> usize {
            SLOT_BOUND.at(len)
        }
    }
}

fn rule_enum(grammar: &Grammar, module: &Module) -> TokenStream {
    let Module {
        runtime, variants, ..
    } = module;
    let core = quote!(#runtime::__private::core);
    let shown = grammar.shown();
    let names: Vec<&str> = shown.iter().map(|&rule| &*grammar[rule].name).collect();
    let docs = names.iter().map(|name| format!(" The rule `{name}`."));
    let start = &variants[shown.partition_point(|&rule| rule < grammar.start)];
    quote! {
        /// The rules that show in trees, in the order of their declaration.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {
            #(#[doc = #docs] #variants,)*
        }

        impl Rule {
            /// Every shown rule, in the order of declaration.
            pub const ALL: &'static [Self] = &[#(Self::#variants),*];

            /// The rule's name as the grammar spells it.
            #[must_use]
            pub const fn name(self) -> &'static str {
                match self {
                    #(Self::#variants => #names,)*
                }
            }
        }

        impl #core::fmt::Display for Rule {
            fn fmt(&self, f: &mut #core::fmt::Formatter<'_>) -> #core::fmt::Result {
                f.pad(self.name())
            }
        }

        impl #runtime::Rule for Rule {
            const START: Self = Self::#start;
            const ALL: &'static [Self] = Self::ALL;

            fn index(self) -> usize {
                self as usize
            }

            fn name(self) -> &'static str {
                Self::name(self)
            }
        }
    }
}
