//! Writes the code that moves an alternative's values from a stack to its labels.

use super::names::Names;
use crate::emit::literals::number;
use crate::plan::values::{Arity, Middle, Recipe, Take, Target};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Statements that move values from one stack into the variables of their targets.
pub fn statements(
    names: &Names,
    take: &Take,
    recipe: &Recipe,
    scratch: &mut Vec<TokenStream>,
) -> TokenStream {
    let (private, core, stack) = (&names.private, &names.core, names.stack(take.kind));
    let bind = |target: &Option<Target>, option: TokenStream| match *target {
        Some(target) => {
            let (variable, value) = (names.variable(target), names.present(option));
            quote!(let #variable = #value;)
        }
        None => quote!(let _ = #option;),
    };
    let pop = |targets: &[Option<Target>]| -> TokenStream {
        let newest_first = targets.iter().rev();
        newest_first
            .map(|it| bind(it, quote!(self.#stack.pop())))
            .collect()
    };
    let before = number(take.before.len());
    // Binds `rest` to the `count` values of the middle, after those before it have been read.
    let oldest_first = |rest: &Ident, count: TokenStream, limit: TokenStream| {
        let taken = names.present(quote!(self.#stack.take(#count.wrapping_add(#before), #limit)));
        let next = quote!(#core::iter::Iterator::next(&mut #rest));
        let before = take.before.iter().map(|it| bind(it, next.clone()));
        quote!(let mut #rest = #taken; #(#before)*)
    };
    let limit = |most: usize| most.min(names.module.capacity());
    let rest = match &take.middle {
        Middle::Empty => pop(&take.before),
        Middle::Single {
            target,
            tags,
            others,
        } => {
            let (variable, is_middle) = (names.variable(*target), names.is_among(tags.clone()));
            let count = quote!(self.trail.count(__floor, #is_middle).wrapping_sub(#others));
            if let Arity::Many(most) = recipe.bindings[target].arity {
                let limit = limit(most) + take.before.len();
                oldest_first(&variable, count, quote!(#limit))
            } else {
                let before = pop(&take.before);
                quote! {
                    let #variable = match #count {
                        0 => #core::option::Option::None,
                        _ => self.#stack.pop(),
                    };
                    #before
                }
            }
        }
        Middle::Sorted(keys) => {
            let rest = format_ident!("__rest_of_{stack}");
            let is_key = names.is_among(keys.iter().map(|key| key.0));
            let count = quote!(self.trail.count(__floor, #is_key));
            let start = oldest_first(&rest, count, quote!(#core::primitive::usize::MAX));
            let next = quote!(#core::iter::Iterator::next(&mut #rest));
            let arms = keys.iter().map(|&(tag, target)| {
                let tag = names.tag(tag);
                let Some(target) = target else {
                    return quote!(#tag => { let _ = #next; });
                };
                let (variable, value) = (names.variable(target), names.present(next.clone()));
                match recipe.bindings[&target].arity {
                    Arity::Many(_) => quote!(#tag => #variable.push(#value)?,),
                    _ => quote!(#tag => #variable = #next,),
                }
            });
            let mut targets: Vec<Target> = keys.iter().filter_map(|key| key.1).collect();
            targets.sort();
            targets.dedup();
            let (mut declared, mut finished) = (quote!(), quote!());
            for target in targets {
                let (variable, arity) = (names.variable(target), recipe.bindings[&target].arity);
                if let Arity::Many(most) = arity {
                    let (item, size) = (names.kind_type(take.kind), limit(most));
                    let list = quote!(#private::Stack::<#item, #size>);
                    scratch.push(quote!(#core::mem::size_of::<#list>()));
                    declared.extend(quote!(let mut #variable = #list::new();));
                    finished.extend(quote!(let mut #variable = #variable.take_all();));
                } else {
                    declared.extend(quote!(let mut #variable = #core::option::Option::None;));
                    if arity == Arity::One {
                        finished.extend(bind(&Some(target), quote!(#variable)));
                    }
                }
            }
            quote! {
                #start #declared
                for &__tag in self.trail.above(__floor) {
                    match __tag { #(#arms)* _ => {} }
                }
                #finished
            }
        }
    };
    let after = pop(&take.after);
    quote!(#after #rest)
}
