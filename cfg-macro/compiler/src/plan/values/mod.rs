//! The pipeline for `parse`: a second grammar whose nodes are the values, and what to do at each.
//!
//! | File | Does |
//! |---|---|
//! | `context` | Holds the second grammar while it is built. |
//! | `anchor`, `digits` | Find the labels that need no node, and the numbers that need no checks. |
//! | `intent` | Decides where an alternative's value comes from. |
//! | `alternative` | Rewrites one alternative, and lists the values that it leaves as its `children`. |
//! | `recipe` | Assigns those values to labels. |
//! | `dispatch` | Tells a rule's alternatives apart. |
//! | `builder` | Puts these together for every rule. |
//! | `bounds` | Sizes the stacks. |

mod alternative;
mod anchor;
mod bounds;
mod builder;
mod children;
mod context;
mod digits;
mod dispatch;
mod intent;
mod recipe;

pub use anchor::{Anchored, Offset};
pub use dispatch::Case;
pub use recipe::{Arity, Binding, Middle, Outcome, Recipe, Take, Target};

use super::trees::Trees;
use crate::budget::Budget;
use crate::grammar::count::Encoding;
use crate::grammar::rewrite::{self, Refusal, Trailing};
use crate::grammar::{Expr, Grammar, RuleId};
use crate::syntax::Reading;
use std::collections::{BTreeMap, BTreeSet};

/// What one stack holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// Values of every rule whose type is spelled like this written rule's.
    Value(RuleId),
    /// The text of labels.
    Text,
    /// What `@decimal(…)` and its kin read.
    Number,
}

/// An entry on the trail, from which a node learns which children it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tag {
    /// The derivation passed this note.
    Note(u16),
    /// A node of this rule of the second grammar left a value.
    Node(RuleId),
}

/// What to do when a node is complete. A node of an untyped `pub` rule has none.
#[derive(Clone, Debug)]
pub enum Reduction {
    /// Push its text.
    Text,
    /// Push the number that it spells. An error names the written rule.
    Number(Encoding, RuleId),
    /// Drop the value of its only child, which nothing uses.
    Discard(Kind),
    /// Compute a typed rule's value.
    Rule {
        /// The written rule.
        rule: RuleId,
        /// Where the value goes, unless nothing ever uses it.
        kept: Option<Kind>,
        /// The last is for when no other's key is on the trail.
        cases: Vec<Case>,
    },
}

/// All that `parse` needs.
pub struct Values {
    /// The second grammar, before it is made plain.
    pub grammar: Grammar,
    /// For each of its rules, the written rule that it comes from.
    owners: Vec<RuleId>,
    /// For its rules.
    pub reductions: BTreeMap<RuleId, Reduction>,
    /// Those of its rules whose nodes leave a tag.
    pub tagged: BTreeSet<RuleId>,
    /// How many notes there are.
    pub notes: usize,
    /// The size of each stack.
    pub stacks: BTreeMap<Kind, usize>,
    /// The size of the trail.
    pub trail: usize,
    /// The stack that ends with the start rule's value.
    pub result: Kind,
}

/// Which nodes the second grammar has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nodes {
    /// All that take part in the choice of tree.
    All,
    /// Only those that values need, which is right as long as there is no choice to make.
    Needed,
}

impl Values {
    /// Plans for `reading`, whose start rule has a type. `capacity` bounds iterators and nesting.
    pub fn new(reading: &Reading, capacity: usize, nodes: Nodes) -> Result<Self, Refusal> {
        // Which values are ever used shows only once every alternative is read.
        let used = builder::build(reading, nodes, BTreeSet::new())?
            .context
            .used;
        let built = builder::build(reading, nodes, used)?;
        let (stacks, trail) = bounds::of(&built, capacity);
        let context = built.context;
        Ok(Self {
            result: context.kinds[&reading.grammar.start],
            grammar: context.grammar,
            owners: context.owners,
            reductions: context.reductions,
            tagged: built.tagged,
            notes: built.notes,
            stacks,
            trail,
        })
    }

    /// The plan with the fewest nodes that still chooses the documented tree, and its tables. Their doubts
    /// name written rules.
    pub fn compile(
        reading: &Reading,
        capacity: usize,
        budget: Budget,
    ) -> Result<(Self, Trees), Refusal> {
        let lean = Self::new(reading, capacity, Nodes::Needed)?;
        let trees = lean.trees(budget)?;
        if trees.is_unambiguous() {
            return Ok((lean, trees));
        }
        let full = Self::new(reading, capacity, Nodes::All)?;
        let trees = match full.grammar == lean.grammar {
            true => trees,
            false => full.trees(budget)?,
        };
        Ok((full, trees))
    }

    fn trees(&self, budget: Budget) -> Result<Trees, Refusal> {
        let as_written = |refusal: Refusal| Refusal {
            rule: (refusal.rule).and_then(|rule| self.owners.get(rule.0).copied()),
            ..refusal
        };
        let mut plain = rewrite::plain(&self.grammar, Trailing::Skipped).map_err(as_written)?;
        // A field has no value, even if its item has a type.
        plain.walk_mut(&mut |expr| {
            if let Expr::Field(field) = expr {
                field.rule = None;
            }
        });
        let mut trees = Trees::new(&plain, budget)?;
        trees.rename_doubts(|rule| self.owners[rule.0]);
        Ok(trees)
    }
}
