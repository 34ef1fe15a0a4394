//! The pipeline for `SpanTable`, which knows every shown rule, reachable or not.

use crate::automaton::StateId;
use crate::budget::{Budget, TooLarge};
use crate::grammar::{Grammar, RuleId};
use crate::plan::trees::link_shown;

/// The runtime's `SpanRules`, with arrays of its own.
#[allow(missing_docs)]
pub struct Spans {
    pub shifts: Vec<[u16; 4]>,
    pub calls: Vec<[u16; 3]>,
    pub finals: Vec<u16>,
    pub entries: Vec<u16>,
    pub kept: usize,
    pub states: usize,
}

impl Spans {
    /// Compiles `grammar`.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, TooLarge> {
        let bytes = |spans: &Self| size_of_val(&spans.shifts[..]) + size_of_val(&spans.calls[..]);
        budget.fit(|budget| Self::within(grammar, budget), bytes)
    }

    fn within(grammar: &Grammar, budget: Budget) -> Result<Self, TooLarge> {
        let shown = grammar.shown();
        let linked = link_shown(grammar, &shown, budget)?;
        let states = linked.states.len();
        u16::try_from(states).map_err(|_| TooLarge)?;

        let mut is_kept = vec![false; states];
        let resumes = linked
            .states
            .iter()
            .flat_map(|state| &state.calls)
            .map(|call| &call.1);
        resumes
            .chain(&linked.entries)
            .for_each(|state| is_kept[state.0] = true);
        let mut order: Vec<usize> = (0..states).collect();
        order.sort_by_key(|&state| !is_kept[state]);
        let mut codes = vec![0; states];
        (0..)
            .zip(order)
            .for_each(|(code, state)| codes[state] = code);
        let code = |state: StateId| codes[state.0];

        let mut spans = Self {
            shifts: Vec::new(),
            calls: Vec::new(),
            finals: Vec::new(),
            entries: Vec::new(),
            kept: is_kept.iter().filter(|&&kept| kept).count(),
            states,
        };
        // Later states first, since a state's cell is made from those of the states after it.
        for (state, &from) in linked.states.iter().zip(&codes).rev() {
            spans.finals.extend(state.accepting.then_some(from));
            for &(bytes, target) in &state.shifts {
                for (first, last) in bytes.ranges().into_iter().map(|range| range.into_inner()) {
                    spans
                        .shifts
                        .push([from, code(target), first.into(), last.into()]);
                }
            }
            for &(callee, resume) in &state.calls {
                spans
                    .calls
                    .push([from, code(linked.entry(callee)), code(resume)]);
            }
        }
        // Linking keeps machines in the order of their rules, after the first root, which is first here.
        let machines = linked.sources.iter().zip(&linked.entries);
        let is_shown = |source: usize| shown.binary_search(&RuleId(source)).is_ok();
        spans
            .entries
            .extend(machines.filter(|it| is_shown(it.0.0)).map(|it| code(*it.1)));
        Ok(spans)
    }
}
