//! Writes the hidden types that hand a table and its memory to the kernel.

use super::Module;
use super::literals::number;
use super::table::{code_type, table};
use crate::grammar::rewrite::Refusal;
use crate::table::Table;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// No board has this much, and the compiler takes long to find that out.
const MOST_RAM: u64 = 1 << 28;

/// The type `name`, which is a `Compiled` source, and its table as the constant `constant`.
pub fn source(
    name: &str,
    constant: &str,
    rules: &Table,
    module: &Module,
) -> Result<TokenStream, Refusal> {
    let (has_calls, has_forks) = (!rules.calls.is_empty(), !rules.forks.is_empty());
    if has_forks {
        fits_in_ram("chart", rules.calls.len(), module.capacity())?;
    }
    let [name, constant] = [name, constant].map(|it| Ident::new(it, Span::call_site()));
    let sizes = format_ident!("{constant}_SIZES");
    let private = module.private();
    let code = code_type(rules);
    let list = |is_used: bool, element: &TokenStream, size: TokenStream| match is_used {
        true => quote!(#private::Bounded<#element, { #sizes.#size }>),
        false => quote!(#private::Unused),
    };
    let frames = list(has_calls, &code, quote!(frames));
    let items = list(has_forks, &quote!(u32), quote!(items));
    let columns = list(has_calls && has_forks, &quote!(u32), quote!(columns));
    let register_bytes = number(rules.register_bytes);
    let rules = table(rules, &private);
    Ok(quote! {
        const #constant: #private::Table<'static, #code> = #rules;
        const #sizes: #private::Sizes = #private::Sizes::new(&#constant, CAPACITY);

        #[doc(hidden)]
        #[derive(Clone, Copy, Debug)]
        pub struct #name;

        impl #private::Source for #name {
            type Code = #code;
            type Frames = #frames;
            type Items = #items;
            type Columns = #columns;
            type Registers = [u8; #register_bytes];

            const ALPHABET: #private::core::option::Option<&'static #private::Alphabet> =
                #private::core::option::Option::Some(&#private::Alphabet {
                    classes: #constant.classes,
                    flag_bits: #constant.flag_bits,
                });

            #[inline(always)]
            fn table(&self) -> #private::Table<'_, #code> {
                #constant
            }

            #[inline(always)]
            fn capacity(&self) -> usize {
                CAPACITY
            }

            #[inline(always)]
            fn scratch(&self) -> impl #private::core::convert::AsMut<[u32]> {
                [0; #sizes.scratch]
            }
        }

        impl #private::Compiled for #name {
            const SOURCE: Self = Self;
        }
    })
}

/// Both the chart and the span table are some `squares` of bits, each `capacity` on a side.
pub fn fits_in_ram(what: &str, squares: usize, capacity: usize) -> Result<(), String> {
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
