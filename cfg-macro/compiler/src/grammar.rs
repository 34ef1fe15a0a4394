//! The grammar model that both notations produce: rules over bytes.

use crate::byte_set::ByteSet;
use std::ops::Index;

/// A rule's place in [`Grammar::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

/// A context-free grammar. Every [`RuleId`] in it names one of its rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    /// In the order of declaration, which breaks ties between trees.
    pub rules: Vec<Rule>,
    /// The rule that derives the sentences.
    pub start: RuleId,
}

/// A name and all of its alternatives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// As written.
    pub name: String,
    /// Marked `pub`, or named in `keep`.
    pub public: bool,
    /// What the rule derives.
    pub body: Expr,
}

/// A rule's body or a part of one. Passes recurse over it, so the notations bound its depth.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// One byte of the set.
    Bytes(ByteSet),
    /// Whatever the rule derives.
    Rule(RuleId),
    /// Each in turn. With no parts, the empty string.
    Sequence(Vec<Expr>),
    /// Any one. With no alternatives, nothing at all.
    Choice(Vec<Expr>),
    /// From `min` to `max` rounds of `item`.
    Repeat {
        /// What each round derives.
        item: Box<Expr>,
        /// The fewest rounds.
        min: u32,
        /// The most rounds, at least `min`, or no limit.
        max: Option<u32>,
    },
}

impl Expr {
    /// The empty string.
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    /// No string at all.
    pub const NEVER: Self = Self::Choice(Vec::new());

    /// From `min` to `max` rounds of `self`.
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat {
            item: Box::new(self),
            min,
            max,
        }
    }

    /// The direct parts that can take part in a derivation: not the item of `x{0}`.
    pub fn parts(&self) -> &[Expr] {
        match self {
            Self::Bytes(_) | Self::Rule(_) | Self::Repeat { max: Some(0), .. } => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { item, .. } => std::slice::from_ref(item),
        }
    }

    /// Calls `visit` on this expression and all of its [`parts`](Self::parts), outermost first.
    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        for part in self.parts() {
            part.walk(visit);
        }
    }

    /// The rules named here, once for each mention.
    pub fn references(&self) -> Vec<RuleId> {
        let mut rules = Vec::new();
        self.walk(&mut |expr| {
            if let Self::Rule(rule) = expr {
                rules.push(*rule);
            }
        });
        rules
    }
}

impl Grammar {
    /// Every rule's id.
    pub fn ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// Whether `rule` shows in `Rule`, in trees and in the span table.
    pub fn is_shown(&self, rule: RuleId) -> bool {
        rule == self.start || self[rule].public
    }

    /// The shown rules in the order of declaration, which is the order of `Rule`'s variants.
    pub fn shown(&self) -> Vec<RuleId> {
        self.ids().filter(|&rule| self.is_shown(rule)).collect()
    }
}

impl Index<RuleId> for Grammar {
    type Output = Rule;
    fn index(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.0]
    }
}
