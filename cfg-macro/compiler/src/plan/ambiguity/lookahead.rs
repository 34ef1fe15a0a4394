//! FIRST and FOLLOW sets, with which the search drops two derivations that cannot go on together.

use super::network::{Network, Point, Terminal};
use super::shortest::{self, Shortest};
use crate::grammar::byte_set::ByteSet;
use crate::graph;

/// A set of terminals.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Terminals {
    bytes: ByteSet,
    /// A field or the end of the input.
    other: bool,
}

impl Terminals {
    pub fn with(self, more: Self) -> Self {
        Self {
            bytes: self.bytes | more.bytes,
            other: self.other || more.other,
        }
    }

    pub fn shared_with(self, that: Self) -> Self {
        Self {
            bytes: self.bytes & that.bytes,
            other: self.other && that.other,
        }
    }

    pub fn meets(&self, that: &Self) -> bool {
        self.bytes.intersects(that.bytes) || self.other && that.other
    }
}

pub struct Lookahead {
    /// What each point's rule can take next from there.
    pub first: Vec<Terminals>,
    /// What can come after each rule.
    pub follow: Vec<Terminals>,
    /// For each rule, a number that is at least that of any rule that it can begin with.
    pub rank: Vec<usize>,
}

impl Lookahead {
    pub fn new(network: &Network, shortest: &Shortest) -> Self {
        let is_nullable = |point: usize| shortest.rest[point].length == 0;
        let mut first = vec![Terminals::default(); network.points.len()];
        let mut feeds = vec![Vec::new(); first.len()];
        for (point, dependents) in shortest::dependents(network).iter().enumerate() {
            for dependent in dependents {
                match network.points[dependent.0] {
                    Point::Take(Terminal::Byte(bytes), _) => first[dependent.0].bytes = bytes,
                    Point::Take(..) => first[dependent.0].other = true,
                    Point::Call(callee, _)
                        if network.entries[callee.0].0 != point
                            && !is_nullable(network.entries[callee.0].0) => {}
                    _ => feeds[point].push(dependent.0),
                }
            }
        }
        let mut height = vec![0; first.len()];
        for (index, component) in spread(&mut first, &feeds).iter().enumerate() {
            component.iter().for_each(|&point| height[point] = index);
        }

        let mut follow = vec![Terminals::default(); network.entries.len()];
        let mut ends_with = vec![Vec::new(); follow.len()];
        for (point, owner) in network.points.iter().zip(&network.owners) {
            if let Point::Call(callee, resume) = point {
                follow[callee.0] = follow[callee.0].with(first[resume.0]);
                if is_nullable(resume.0) {
                    ends_with[owner.0].push(callee.0);
                }
            }
        }
        spread(&mut follow, &ends_with);
        Self {
            first,
            follow,
            rank: network.entries.iter().map(|it| height[it.0]).collect(),
        }
    }
}

/// Adds each set to all that it `feeds`, directly or not. Gives the graph's components, sources first.
fn spread(sets: &mut [Terminals], feeds: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut components = graph::components(feeds);
    components.reverse();
    for component in &components {
        let union =
            (component.iter()).fold(Terminals::default(), |union, &it| union.with(sets[it]));
        for &member in component {
            sets[member] = union;
            for &fed in &feeds[member] {
                sets[fed] = sets[fed].with(union);
            }
        }
    }
    components
}
