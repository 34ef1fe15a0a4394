//! The macro's entry point: one module for each grammar.

use super::{Module, ambiguity, conversion, variants};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::rewrite::{self, Trailing};
use crate::grammar::{Expr, Grammar, Rule, RuleId};
use crate::syntax::declaration::{self, Declaration};
use crate::syntax::{Diagnostic, Diagnostics, Place, Reading};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::cell::OnceCell;

/// Expands the runtime crate's path, a `;`, and any number of grammars.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let in_path =
        |token: &TokenTree| !matches!(token, TokenTree::Punct(mark) if mark.as_char() == ';');
    let runtime: TokenStream = tokens.by_ref().take_while(in_path).collect();
    declaration::parse(tokens.collect())
        .into_iter()
        .map(|declaration| match declaration {
            Ok(declaration) => module(&declaration, &runtime),
            Err(error) => report(&error),
        })
        .collect()
}

fn module(declaration: &Declaration, runtime: &TokenStream) -> TokenStream {
    let Declaration {
        name,
        visibility,
        attributes,
        ..
    } = declaration;
    let manifest_dir = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| ".".into());
    let mut reading = declaration.read(manifest_dir.as_ref(), None);
    let (shown, variants): (Vec<RuleId>, Vec<Ident>) =
        variants::name(&mut reading).into_iter().unzip();
    let items_of = |reading: &Reading, variants: &[Ident], ram| {
        let grammar = &rewrite::plain(&reading.grammar, Trailing::Skipped)?;
        let module = Module {
            runtime,
            declaration,
            reading,
            grammar,
            trees: OnceCell::new(),
            variants,
            ram,
        };
        let items = module.items()?;
        let mut warnings = conversion::warnings(&module);
        warnings.extend(ambiguity::warning(&module));
        Ok((items, warnings))
    };

    let mut items = None;
    if !reading.diagnostics.has_errors() {
        match items_of(&reading, &variants, attributes.ram) {
            Ok((compiled, warnings)) => {
                warnings
                    .into_iter()
                    .for_each(|it| reading.diagnostics.push(it));
                items = Some(compiled);
            }
            Err(rewrite::Refusal {
                rule: None,
                message,
            }) => reading.diagnostics.error(name.span(), message),
            Err(refusal) => reading.diagnostics.push(reading.explain(refusal)),
        }
    }
    // Code that uses a faulty grammar still finds every item, so one mistake gives one error.
    let items = items.or_else(|| {
        let start = [Ident::new("Start", Span::call_site())];
        let variants = if shown.is_empty() {
            &start[..]
        } else {
            &variants
        };
        Some(
            items_of(&stub(variants.len(), &reading), variants, None)
                .ok()?
                .0,
        )
    });
    let (items, beside) = items.unwrap_or_default();

    let passed_through = &attributes.passed_through;
    // Inside the module, where its `cfg` and lint attributes apply to them.
    let reports = reading.diagnostics.iter().map(report);
    // Including a file is how a macro tells Cargo to rebuild when the file changes.
    let files = reading.files.iter().filter_map(|file| {
        let absolute = std::path::absolute(file).ok()?;
        absolute.to_str().map(Literal::string)
    });
    quote! {
        #passed_through
        #visibility mod #name {
            #(#reports)*
            #(const _: &[u8] = #runtime::__private::core::include_bytes!(#files);)*
            #items
        }
        #beside
    }
}

/// A trivial grammar with this many shown rules, to stand in for a `faulty` one.
fn stub(rules: usize, faulty: &Reading) -> Reading {
    let rule = Rule {
        public: true,
        body: Expr::Bytes(ByteSet::ALL),
        ..Rule::default()
    };
    Reading {
        grammar: Grammar {
            rules: vec![rule; rules],
            ..Grammar::default()
        },
        places: vec![Span::call_site().into(); rules],
        diagnostics: Diagnostics::default(),
        files: Vec::new(),
        semantics: faulty.semantics.stub(faulty.grammar.start),
    }
}

/// Tokens that make rustc show `diagnostic`.
fn report(diagnostic: &Diagnostic) -> TokenStream {
    let span = diagnostic.place.token();
    let mut message = Literal::string(&match diagnostic.place {
        Place::Token(_) => diagnostic.message.clone(),
        Place::File(..) => diagnostic.to_string(),
    });
    message.set_span(span);
    if diagnostic.is_error() {
        // It is in scope whatever the prelude. With a path, rustc would add a note about the macro.
        return quote_spanned!(span=> compile_error! { #message });
    }
    // Using something deprecated is the only warning that a macro can raise on stable Rust.
    let used = Ident::new("GRAMMAR_WARNING", span);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const #used: () = ();
            #used
        };
    }
}
