//! Writes the hidden types that hand a table and its memory to the kernel.

use super::Module;
use super::literals::number;
use super::table::{code_type, table};
use crate::grammar::rewrite::Refusal;
use crate::plan::memory::{Limit, Memory};
use crate::table::Table;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

impl Module<'_> {
    /// What bounds the memory of a recognizer.
    pub(super) fn limit(&self) -> Limit {
        (self.ram).map_or(Limit::Capacity(self.capacity()), Limit::Ram)
    }
}

/// The type `name`, which is a `Compiled` source, and its table as the constant `constant`.
pub fn source(
    name: &str,
    constant: &str,
    rules: &Table,
    module: &Module,
) -> Result<TokenStream, Refusal> {
    source_within(name, constant, rules, module.limit(), module)
}

/// The same, with memory bounded by `limit` rather than by the grammar's attributes.
pub fn source_within(
    name: &str,
    constant: &str,
    rules: &Table,
    limit: Limit,
    module: &Module,
) -> Result<TokenStream, Refusal> {
    let memory = Memory::checked(rules, limit)?;
    let [name, constant] = [name, constant].map(|it| Ident::new(it, Span::call_site()));
    let private = module.private();
    let code = code_type(rules);
    let list = |element: &TokenStream, len: usize| match (len, number(len)) {
        (0, _) => quote!(#private::Unused),
        (_, len) => quote!(#private::Bounded<#element, #len>),
    };
    let frames = list(&code, memory.frames);
    let [items, columns, pool, scratch] =
        [memory.items, memory.columns, memory.pool, memory.scratch]
            .map(|len| list(&quote!(u32), len));
    let [capacity, pool_words, scratch_words] =
        [memory.capacity, memory.pool, memory.scratch].map(number);
    let register_bytes = number(rules.register_bytes);
    let rules = table(rules, &private);
    Ok(quote! {
        const #constant: #private::Table<'static, #code> = #rules;

        #[doc(hidden)]
        #[derive(Clone, Copy, Debug)]
        pub struct #name;

        impl #private::Config for #name {
            type Code = #code;
            type Frames = #frames;
            type Items = #items;
            type Columns = #columns;
            type Pool = #pool;
            type Scratch = #scratch;
            type Registers = [u8; #register_bytes];

            #[inline(always)]
            fn alphabet(&self) -> #private::core::option::Option<&'static #private::Alphabet> {
                const ALPHABET: &#private::Alphabet = &#constant.alphabet();
                #private::core::option::Option::Some(ALPHABET)
            }

            #[inline(always)]
            fn table(&self) -> #private::Table<'_, #code> {
                #constant
            }

            #[inline(always)]
            fn capacity(&self) -> usize {
                #capacity
            }

            #[inline(always)]
            fn pool_words(&self) -> usize {
                #pool_words
            }

            #[inline(always)]
            fn scratch_words(&self) -> usize {
                #scratch_words
            }
        }

        impl #private::Compiled for #name {
            const SOURCE: Self = Self;
        }
    })
}
