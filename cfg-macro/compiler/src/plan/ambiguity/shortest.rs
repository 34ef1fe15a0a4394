//! The shortest ways to each point and on from it: Knuth's generalisation of Dijkstra's algorithm.

use super::network::{Network, Point, PointId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The length of a way that does not exist. Sums saturate at it.
pub const NO_WAY: usize = usize::MAX;

/// A number of terminals, and the point that the way goes through.
#[derive(Clone, Copy)]
pub struct Way {
    pub length: usize,
    pub via: PointId,
}

pub struct Shortest {
    /// From each point to its rule's end, via the branch to take if it is a choice.
    pub rest: Vec<Way>,
    /// From its rule's entry to each point, via the point before.
    pub lead_in: Vec<Way>,
    /// All of a sentence around each rule, via a call of the rule.
    pub context: Vec<Way>,
}

impl Shortest {
    pub fn new(network: &Network) -> Self {
        let rest = rests(network);
        let mut frontier = Frontier::new(network.points.len());
        for &entry in &network.entries {
            frontier.offer(entry.0, 0, entry);
        }
        let mut calls = vec![Vec::new(); network.entries.len()];
        while let Some((point, length)) = frontier.settle() {
            let step = match network.points[point] {
                Point::Take(..) => 1,
                Point::Call(callee, resume) => {
                    calls[network.owners[point].0].push((PointId(point), callee, resume));
                    rest[network.entries[callee.0].0].length
                }
                _ => 0,
            };
            for next in network.after(PointId(point)) {
                frontier.offer(next.0, length.saturating_add(step), PointId(point));
            }
        }
        let lead_in = frontier.ways;

        let mut frontier = Frontier::new(network.entries.len());
        frontier.offer(network.root.0, 0, PointId(0));
        while let Some((rule, outside)) = frontier.settle() {
            for &(call, callee, resume) in &calls[rule] {
                let around = lead_in[call.0].length.saturating_add(rest[resume.0].length);
                frontier.offer(callee.0, outside.saturating_add(around), call);
            }
        }
        Self {
            rest,
            lead_in,
            context: frontier.ways,
        }
    }
}

/// For each point, those whose way on leads through it.
pub fn dependents(network: &Network) -> Vec<Vec<PointId>> {
    let mut dependents = vec![Vec::new(); network.points.len()];
    for point in network.ids() {
        for next in network.after(point) {
            dependents[next.0].push(point);
        }
        if let Point::Call(callee, _) = network.points[point.0] {
            dependents[network.entries[callee.0].0].push(point);
        }
    }
    dependents
}

fn rests(network: &Network) -> Vec<Way> {
    let dependents = dependents(network);
    let mut frontier = Frontier::new(network.points.len());
    for point in network.ids() {
        if let Point::Finish = network.points[point.0] {
            frontier.offer(point.0, 0, point);
        }
    }
    let mut settled = vec![NO_WAY; network.points.len()];
    while let Some((point, length)) = frontier.settle() {
        settled[point] = length;
        for dependent in &dependents[point] {
            let length = match network.points[dependent.0] {
                Point::Take(..) => length.saturating_add(1),
                Point::Call(callee, resume) => {
                    settled[network.entries[callee.0].0].saturating_add(settled[resume.0])
                }
                _ => length,
            };
            frontier.offer(dependent.0, length, PointId(point));
        }
    }
    frontier.ways
}

struct Frontier {
    ways: Vec<Way>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

impl Frontier {
    fn new(places: usize) -> Self {
        let none = Way {
            length: NO_WAY,
            via: PointId(0),
        };
        Self {
            ways: vec![none; places],
            queue: BinaryHeap::new(),
        }
    }

    fn offer(&mut self, place: usize, length: usize, via: PointId) {
        if length < self.ways[place].length {
            self.ways[place] = Way { length, via };
            self.queue.push(Reverse((length, place)));
        }
    }

    /// The next place whose way is known to be the shortest, and its length.
    fn settle(&mut self) -> Option<(usize, usize)> {
        loop {
            let Reverse((length, place)) = self.queue.pop()?;
            if length == self.ways[place].length {
                return Some((place, length));
            }
        }
    }
}
