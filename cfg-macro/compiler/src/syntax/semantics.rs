//! The Rust in a grammar: types, labels and actions.

/// What the rules of one grammar compute.
#[derive(Clone, Debug, Default)]
pub struct Semantics {}

impl Semantics {
    /// For a trivial grammar that stands in for a faulty one, and whose rule 0 is for `start`.
    pub fn stub(&self, _start: crate::grammar::RuleId) -> Self {
        Self::default()
    }
}
