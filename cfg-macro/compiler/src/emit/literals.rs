//! Writes numbers and arrays.

use crate::format::step::Step;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub fn bytes(values: &[u8]) -> TokenStream {
    let literal = Literal::byte_string(values);
    stored(quote!(u8), values.len(), quote!(*#literal))
}

pub fn codes(values: &[u16], wide: bool) -> TokenStream {
    if wide {
        stored(quote!(u16), values.len(), parsed(format!("{values:?}")))
    } else {
        bytes(&values.iter().map(|&code| code as u8).collect::<Vec<_>>())
    }
}

pub fn rows<const N: usize>(values: &[[u16; N]], wide: bool) -> TokenStream {
    let element = if wide {
        quote!([u16; #N])
    } else {
        quote!([u8; #N])
    };
    stored(element, values.len(), parsed(format!("{values:?}")))
}

pub fn steps(steps: &[Step], private: &TokenStream) -> TokenStream {
    let numbers = parsed(format!(
        "{:?}",
        Vec::from_iter(steps.iter().map(|step| step.pack()))
    ));
    stored(
        quote!(#private::Step),
        steps.len(),
        quote!(#private::Step::unpack_all(&#numbers)),
    )
}

/// Far quicker than a token at a time, which costs a call into the compiler for each.
fn parsed(array: String) -> TokenStream {
    array.parse().expect("an array of integers is valid Rust")
}

/// A reference to `array` in a static, so that flash holds one copy however often it is inlined.
fn stored(element: TokenStream, len: usize, array: TokenStream) -> TokenStream {
    let len = number(len);
    quote!({
        static ARRAY: [#element; #len] = #array;
        &ARRAY
    })
}
