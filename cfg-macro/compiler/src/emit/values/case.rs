//! Writes the code for one alternative: it takes the values of its labels, and calls its action.

use super::names::Names;
use super::take;
use crate::grammar::RuleId;
use crate::grammar::count::Encoding;
use crate::plan::values::{Anchored, Arity, Case, Offset, Outcome, Recipe, Target};
use crate::syntax::semantics::Action;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// Writes alternatives, and gathers what they need outside `reduce`.
pub struct CaseWriter<'a> {
    pub names: &'a Names<'a>,
    /// A function for each action.
    pub actions: TokenStream,
    /// The bytes that each alternative takes to sort its values, if it does.
    pub scratch: Vec<TokenStream>,
}

impl<'a> CaseWriter<'a> {
    pub fn new(names: &'a Names<'a>) -> Self {
        Self {
            names,
            actions: TokenStream::new(),
            scratch: Vec::new(),
        }
    }

    /// A block that gives the value of an alternative of the written `rule`.
    pub fn value(&mut self, rule: RuleId, case: &Case) -> TokenStream {
        let (names, recipe) = (self.names, &case.recipe);
        let mut scratch = Vec::new();
        let takes =
            (recipe.takes.iter()).map(|it| take::statements(names, it, recipe, &mut scratch));
        let takes: TokenStream = takes.collect();
        if !scratch.is_empty() {
            self.scratch.push(quote!(#(#scratch)+*));
        }
        let anchored = recipe.bindings.iter().filter_map(|(&target, binding)| {
            let (variable, value) = (names.variable(target), read(names, binding.anchored?, rule));
            Some(quote!(let #variable = #value;))
        });
        let value = match recipe.outcome {
            Outcome::Action(index) => self.call(rule, index, recipe),
            Outcome::Same => quote!(__passed),
            _ => converted(names, rule, case),
        };
        quote!({ #takes #(#anchored)* #value })
    }

    /// Adds the function for an action, and gives the call. As a function it sees only its labels,
    /// `return` and `?` work in it, and a type error is the action's own.
    fn call(&mut self, rule: RuleId, index: usize, recipe: &Recipe) -> TokenStream {
        let names = self.names;
        let (core, semantics) = (&names.core, &names.reading.semantics);
        let Some(Action { block, is_fallible }) =
            &semantics.typed[&rule].alternatives[index].action
        else {
            return quote!();
        };
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for (&target, binding) in &recipe.bindings {
            let Target::Label(label) = target else {
                continue;
            };
            let (item, variable) = (names.kind_type(binding.kind), names.variable(target));
            let (parameter_type, argument) = match binding.arity {
                Arity::One => (item, quote!(#variable)),
                Arity::Optional => (quote!(#core::option::Option<#item>), quote!(#variable)),
                // By reference, so that an action that forgets it cannot keep it from its `drop`.
                Arity::Many(_) => (
                    quote!(impl #core::iter::DoubleEndedIterator<Item = #item>
                        + #core::iter::ExactSizeIterator),
                    quote!(&mut #variable),
                ),
            };
            let pattern = pattern(&semantics[label]);
            parameters.push(quote!(#pattern: #parameter_type));
            arguments.push(argument);
        }
        let (function, value) = (
            format_ident!("__action_{}_{index}", rule.0),
            names.value_type(rule),
        );
        let call = quote!(#function(#(#arguments),*));
        let (result, call) = match is_fallible {
            true => (
                quote!(#core::result::Result<#value, &'static #core::primitive::str>),
                quote!({ let __result = #call; self.input.accept(__result, __start)? }),
            ),
            false => (value.clone(), call),
        };
        // With braces of its own the function is the macro's, and no lint finds fault with its head.
        let statements = block.stream();
        self.actions.extend(quote! {
            #[inline]
            #[allow(clippy::unnecessary_wraps)]
            fn #function<'input>(#(#parameters),*) -> #result { #statements }
        });
        call
    }
}

/// The pattern that binds `label`, which may be a keyword.
fn pattern(label: &Ident) -> TokenStream {
    let name = label.to_string();
    if matches!(&*name, "_" | "self" | "Self" | "super" | "crate") {
        return quote!(_);
    }
    let label = Ident::new_raw(name.trim_start_matches("r#"), label.span());
    quote!(mut #label)
}

/// The value of an alternative that has neither an action nor a child of its own type.
fn converted(names: &Names, rule: RuleId, case: &Case) -> TokenStream {
    let recipe = &case.recipe;
    let (private, value) = (&names.private, names.value_type(rule));
    let alternatives = &names.reading.semantics.typed[&rule].alternatives;
    let span = alternatives[case.first].span;
    let passed = recipe.bindings.get(&Target::Passed);
    let (maker, argument) = match passed.map(|binding| names.kind_type(binding.kind)) {
        Some(child) => (quote!(Passing::<#child, #value>), quote!(__passed,)),
        None => (quote!(Making::<#value>), quote!()),
    };
    let method = match recipe.outcome {
        Outcome::Child => "of_child",
        Outcome::Number {
            is_text_sound: true,
        } => "of_number",
        Outcome::Number { .. } => "only_of_number",
        Outcome::FewDigits => "of_few_digits",
        _ => "of_text",
    };
    // A type without `FromStr` is reported at one of these.
    let [variable, method] =
        ["__maker", method].map(|it| Ident::new(it, Span::call_site().located_at(span)));
    let name = &names.reading.grammar[rule].name;
    quote!({
        let #variable = #private::#maker::NEW;
        let __value = #variable.#method(#argument self.input.text(__start, __end)?);
        self.input.require(__value, __start, #name)?
    })
}

/// The text or the number at a fixed place in a node. An error names the written `rule`.
pub fn read(names: &Names, anchored: Anchored, rule: RuleId) -> TokenStream {
    let [start, end] = anchored.range.map(|offset| match offset {
        Offset::FromStart(0) => quote!(__start),
        Offset::FromEnd(0) => quote!(__end),
        Offset::FromStart(bytes) => quote!(__start.wrapping_add(#bytes.into())),
        Offset::FromEnd(bytes) => quote!(__end.wrapping_sub(#bytes.into())),
    });
    let text = quote!(self.input.text(#start, #end)?);
    let reader = match anchored.encoding {
        None => return text,
        Some(Encoding::Decimal) => quote!(decimal),
        Some(Encoding::Hex) => quote!(hex),
        Some(Encoding::BigEndian) => quote!(big_endian),
        Some(Encoding::LittleEndian) => quote!(little_endian),
        Some(Encoding::Varint) => quote!(varint),
    };
    let (private, name) = (&names.private, &names.reading.grammar[rule].name);
    quote!(self.input.require(#private::number::#reader(#text), #start, #name)?)
}
