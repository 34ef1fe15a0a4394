//! Writes the enum `Rule`.

use super::Module;
use proc_macro2::TokenStream;
use quote::quote;

pub fn items(module: &Module) -> TokenStream {
    let Module {
        runtime,
        variants,
        grammar,
        ..
    } = module;
    let core = quote!(#runtime::__private::core);
    let shown = grammar.shown();
    let names: Vec<&str> = shown.iter().map(|&rule| &*grammar[rule].name).collect();
    let docs = names.iter().map(|name| format!(" The rule `{name}`."));
    let helps = shown.iter().map(|&rule| &grammar[rule].doc);
    let start = &variants[shown.partition_point(|&rule| rule < grammar.start)];
    quote! {
        /// The rules that show in trees, in the order of their declaration.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {
            #(#[doc = #docs] #variants,)*
        }

        impl Rule {
            /// Every shown rule, in the order of declaration.
            pub const ALL: &'static [Self] = &[#(Self::#variants),*];

            /// The rule's name as the grammar spells it.
            #[must_use]
            pub const fn name(self) -> &'static str {
                match self {
                    #(Self::#variants => #names,)*
                }
            }

            /// The rule's doc comment, for help text. It is empty if there is none.
            #[must_use]
            pub const fn doc(self) -> &'static str {
                const DOCS: &[&str] = &[#(#helps),*];
                DOCS[self as usize]
            }
        }

        impl #core::fmt::Display for Rule {
            fn fmt(&self, f: &mut #core::fmt::Formatter<'_>) -> #core::fmt::Result {
                f.pad(self.name())
            }
        }

        impl #runtime::__private::Sealed for Rule {}

        impl #runtime::Rule for Rule {
            const START: Self = Self::#start;
            const ALL: &'static [Self] = Self::ALL;

            fn index(self) -> usize {
                self as usize
            }

            fn name(self) -> &'static str {
                Self::name(self)
            }

            fn doc(self) -> &'static str {
                Self::doc(self)
            }
        }
    }
}
