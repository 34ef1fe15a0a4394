//! Writes the items of a grammar's module.

use crate::grammar::Grammar;
use proc_macro2::{Ident, TokenStream};

/// What a grammar's attributes and notation decide about its module.
pub struct Module<'a> {
    /// The path of `cfg-runtime`.
    pub runtime: &'a TokenStream,
    /// Chart columns.
    pub capacity: usize,
    /// Whether to emit `SpanTable`.
    pub spans: bool,
    /// The variant of `Rule` for each of [`Grammar::shown`].
    pub variants: &'a [Ident],
}

/// Compiles `grammar`, whose start rule must derive something, to the contents of its module.
pub fn items(grammar: &Grammar, module: &Module) -> Result<TokenStream, String> {
    let _ = (
        grammar,
        module.runtime,
        module.capacity,
        module.spans,
        module.variants,
    );
    Ok(TokenStream::new())
}
