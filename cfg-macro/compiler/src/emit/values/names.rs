//! How the evaluator's code spells its stacks, types, tags and variables.

use crate::emit::Module;
use crate::emit::literals::number;
use crate::grammar::RuleId;
use crate::plan::values::{Kind, Tag, Target, Values};
use crate::syntax::Reading;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// A plan, and the spellings for it. Its own names start with `__`, to keep clear of the user's.
pub struct Names<'a> {
    pub module: &'a Module<'a>,
    pub reading: &'a Reading,
    pub values: &'a Values,
    /// The runtime's hidden items.
    pub private: TokenStream,
    pub core: TokenStream,
    shown: Vec<RuleId>,
}

impl<'a> Names<'a> {
    pub fn new(module: &'a Module<'a>, values: &'a Values) -> Self {
        let private = module.private();
        Self {
            module,
            reading: module.reading,
            values,
            core: quote!(#private::core),
            private,
            shown: values.grammar.shown(),
        }
    }

    /// The type of the written `rule`.
    pub fn value_type(&self, rule: RuleId) -> &TokenStream {
        &self.reading.semantics.typed[&rule].value_type
    }

    pub fn kind_type(&self, kind: Kind) -> TokenStream {
        let core = &self.core;
        match kind {
            Kind::Value(rule) => self.value_type(rule).clone(),
            Kind::Text => quote!(&'input [#core::primitive::u8]),
            Kind::Number => quote!(#core::primitive::u32),
        }
    }

    /// The field that holds the stack for `kind`.
    pub fn stack(&self, kind: Kind) -> Ident {
        match kind {
            Kind::Value(rule) => format_ident!("values_{}", rule.0),
            Kind::Text => format_ident!("texts"),
            Kind::Number => format_ident!("numbers"),
        }
    }

    pub fn variable(&self, target: Target) -> Ident {
        match target {
            Target::Label(label) => format_ident!("__label_{}", label.0),
            Target::Passed => format_ident!("__passed"),
        }
    }

    /// The number by which `fold` knows `node`.
    pub fn place(&self, node: RuleId) -> usize {
        self.shown.partition_point(|&rule| rule < node)
    }

    /// Notes come first, so that a note's number is its tag.
    pub fn tag(&self, tag: Tag) -> Literal {
        number(match tag {
            Tag::Note(note) => note.into(),
            Tag::Node(node) => self.values.notes + self.place(node),
        })
    }

    pub fn tag_type(&self) -> TokenStream {
        let core = &self.core;
        match self.values.notes + self.shown.len() {
            ..=0x100 => quote!(#core::primitive::u8),
            0x101..=0x1_0000 => quote!(#core::primitive::u16),
            _ => quote!(#core::primitive::u32),
        }
    }

    /// A closure that tells whether a tag is one of `tags`.
    pub fn is_among(&self, tags: impl IntoIterator<Item = Tag>) -> TokenStream {
        let (core, tags) = (&self.core, tags.into_iter().map(|tag| self.tag(tag)));
        quote!(|__tag| #core::matches!(__tag, #(#tags)|*))
    }

    /// The contents of an `Option` that only a lack of room can leave empty.
    pub fn present(&self, option: TokenStream) -> TokenStream {
        let private = &self.private;
        quote!(#option.ok_or(#private::Halt)?)
    }
}
