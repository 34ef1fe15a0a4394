//! The macro's entry point: one module for each grammar.

use crate::byte_set::ByteSet;
use crate::grammar::{Expr, Grammar, Rule, RuleId};
use crate::notation::declaration::{self, Declaration};
use crate::notation::{Diagnostic, Place};
use crate::{emit, variants};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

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
    let items_of = |grammar: &Grammar, variants: &[Ident]| {
        let module = emit::Module {
            runtime,
            capacity: attributes.capacity(),
            spans: attributes.spans,
            variants,
        };
        emit::items(grammar, &module)
    };

    let mut items = None;
    if !reading.diagnostics.has_errors() {
        let compiled = items_of(&reading.grammar, &variants);
        let compiled = compiled.map_err(|message| Diagnostic::error(name.span(), message));
        items = reading.diagnostics.report(compiled);
    }
    // Code that uses a faulty grammar still finds every item, so one mistake gives one error.
    let items = items.or_else(|| match shown.len() {
        0 => items_of(&stub(1), &[Ident::new("Start", Span::call_site())]).ok(),
        rules => items_of(&stub(rules), &variants).ok(),
    });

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
            #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
            #items
        }
    }
}

/// A trivial grammar with this many shown rules.
fn stub(rules: usize) -> Grammar {
    let rule = |_| Rule {
        name: String::new(),
        public: true,
        body: Expr::Bytes(ByteSet::ALL),
    };
    Grammar {
        rules: (0..rules).map(rule).collect(),
        start: RuleId(0),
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
        return quote_spanned!(span=> ::core::compile_error! { #message });
    }
    // Using something deprecated is the only warning that a macro can raise on stable Rust.
    let used = Ident::new("USELESS_RULE", span);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const #used: () = ();
            #used
        };
    }
}
