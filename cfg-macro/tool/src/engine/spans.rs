//! `SpanTable`.

use super::Budget;
use cfg_compiler::grammar::rewrite::Refusal;
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_compiler::plan::spans;
use cfg_runtime::__private::SpanRules;
use std::ops::Range;

/// The CYK table of the shown rules, for one input at a time.
pub struct Spans {
    rules: spans::Spans,
    shown: Vec<RuleId>,
    cells: Vec<u32>,
    len: usize,
}

impl Spans {
    /// Compiles `grammar`. The table starts out filled for the empty input.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, Refusal> {
        let mut spans = Self {
            rules: spans::Spans::new(grammar, budget)?,
            shown: grammar.shown(),
            cells: Vec::new(),
            len: 0,
        };
        spans.fill(b"");
        Ok(spans)
    }

    /// The size of the table for `len` bytes of input.
    pub fn bytes(&self, len: usize) -> usize {
        view(&self.rules).words(len).saturating_mul(4)
    }

    /// Fills the table for `input`.
    pub fn fill(&mut self, input: &[u8]) {
        let rules = view(&self.rules);
        self.cells.resize(rules.words(input.len()), 0);
        rules.fill(&mut self.cells, input);
        self.len = input.len();
    }

    /// Whether `rule` is shown and derives `span` of the input.
    pub fn derives(&self, rule: RuleId, span: Range<usize>) -> bool {
        (self.shown.binary_search(&rule))
            .is_ok_and(|place| view(&self.rules).derives(&self.cells, self.len, place, span))
    }
}

fn view(rules: &spans::Spans) -> SpanRules<'_> {
    SpanRules {
        sets: &rules.sets,
        terminals: &rules.terminals,
        pairs: &rules.pairs,
        shown: &rules.shown,
        kept: rules.kept,
        stored: rules.stored,
    }
}
