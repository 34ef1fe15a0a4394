//! Writes a rule table as a constant.

use super::literals::{bytes, codes, number, rows};
use crate::table::Table;
use crate::with_table_fields;
use proc_macro2::TokenStream;
use quote::quote;

pub fn table(table: &Table, private: &TokenStream) -> TokenStream {
    let context = Context {
        wide: table.wide,
        private,
    };
    macro_rules! fields {
        ($($_group:ident { $($(#[$_doc:meta])* $field:ident: $_type:ty,)* })*) => {
            [$($((quote!($field), table.$field.tokens(&context)),)*)*]
        };
    }
    let fields = with_table_fields!(fields).map(|(name, value)| quote!(#name: #value));
    quote!(#private::Table { #(#fields,)* })
}

pub fn code_type(table: &Table) -> TokenStream {
    if table.wide { quote!(u16) } else { quote!(u8) }
}

struct Context<'a> {
    wide: bool,
    private: &'a TokenStream,
}

/// A field of a table.
trait Field {
    fn tokens(&self, context: &Context) -> TokenStream;
}

impl Field for usize {
    fn tokens(&self, _: &Context) -> TokenStream {
        let literal = number(*self);
        quote!(#literal)
    }
}

impl Field for bool {
    fn tokens(&self, _: &Context) -> TokenStream {
        quote!(#self)
    }
}

impl Field for u32 {
    fn tokens(&self, _: &Context) -> TokenStream {
        quote!(#self)
    }
}

impl<T: Field> Field for Option<T> {
    fn tokens(&self, context: &Context) -> TokenStream {
        let private = context.private;
        match self.as_ref().map(|value| value.tokens(context)) {
            Some(value) => quote!(#private::core::option::Option::Some(#value)),
            None => quote!(#private::core::option::Option::None),
        }
    }
}

impl Field for Vec<u8> {
    fn tokens(&self, _: &Context) -> TokenStream {
        bytes(self)
    }
}

impl Field for Vec<u16> {
    fn tokens(&self, context: &Context) -> TokenStream {
        codes(self, context.wide)
    }
}

impl Field for Vec<[u16; 3]> {
    fn tokens(&self, context: &Context) -> TokenStream {
        rows(self, context.wide)
    }
}

impl Field for Vec<[u32; 4]> {
    fn tokens(&self, _: &Context) -> TokenStream {
        let len = number(self.len());
        let rows = self.iter().map(|row| quote!([#(#row),*]));
        quote!({
            static ARRAY: [[u32; 4]; #len] = [#(#rows),*];
            &ARRAY
        })
    }
}
