//! Writes `prefix` and `Frames`.

use super::{Module, storage};
use crate::budget::Budget;
use crate::grammar::rewrite::Refusal;
use crate::plan::check::Check;
use crate::plan::wire;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn items(module: &Module) -> Result<TokenStream, Refusal> {
    let (source, tables) = match wire::grammar(&module.reading.grammar)? {
        Some(grammar) => {
            let check = Check::new(&grammar, Budget::NORMAL)?;
            let source = storage::source("__PrefixTables", "PREFIX", &check.table, module)?;
            (source, quote!(__PrefixTables))
        }
        None => (TokenStream::new(), quote!(__Tables)),
    };
    let resync = wire::resync(module.declaration.attributes.resync.as_deref())?;
    let resync = Literal::byte_string(resync);
    let (runtime, private) = (module.runtime, module.private());
    Ok(quote! {
        #source

        impl #private::Sealed for Grammar {}

        impl #private::Wire for Grammar {
            type PrefixTables = #tables;
            const RESYNC: &'static [u8] = #resync;
        }

        /// Cuts an endless stream into sentences of up to `N` bytes.
        pub type Frames<const N: usize> = #runtime::Frames<Grammar, N>;

        /// The length of the longest sentence at the start of `input`.
        ///
        /// # Errors
        ///
        /// That of [`check`] if there is none, where `UnexpectedEnd` means that more input may make
        /// one. `Capacity` if the longest is out of reach.
        pub fn prefix(
            input: impl #private::core::convert::AsRef<[u8]>,
        ) -> #private::core::result::Result<usize, #runtime::Error> {
            #private::prefix::<Grammar>(input.as_ref())
        }
    })
}
