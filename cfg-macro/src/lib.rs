//! The procedural macro behind `cfg_runtime::cfg_grammar!`. Depend on `cfg-runtime`, where it is
//! documented.

use proc_macro::TokenStream;

/// Takes the runtime crate's path, a `;`, and the grammars.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    cfg_compiler::expand(input.into()).into()
}
