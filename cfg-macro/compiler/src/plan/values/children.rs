//! The values that one alternative leaves on the stacks, and the rules that it calls.

use super::anchor::Anchored;
use super::{Kind, Target};
use crate::grammar::RuleId;

/// One place in an alternative at which a value is left on a stack.
#[derive(Clone, Copy, Debug)]
pub struct Child {
    /// Its rule in the second grammar.
    pub node: RuleId,
    pub kind: Kind,
    /// `None` if the value is dropped.
    pub target: Option<Target>,
    pub times: Times,
}

/// How often a part stands in one match of its alternative.
#[derive(Clone, Copy, Debug)]
pub struct Times {
    /// Whether it is under no `?`, repetition or choice.
    pub is_once: bool,
    pub is_repeated: bool,
    pub most: usize,
}

/// One mention of a written rule.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub callee: RuleId,
    /// How many of the alternative's children may have left values before it.
    pub after: usize,
    /// Whether it may end the alternative.
    pub is_last: bool,
}

/// All the values and calls of one alternative.
#[derive(Clone, Debug, Default)]
pub struct Children {
    /// In the order in which they are complete.
    pub list: Vec<Child>,
    pub anchored: Vec<(Target, Anchored)>,
    pub calls: Vec<Call>,
}
