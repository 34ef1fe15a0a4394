//! Writes `prefix` and `Frames`.

use super::Module;
use crate::grammar::rewrite::Refusal;
use proc_macro2::TokenStream;

pub fn items(_module: &Module) -> Result<TokenStream, Refusal> {
    Ok(TokenStream::new())
}
