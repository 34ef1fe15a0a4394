//! Writes `Grammar`, `check`, `Recognizer` and their constants.

use super::literals::number;
use super::{Module, storage};
use crate::budget::Budget;
use crate::grammar::rewrite::Refusal;
use crate::plan::check::Check;
use crate::plan::memory::capacity_constant;
use proc_macro2::TokenStream;
use quote::quote;

pub fn items(module: &Module) -> Result<TokenStream, Refusal> {
    let mut check = Check::new(module.grammar, Budget::NORMAL)?;
    if module.declaration.attributes.fast {
        check = check.for_speed();
    }
    let source = storage::source("__Tables", "CHECK", &check.table, module)?;
    let runtime = module.runtime;
    let capacity = number(capacity_constant(&check.table, module.limit()));
    let core = quote!(#runtime::__private::core);
    Ok(quote! {
        #source

        /// This grammar, for code that is generic over grammars.
        #[derive(Clone, Copy, Debug)]
        pub struct Grammar;

        impl #runtime::Grammar for Grammar {
            type Rule = Rule;
            type Tables = __Tables;
            type Trees = __Trees;
            const CAPACITY: usize = CAPACITY;
            const TABLE_BYTES: usize = TABLE_BYTES;
        }

        /// Validates input as it arrives.
        pub type Recognizer = #runtime::Recognizer<Grammar>;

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
    })
}
