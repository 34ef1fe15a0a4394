//! The procedural macro behind `cfg_runtime::cfg_grammar!`. Depend on `cfg-runtime`, where it is
//! documented.

use proc_macro::TokenStream;

/// Takes the runtime crate's path, a `;`, and the grammars.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    cfg_compiler::expand(input.into()).into()
}

/// Gives the runtime the types of the table's format, which the compiler defines.
#[doc(hidden)]
#[proc_macro]
pub fn table_format(_: TokenStream) -> TokenStream {
    cfg_compiler::format::for_runtime().into()
}

/// Gives the runtime the module of the transducer's steps.
#[doc(hidden)]
#[proc_macro]
pub fn step_format(_: TokenStream) -> TokenStream {
    cfg_compiler::format::steps_for_runtime().into()
}
