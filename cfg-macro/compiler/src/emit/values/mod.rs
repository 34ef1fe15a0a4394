//! Writes `parse` and the code around each action.

use super::Module;
use crate::grammar::rewrite::Refusal;
use proc_macro2::TokenStream;

/// The items inside the module, and those beside it.
pub fn items(_module: &Module) -> Result<(TokenStream, TokenStream), Refusal> {
    Ok(Default::default())
}
