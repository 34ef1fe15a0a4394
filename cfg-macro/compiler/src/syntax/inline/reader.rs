//! What is known while bodies are read.

use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::NumberId;
use crate::grammar::{Expr, RuleId};
use crate::syntax::Diagnostics;
use crate::syntax::cursor::Cursor;
use proc_macro2::{Ident, Span, TokenTree};
use std::collections::BTreeMap;

/// Reads bodies, going on after each mistake so that one build reports them all.
pub struct Reader<'a> {
    pub ids: &'a BTreeMap<String, RuleId>,
    /// For each rule that is only a class of bytes, that class. `None` until that is known.
    pub classes: Option<&'a [Option<ByteSet>]>,
    /// Whether the grammar has `#[skip]`.
    pub skips: bool,
    pub diagnostics: Diagnostics,
    /// The rule being read.
    pub rule: RuleId,
    /// Whether the rule allows warnings.
    pub is_quiet: bool,
    /// Every label so far.
    pub labels: Vec<Ident>,
    /// The first of `labels` that is in this alternative.
    pub first_label: usize,
    /// How many `@decimal(…)` and the like there have been.
    pub number_count: usize,
    /// The labelled numbers that every way to this point has matched.
    pub numbers: Vec<(String, NumberId)>,
    /// How many `&` and `-` this alternative has had.
    pub operators: usize,
    /// The operator whose operand this is, if it is only a condition on the text.
    pub condition: Option<&'static str>,
    /// Whether this is inside `@decimal(…)` or the like.
    pub in_number: bool,
    /// The rules whose class a counted field uses, each after the rule that holds the field.
    pub counted_rules: Vec<(RuleId, RuleId)>,
    /// Under `#[skip]`, each repeated item with its rule and its operator.
    pub repeated: Vec<(RuleId, Expr, Span)>,
}

impl<'a> Reader<'a> {
    pub fn new(ids: &'a BTreeMap<String, RuleId>, skips: bool) -> Self {
        Self {
            ids,
            classes: None,
            skips,
            diagnostics: Diagnostics::default(),
            rule: RuleId(0),
            is_quiet: false,
            labels: Vec::new(),
            first_label: 0,
            number_count: 0,
            numbers: Vec::new(),
            operators: 0,
            condition: None,
            in_number: false,
            counted_rules: Vec::new(),
            repeated: Vec::new(),
        }
    }

    pub fn start_alternative(&mut self) {
        self.first_label = self.labels.len();
        self.numbers.clear();
        self.operators = 0;
    }

    /// Reads the operand of `!`, or the right one of `&` or `-`. `place` says which.
    pub fn condition(&mut self, place: &'static str, read: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = self.condition.replace(place);
        let operand = read(self);
        self.condition = outer;
        operand
    }
}

/// Whether no further part of a sequence comes next.
pub fn ends_sequence(cursor: &Cursor) -> bool {
    match cursor.peek(0) {
        Some(TokenTree::Punct(mark)) => {
            matches!(mark.as_char(), '|' | '>' | '&' | '-') || cursor.has_marks(0, "=>")
        }
        other => other.is_none(),
    }
}
