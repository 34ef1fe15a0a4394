//! The reference's trees.

use std::cmp::Reverse;

/// A node's rule, start, end and depth.
pub type Placed = (usize, usize, usize, usize);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    pub rule: usize,
    pub start: usize,
    pub end: usize,
    pub children: Vec<Node>,
}

impl Node {
    pub fn preorder(&self) -> Vec<Placed> {
        let below = self.children.iter().flat_map(Node::preorder);
        let below = below.map(|(rule, start, end, depth)| (rule, start, end, depth + 1));
        [(self.rule, self.start, self.end, 0)]
            .into_iter()
            .chain(below)
            .collect()
    }

    /// The least is the tree that docs/trees.md picks.
    pub fn rank(&self) -> Vec<(usize, Reverse<usize>, usize)> {
        let children = (self.children.iter()).map(|it| (it.start, Reverse(it.end), it.rule));
        let below = self.children.iter().flat_map(Node::rank);
        children
            .chain([(usize::MAX, Reverse(0), 0)])
            .chain(below)
            .collect()
    }

    pub fn move_past(&mut self, place: usize) {
        (self.start, self.end) = (self.start.max(place), self.end.max(place));
        self.children.iter_mut().for_each(|it| it.move_past(place));
    }
}
