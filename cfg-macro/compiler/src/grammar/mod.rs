//! The grammar model that both notations produce: rules over bytes.
//!
//! A grammar is *plain* once [`rewrite`] has compiled away its [`Form`]s, tokens and skipping.

pub mod analysis;
pub mod byte_set;
pub mod count;
pub mod doubling;
pub mod form;
pub mod rewrite;

use byte_set::ByteSet;
use count::{Encoding, Field, NumberId};
use form::Form;
use std::ops::Index;

/// A rule's place in [`Grammar::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct RuleId(pub usize);

/// A context-free grammar. Every [`RuleId`] in it names one of its rules.
#[derive(Clone, Debug, PartialEq, Eq, Default)]
pub struct Grammar {
    /// In the order of declaration, which breaks ties between trees.
    pub rules: Vec<Rule>,
    /// The rule that derives the sentences.
    pub start: RuleId,
    /// The rule named by `#[skip]`.
    pub skip: Option<RuleId>,
    /// The rule marked `#[word]`.
    pub word: Option<RuleId>,
}

/// A name and all of its alternatives.
#[derive(Clone, Debug, PartialEq, Eq, Default)]
pub struct Rule {
    /// As written.
    pub name: String,
    /// Marked `pub`, or named in `keep`.
    pub public: bool,
    /// What the rule derives.
    pub body: Expr,
    /// Marked `#[token]`.
    pub token: bool,
    /// Its doc comment.
    pub doc: String,
    /// The written rule that a rewrite made this one from. If this one is `public`, its matches are
    /// nodes of that rule.
    pub origin: Option<RuleId>,
}

/// A point in a body that matches the empty string, and that rewrites keep in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Marker {
    /// Tells `parse` which way a derivation went.
    Note(u16),
    /// The bytes from here on spell a number.
    NumberStart(NumberId, Encoding),
    /// The number is complete.
    NumberEnd(NumberId),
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
    /// The empty string.
    Marker(Marker),
    /// As many bytes as a number before them says.
    Field(Field),
    /// Only in a grammar as it is written.
    Form(Box<Form>),
}

impl Default for Expr {
    fn default() -> Self {
        Self::NEVER
    }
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
            Self::Marker(_) | Self::Field(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { item, .. } => std::slice::from_ref(item),
            Self::Form(form) => form.parts(),
        }
    }

    /// Every direct part.
    pub fn parts_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Bytes(_) | Self::Rule(_) | Self::Marker(_) | Self::Field(_) => &mut [],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { item, .. } => std::slice::from_mut(item),
            Self::Form(form) => form.parts_mut(),
        }
    }

    /// Calls `visit` on this expression and all of its [`parts`](Self::parts), outermost first.
    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        for part in self.parts() {
            part.walk(visit);
        }
    }

    /// Calls `visit` on this expression and all of its [parts](Self::parts_mut), innermost first.
    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        for part in self.parts_mut() {
            part.walk_mut(visit);
        }
        visit(self);
    }

    /// Replaces each mention of rule `i` by one of `ids[i]`.
    pub(crate) fn renumber(&mut self, ids: &[RuleId]) {
        self.walk_mut(&mut |expr| {
            if let Self::Rule(rule) = expr {
                *rule = ids[rule.0];
            }
        });
    }

    pub(crate) fn as_form(&self) -> Option<&Form> {
        match self {
            Self::Form(form) => Some(form),
            _ => None,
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

    /// Calls [`Expr::walk_mut`] on every body.
    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        for rule in &mut self.rules {
            rule.body.walk_mut(visit);
        }
    }

    /// The written rule that `rule` is, or was made from.
    pub fn written(&self, rule: RuleId) -> RuleId {
        self[rule].origin.unwrap_or(rule)
    }

    /// Whether the matches of `rule` are nodes.
    pub fn is_shown(&self, rule: RuleId) -> bool {
        rule == self.start || self[rule].public
    }

    /// The shown rules as written and in the order of declaration, which is that of `Rule`'s variants.
    pub fn shown(&self) -> Vec<RuleId> {
        let is_listed = |&rule: &RuleId| self.is_shown(rule) && self[rule].origin.is_none();
        self.ids().filter(is_listed).collect()
    }
}

impl Index<RuleId> for Grammar {
    type Output = Rule;
    fn index(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.0]
    }
}
