//! `Parser`.

use super::heap::view;
use super::{Budget, Checker};
use cfg_compiler::grammar::rewrite::Refusal;
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_compiler::plan::trees::Trees;
use cfg_runtime::__private::{NodeFormat, SlotBound, TreeSource, TreeTable, derive, diagnose};
use cfg_runtime::Error;
use std::ops::Range;

/// A grammar compiled for trees.
pub struct TreeBuilder {
    trees: Trees,
    checker: Checker,
    shown: Vec<RuleId>,
}

/// The tree that a `Parser` picks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// In pre-order.
    pub nodes: Vec<Node>,
    /// Whether the shown rules allow another.
    pub is_ambiguous: bool,
    /// The fewest slots that it takes.
    pub slots_used: usize,
}

/// A node of a [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The shown rule that matched.
    pub rule: RuleId,
    /// Where it matched.
    pub span: Range<usize>,
    /// How many nodes are above it.
    pub depth: usize,
}

impl TreeBuilder {
    /// Compiles `grammar`, whose start rule must derive something.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, Refusal> {
        Ok(Self {
            trees: Trees::new(grammar, budget)?,
            checker: Checker::new(grammar, budget)?,
            shown: grammar.shown(),
        })
    }

    /// The tree of `input`. The `capacity` is that of the check that explains a failure.
    pub fn parse(&self, input: &[u8], slots: usize, capacity: usize) -> Result<Tree, Error> {
        let mut slots = vec![0; slots];
        let derivation = derive(self, input, &mut slots).map_err(|offset| {
            let mut recognizer = self.checker.recognizer(capacity);
            diagnose(&mut recognizer.kernel, &recognizer.source, input, offset)
        })?;
        let format = NodeFormat::new(self.shown.len());
        let mut ancestor_ends = Vec::new();
        let nodes = derivation.nodes.iter().enumerate().map(|(index, packed)| {
            while ancestor_ends.pop_if(|end| *end <= index).is_some() {}
            ancestor_ends.push(index + format.size(packed));
            Node {
                rule: self.shown[format.rule(packed)],
                span: format.span(packed),
                depth: ancestor_ends.len() - 1,
            }
        });
        Ok(Tree {
            nodes: nodes.collect(),
            is_ambiguous: derivation.is_ambiguous,
            slots_used: derivation.slots_used,
        })
    }

    /// The module's `slots_for`.
    pub fn slots_for(&self, len: usize) -> usize {
        let bound = SlotBound {
            terms: self.trees.slots.terms,
            rebate: self.trees.slots.rebate,
        };
        bound.at(len)
    }

    /// The flash that a `Parser`'s tables take, beyond those of `check`.
    pub fn table_bytes(&self) -> usize {
        self.trees.table.bytes() + size_of_val(&self.trees.rules[..]) + self.trees.counted.len()
    }
}

impl TreeSource for TreeBuilder {
    type Code = u16;

    #[inline(always)]
    fn tree_table(&self) -> TreeTable<'_, u16> {
        TreeTable {
            table: view(&self.trees.table),
            end_class: self.trees.end_class,
            rules: &self.trees.rules,
            counted: &self.trees.counted,
            shown: self.trees.shown,
            notes: self.trees.notes,
        }
    }
}
