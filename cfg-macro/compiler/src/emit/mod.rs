//! Writes the items of a grammar's module.
//!
//! The module imports nothing, so names in the user's scope cannot reach it. `core` is the one name
//! that a crate can take over everywhere, and it comes through the runtime.

mod ambiguity;
mod check;
mod conversion;
mod determinism;
mod expand;
mod literals;
mod rule;
mod spans;
mod steps;
mod storage;
mod table;
mod trees;
mod values;
mod variants;
mod wire;
mod words;

pub use expand::expand;

use crate::budget::{Budget, TooLarge};
use crate::grammar::Grammar;
use crate::grammar::rewrite::Refusal;
use crate::plan::trees::Trees;
use crate::syntax::Reading;
use crate::syntax::declaration::Declaration;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::cell::OnceCell;

/// A grammar that is ready to become a module.
pub struct Module<'a> {
    /// The path of `cfg-runtime`.
    pub runtime: &'a TokenStream,
    /// Its name, visibility and attributes.
    pub declaration: &'a Declaration,
    /// The rules as written.
    pub reading: &'a Reading,
    /// The plain rules. The start rule derives something.
    pub grammar: &'a Grammar,
    /// Their tables for nodes, once they are asked for.
    trees: OnceCell<Result<Trees, TooLarge>>,
    /// The variant of `Rule` for each of [`Grammar::shown`].
    pub variants: &'a [Ident],
    /// What `#[ram]` gives, unless this stands in for a faulty grammar, which that may be too little for.
    pub ram: Option<usize>,
}

impl Module<'_> {
    /// The path of the runtime's hidden items.
    fn private(&self) -> TokenStream {
        let runtime = self.runtime;
        quote!(#runtime::__private)
    }

    fn capacity(&self) -> usize {
        self.declaration.attributes.capacity()
    }

    fn trees(&self) -> &Result<Trees, TooLarge> {
        (self.trees).get_or_init(|| Trees::new(self.grammar, Budget::NORMAL))
    }

    /// The items inside the module, and those that stand beside it to see the user's names.
    fn items(&self) -> Result<(TokenStream, TokenStream), Refusal> {
        // What can be refused comes first, so that a refusal waits for no other table.
        let (mut inside, spans) = (check::items(self)?, spans::items(self)?);
        let wire = wire::items(self)?;
        if let Ok(trees) = self.trees() {
            self.require_settled(trees)?;
        }
        let (values, beside) = values::items(self)?;
        let trees = trees::items(self, self.trees());
        inside.extend([
            rule::items(self),
            trees,
            spans,
            wire,
            words::items(self)?,
            values,
        ]);
        Ok((inside, beside))
    }
}
