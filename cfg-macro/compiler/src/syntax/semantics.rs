//! The Rust in a grammar: types, labels and actions.

use crate::grammar::RuleId;
use crate::grammar::form::LabelId;
use proc_macro2::{Group, Ident, Span, TokenStream};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

/// What the rules of one grammar compute.
#[derive(Clone, Debug, Default)]
pub struct Semantics {
    /// The rules that have a type.
    pub typed: BTreeMap<RuleId, Typed>,
    /// The name of each [`LabelId`].
    pub labels: Vec<Ident>,
    /// The rules with an `#[allow]` that covers warnings.
    pub allowed: BTreeSet<RuleId>,
    /// Whether this belongs to the stand-in for a faulty grammar, and has types but no actions.
    pub is_stub: bool,
}

/// A rule that has a value.
#[derive(Clone, Debug)]
pub struct Typed {
    /// Its type, which may mention `'input`.
    pub value_type: TokenStream,
    /// One for each of its alternatives, in the order written.
    pub alternatives: Vec<Alternative>,
}

/// How one alternative gets its value.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its first token.
    pub span: Span,
    /// What follows `=>` or `=>?`.
    pub action: Option<Action>,
}

/// `=> { … }` or `=>? { … }`
#[derive(Clone, Debug)]
pub struct Action {
    /// The braces and all in them.
    pub block: Group,
    /// Whether it gives a `Result`.
    pub is_fallible: bool,
}

impl Semantics {
    /// Whether any rule has a type.
    pub fn has_types(&self) -> bool {
        !self.typed.is_empty()
    }

    /// For a trivial grammar that stands in for a faulty one, and whose rule 0 is for `start`.
    pub fn stub(&self, start: RuleId) -> Self {
        let start = self.typed.get(&start).map(|typed| Typed {
            value_type: typed.value_type.clone(),
            alternatives: Vec::new(),
        });
        Self {
            typed: start.map(|typed| (RuleId(0), typed)).into_iter().collect(),
            is_stub: true,
            ..Self::default()
        }
    }
}

impl Index<LabelId> for Semantics {
    type Output = Ident;
    fn index(&self, label: LabelId) -> &Ident {
        &self.labels[label.0]
    }
}
