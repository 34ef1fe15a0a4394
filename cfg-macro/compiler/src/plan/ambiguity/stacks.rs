//! Stacks of the points at which callers resume. Equal stacks have the same id.

use super::lookahead::{Lookahead, Terminals};
use super::network::PointId;
use super::shortest::Shortest;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StackId(pub usize);

impl StackId {
    pub const EMPTY: Self = Self(0);
}

/// What is known of a stack.
pub struct Stack {
    /// The top point, and the stack below it.
    pub top: Option<(PointId, StackId)>,
    pub depth: usize,
    /// The fewest terminals that finish all its callers.
    pub rest: usize,
    /// What they can take next.
    pub first: Terminals,
    /// The stacks with one more point.
    above: Vec<(PointId, StackId)>,
}

pub struct Stacks<'a> {
    shortest: &'a Shortest,
    lookahead: &'a Lookahead,
    all: Vec<Stack>,
}

impl<'a> Stacks<'a> {
    pub fn new(shortest: &'a Shortest, lookahead: &'a Lookahead) -> Self {
        let empty = Stack {
            top: None,
            depth: 0,
            rest: 0,
            first: Terminals::default(),
            above: Vec::new(),
        };
        Self {
            shortest,
            lookahead,
            all: vec![empty],
        }
    }

    pub fn get(&self, stack: StackId) -> &Stack {
        &self.all[stack.0]
    }

    /// The fewest terminals from `point` to the end of all callers in `stack`.
    pub fn rest(&self, point: PointId, stack: StackId) -> usize {
        (self.shortest.rest[point.0].length).saturating_add(self.all[stack.0].rest)
    }

    /// What can come first on that way.
    pub fn first(&self, point: PointId, stack: StackId) -> Terminals {
        match self.shortest.rest[point.0].length {
            0 => self.lookahead.first[point.0].with(self.all[stack.0].first),
            _ => self.lookahead.first[point.0],
        }
    }

    pub fn push(&mut self, stack: StackId, point: PointId) -> StackId {
        if let Some(known) = self.all[stack.0].above.iter().find(|it| it.0 == point) {
            return known.1;
        }
        let id = StackId(self.all.len());
        self.all[stack.0].above.push((point, id));
        self.all.push(Stack {
            top: Some((point, stack)),
            depth: self.all[stack.0].depth + 1,
            rest: self.rest(point, stack),
            first: self.first(point, stack),
            above: Vec::new(),
        });
        id
    }

    /// The points of `stack`, from the top.
    pub fn points(&self, stack: StackId) -> Vec<PointId> {
        let frames = std::iter::successors(self.get(stack).top, |top| self.get(top.1).top);
        frames.map(|frame| frame.0).collect()
    }

    /// The stack of `points`, from the top, on `bottom`.
    pub fn on(&mut self, points: &[PointId], bottom: PointId) -> StackId {
        let bottom = self.push(StackId::EMPTY, bottom);
        (points.iter().rev()).fold(bottom, |stack, &point| self.push(stack, point))
    }
}
