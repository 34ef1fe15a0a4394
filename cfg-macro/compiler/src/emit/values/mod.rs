//! Writes `parse` and the code around each action.
//!
//! Types and actions must see the names around the macro, which a module inside a function cannot.
//! So they go in an anonymous constant beside the module, and that names all else by full paths.

mod case;
mod evaluator;
mod names;
mod take;

use super::Module;
use crate::budget::Budget;
use crate::grammar::rewrite::Refusal;
use crate::plan::values::Values;
use names::Names;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

/// The items inside the module, and those beside it.
pub fn items(module: &Module) -> Result<(TokenStream, TokenStream), Refusal> {
    let semantics = &module.reading.semantics;
    let Some(start) = semantics.typed.get(&module.reading.grammar.start) else {
        return Ok(Default::default());
    };
    let (runtime, private) = (module.runtime, module.private());
    let core = quote!(#private::core);
    let (name, value) = (&module.declaration.name, &start.value_type);
    let mut inside = interface(module, value);
    let (evaluator, parse, ram) = if semantics.is_stub {
        (quote!(), quote!(#core::unreachable!()), quote!(0))
    } else {
        let (values, trees) = Values::compile(module.reading, module.capacity(), Budget::NORMAL)?;
        module.require_settled(&trees)?;
        inside.extend(super::trees::source("__ValueTrees", &trees, module));
        let slots = trees.fold_slots(module.capacity());
        let (evaluator, scratch) = evaluator::items(&Names::new(module, &values));
        let parse =
            quote!(#private::evaluate::<#name::Grammar, __Evaluator<'input>, #slots>(__input));
        let ram = quote! {
            #private::largest(&[
                #core::mem::size_of::<__Evaluator<'input>>() + 4 * #slots + #scratch,
                #name::RAM_BYTES,
            ])
        };
        (evaluator, parse, ram)
    };
    let attributes = shared_attributes(module.declaration.attributes.passed_through.clone());
    let beside = quote! {
        #attributes
        const _: () = {
            #evaluator

            impl<'input> #private::Parse<'input, #value> for #name::__Values {
                #[inline]
                fn parse(
                    __input: &'input [#core::primitive::u8],
                ) -> #core::result::Result<#value, #runtime::Error> {
                    #parse
                }
            }

            impl #name::__Values {
                #[doc(hidden)]
                pub const fn ram_bytes<'input>() -> #core::primitive::usize {
                    #ram
                }
            }
        };
    };
    Ok((inside, beside))
}

/// What the module offers, for a start rule of the type `value`.
fn interface(module: &Module, value: &TokenStream) -> TokenStream {
    let (runtime, private) = (module.runtime, module.private());
    let core = quote!(#private::core);
    // Without a bound on `'input`, `parse` is also a `for<'a> Fn(&'a str)`.
    let bound = match mentions(value.clone(), "input") {
        true => quote!(__Values: #private::Parse<'input, T>),
        false => quote!(__Values: for<'any> #private::Parse<'any, T>),
    };
    let doc = format!(" The value of the whole of `input`. `T` is always `{value}`.");
    let input = quote!(&'input (impl #core::convert::AsRef<[u8]> + ?#core::marker::Sized));
    quote! {
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug)]
        pub struct __Values;

        /// The size of the working memory that [`parse`] keeps on the stack.
        pub const PARSE_RAM_BYTES: usize = __Values::ram_bytes();

        #[doc = #doc]
        ///
        /// # Errors
        ///
        /// The error of [`check`] if there is one. Otherwise `Invalid` for a match that has no
        /// value, or `Capacity`.
        pub fn parse<'input, T>(input: #input) -> #core::result::Result<T, #runtime::Error>
        where
            #bound,
        {
            <__Values as #private::Parse<'input, T>>::parse(input.as_ref())
        }

        /// The value of the longest sentence at the start of `input`, and the bytes after it. `T` is
        /// as for [`parse`].
        ///
        /// # Errors
        ///
        /// That of [`prefix`], or that of [`parse`] on the sentence.
        pub fn parse_prefix<'input, T>(
            input: #input,
        ) -> #core::result::Result<(T, &'input [u8]), #runtime::Error>
        where
            #bound,
        {
            let input = input.as_ref();
            let (sentence, rest) = input.split_at_checked(prefix(input)?).unwrap_or_default();
            parse(sentence).map(|value| (value, rest))
        }
    }
}

fn mentions(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), word),
        TokenTree::Ident(ident) => ident == word,
        _ => false,
    })
}

/// Those of the module's `attributes` that hold for its actions too: conditions and lint levels.
fn shared_attributes(attributes: TokenStream) -> TokenStream {
    const SHARED: [&str; 5] = ["cfg", "cfg_attr", "allow", "warn", "deny"];
    fn name(tokens: TokenStream) -> Option<Ident> {
        match tokens.into_iter().next()? {
            TokenTree::Group(fragment) if fragment.delimiter() == Delimiter::None => {
                name(fragment.stream())
            }
            TokenTree::Ident(name) => Some(name),
            _ => None,
        }
    }
    let shared = attributes.into_iter().filter_map(|token| match token {
        TokenTree::Group(brackets) => {
            let name = name(brackets.stream())?;
            SHARED
                .iter()
                .any(|it| name == it)
                .then(|| quote!(# #brackets))
        }
        _ => None,
    });
    shared.collect()
}
