//! `Parser`.

use super::heap::{HeapConfig, view};
use super::{Budget, Checker};
use cfg_compiler::grammar::rewrite::Refusal;
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_compiler::plan::memory::Limit;
use cfg_compiler::plan::trees::{self, Trees};
use cfg_runtime::__private::{
    Doubt, Kernel, NodeFormat, SlotBound, Step, Transducer, TreeSource, TreeTable, derive, diagnose,
};
use cfg_runtime::Error;
use std::ops::Range;

/// A grammar compiled for trees and events.
pub struct TreeBuilder {
    trees: Trees,
    steps: Vec<Step>,
    checker: Checker,
    pub(super) shown: Vec<RuleId>,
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
        let checker = Checker::new(grammar, budget)?;
        let trees = Trees::new(grammar, budget)?;
        Ok(Self {
            steps: trees
                .steps
                .iter()
                .map(|step| Step::unpack(step.pack()))
                .collect(),
            trees,
            checker,
            shown: grammar.shown(),
        })
    }

    /// The tree of `input`. The `limit` is that of the check that explains a failure.
    pub fn parse(
        &self,
        input: &[u8],
        slots: usize,
        limit: impl Into<Limit>,
    ) -> Result<Tree, Error> {
        let limit = limit.into();
        let mut slots = vec![0; slots];
        let derivation = derive(&self.source(limit), input, &mut slots).map_err(|offset| {
            let mut recognizer = self.checker.recognizer(limit);
            diagnose(&mut recognizer.kernel, &recognizer.config, input, offset)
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
        slots_for(&self.trees.slots, len)
    }

    /// What the compiler made.
    pub fn plan(&self) -> &Trees {
        &self.trees
    }

    /// The tables, for the runtime's `derive`, `fold` and streams.
    pub fn source(&self, limit: impl Into<Limit>) -> Tables<'_> {
        let trees = &self.trees;
        Tables {
            transducer: Transducer {
                table: view(&trees.table),
                chains: &trees.chains,
                steps: &self.steps,
                cases: &trees.cases,
                ops: trees.ops,
                end_class: trees.end_class,
                field_class: trees.field_class,
                is_exact: trees.is_exact,
                holds_text: trees.holds_text,
                shown: trees.shown,
                notes: trees.notes,
                leaves: &trees.leaves,
                resumes: &trees.resumes,
            },
            forest: TreeTable {
                table: view(&trees.forest.table),
                end_class: trees.end_class,
                rules: &trees.forest.rules,
                counted: &trees.forest.counted,
                nests: trees.nests(),
                shown: trees.shown,
            },
            check: self.checker.config(limit),
        }
    }
}

/// The tables of a [`TreeBuilder`], in the shapes that the runtime takes.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    transducer: Transducer<'a, u16>,
    forest: TreeTable<'a, u16>,
    check: HeapConfig<'a>,
}

impl<'a> TreeSource for Tables<'a> {
    type TransducerCode = u16;
    type Code = u16;
    type Check = HeapConfig<'a>;
    type Witness = Kernel<HeapConfig<'a>>;
    type Doubts = [Doubt; 1];
    type Positions = [u32; cfg_compiler::format::step::REGISTERS];

    #[inline(always)]
    fn transducer(&self) -> Transducer<'_, u16> {
        self.transducer
    }

    #[inline(always)]
    fn tree_table(&self) -> TreeTable<'_, u16> {
        self.forest
    }

    #[inline(always)]
    fn check(&self) -> HeapConfig<'a> {
        self.check
    }
}

/// The module's `slots_for`, given its `bound`.
pub fn slots_for(bound: &trees::SlotBound, len: usize) -> usize {
    SlotBound {
        terms: bound.terms,
        rebate: bound.rebate,
    }
    .at(len)
}
