//! Writes the type that holds a grammar's stacks and reduces its nodes.

use super::case::{self, CaseWriter};
use super::names::Names;
use crate::emit::literals::number;
use crate::grammar::RuleId;
use crate::plan::values::{Anchored, Case, Kind, Offset, Outcome, Reduction, Tag};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The type `__Evaluator` and the actions, and an expression for the bytes that one reduction may
/// take besides.
///
/// Where the steps are code, each call of `reduce` folds to one rule's method. Those stay out of line:
/// inlined into `reduce` first, all would be copied for every step, which takes minutes to optimise.
pub fn items(names: &Names) -> (TokenStream, TokenStream) {
    let Names {
        values,
        private,
        core,
        ..
    } = names;
    let mut writer = CaseWriter::new(names);
    let bodies: Vec<TokenStream> = (values.reductions.iter())
        .map(|(&node, reduction)| body(&mut writer, node, reduction))
        .collect();
    let nodes = || values.reductions.keys();
    let methods: Vec<_> = nodes().map(|it| format_ident!("reduce_{}", it.0)).collect();
    let places = nodes().map(|&node| number(names.place(node)));
    let CaseWriter {
        actions, scratch, ..
    } = writer;
    let stacks: Vec<_> = values.stacks.keys().map(|&it| names.stack(it)).collect();
    let types = values.stacks.keys().map(|&kind| names.kind_type(kind));
    let sizes = values.stacks.values().map(|&size| number(size));
    let (tag, trail) = (names.tag_type(), number(values.trail));
    let (result, value) = (names.stack(values.result), names.kind_type(values.result));
    let module = &names.module.declaration.name;
    let usize = quote!(#core::primitive::usize);
    let outcome = quote!(#core::result::Result<(), #private::Halt>);
    let items = quote! {
        #actions

        struct __Evaluator<'input> {
            input: #private::Input<'input>,
            trail: #private::Trail<#tag, #trail>,
            #(#stacks: #private::Stack<#types, #sizes>,)*
        }

        impl<'input> #private::Evaluator<'input> for __Evaluator<'input> {
            type Value = #value;
            type Trees = #module::__ValueTrees;

            #[inline(always)]
            fn new(__input: &'input [#core::primitive::u8]) -> Self {
                Self {
                    input: #private::Input::new(__input),
                    trail: #private::Trail::new(),
                    #(#stacks: #private::Stack::new(),)*
                }
            }

            #[inline(always)]
            fn take_value(&mut self) -> #core::option::Option<Self::Value> {
                self.#result.pop()
            }

            #[inline(always)]
            fn input(&self) -> &#private::Input<'input> {
                &self.input
            }
        }

        impl<'input> #private::Reducer for __Evaluator<'input> {
            #[inline(always)]
            fn height(&self) -> #usize {
                self.trail.height()
            }

            #[inline(always)]
            fn note(&mut self, __note: #usize) -> #outcome {
                self.trail.push(__note)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn reduce(
                &mut self,
                __rule: #usize,
                __span: #core::ops::Range<#usize>,
                __floor: #usize,
            ) -> #outcome {
                match __rule {
                    #(#places => self.#methods(__span.start, __span.end, __floor),)*
                    _ => #core::result::Result::Ok(()),
                }
            }
        }

        impl<'input> __Evaluator<'input> {#(
            #[inline(never)]
            #[allow(clippy::unnecessary_wraps)]
            fn #methods(&mut self, __start: #usize, __end: #usize, __floor: #usize) -> #outcome {
                #bodies
                #core::result::Result::Ok(())
            }
        )*}
    };
    (items, quote!(#private::largest(&[#(#scratch),*])))
}

/// The statements that reduce `node`.
fn body(writer: &mut CaseWriter, node: RuleId, reduction: &Reduction) -> TokenStream {
    let names = writer.names;
    let push_own = |encoding, kind, rule| {
        let range = [Offset::FromStart(0), Offset::FromEnd(0)];
        let value = case::read(names, Anchored { range, encoding }, rule);
        let stack = names.stack(kind);
        quote!(let __value = #value; self.#stack.push(__value)?;)
    };
    let forget_children = quote!(self.trail.truncate(__floor););
    let work = match *reduction {
        Reduction::Text => push_own(None, Kind::Text, RuleId::default()),
        Reduction::Number(encoding, rule) => push_own(Some(encoding), Kind::Number, rule),
        Reduction::Discard(kind) => {
            let stack = names.stack(kind);
            quote!(let _ = self.#stack.pop(); #forget_children)
        }
        Reduction::Rule {
            rule,
            kept,
            ref cases,
        } => {
            let chosen = choose(writer, rule, kept, cases);
            let leaves_tags = |case: &Case| !case.recipe.takes.is_empty();
            let has_tags = cases.len() > 1 || cases.iter().any(leaves_tags);
            let forget_children = has_tags.then_some(forget_children);
            quote!(#chosen #forget_children)
        }
    };
    let tag = names.values.tagged.contains(&node).then(|| {
        let tag = names.tag(Tag::Node(node));
        quote!(self.trail.push(#tag)?;)
    });
    quote!(#work #tag)
}

/// Statements that find which of `cases` holds, and put its value on the stack for `kept`.
fn choose(
    writer: &mut CaseWriter,
    rule: RuleId,
    kept: Option<Kind>,
    cases: &[Case],
) -> TokenStream {
    let names = writer.names;
    let core = &names.core;
    let (mut in_place, mut arms) = (Vec::new(), Vec::new());
    for case in cases {
        let keys = case.keys.iter().map(|&key| names.tag(key));
        let pattern = match case.keys.is_empty() {
            true => quote!(_),
            false => quote!(#core::option::Option::Some(#(#keys)|*)),
        };
        let recipe = &case.recipe;
        // The child's value is already where the parent's belongs.
        if kept.is_some() && recipe.outcome == Outcome::Same && recipe.takes.len() == 1 {
            in_place.push(case);
            arms.push(quote!(#pattern => break '__reduce,));
        } else {
            let value = writer.value(rule, case);
            arms.push(quote!(#pattern => #value,));
        }
    }
    if in_place.len() == cases.len() {
        return quote!();
    }
    let key = match cases.len() {
        1 => quote!(()),
        _ => {
            let is_key = names.is_among(cases.iter().flat_map(|case| case.keys.iter().copied()));
            quote!(self.trail.find(__floor, #is_key))
        }
    };
    let push = kept.map(|kind| {
        let stack = names.stack(kind);
        quote!(self.#stack.push(__value)?;)
    });
    let label = (!in_place.is_empty()).then(|| quote!('__reduce:));
    let value_type = names.value_type(rule);
    quote! {
        #label {
            let __value: #value_type = match #key { #(#arms)* };
            #push
        }
    }
}
