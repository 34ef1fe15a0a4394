//! The macro's entry point.

use proc_macro2::TokenStream;

/// Expands the runtime crate's path, a `;`, and any number of grammars.
pub fn expand(input: TokenStream) -> TokenStream {
    let _ = (input, crate::emit::items);
    TokenStream::new()
}
