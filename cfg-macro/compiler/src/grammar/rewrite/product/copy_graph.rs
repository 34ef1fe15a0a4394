//! The copies that the product makes, before they are rules.

use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::Field;
use crate::grammar::{Marker, RuleId};

/// A plain grammar as a graph. Every cycle passes through a rule or the tail of a repetition.
pub struct Graph {
    pub nodes: Vec<Node>,
    /// The shown rules that derive something on their own, the start rule first, and their nodes.
    pub roots: Vec<(RuleId, usize)>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    pub kind: Kind,
    pub parts: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Empty,
    Bytes(ByteSet),
    Marker(Marker),
    Field(Field),
    /// Its two parts in turn.
    Then,
    Choice,
    Repeat(u32, Option<u32>),
    Bracketed,
    /// A copy of this written rule, and whether its matches are nodes.
    Rule(RuleId, bool),
}

impl Kind {
    pub fn of(self, parts: impl Into<Vec<usize>>) -> Node {
        let parts = parts.into();
        Node { kind: self, parts }
    }
}

impl Graph {
    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn successors(&self) -> Vec<Vec<usize>> {
        self.nodes.iter().map(|node| node.parts.clone()).collect()
    }
}
