//! Left-factors each rule, by the subset construction over its terminals, calls and markers.
//!
//! The trees stay the same, and derivations part only where they must. In
//! `"if" e s | "if" e s "else" s` that is at the `else`, from where an example is near.

use super::network::{Network, Point, PointId, Terminal};
use crate::grammar::{Marker, RuleId};
use std::collections::BTreeMap;

/// The moves looked at for each point of the network, beyond which it stays as it is.
const WORK_PER_POINT: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    Take(Terminal),
    Call(RuleId),
    Mark(Marker),
    Finish,
}

/// `None` if that takes too much work.
pub fn left_factored(network: &Network) -> Option<Network> {
    let mut work = WORK_PER_POINT * network.points.len();
    let mut factored = network.without_points();
    for &entry in &network.entries {
        let finish = factored.add(Point::Finish)?;
        let start = factored.add(Point::Choice(Vec::new()))?;
        let mut pending = vec![(subset(network, &[entry], &mut work)?, start)];
        let mut states = BTreeMap::from_iter(pending.clone());
        let mut moves = BTreeMap::from([((Label::Finish, finish), finish)]);
        while let Some((members, state)) = pending.pop() {
            let mut branches = Vec::new();
            for (label, targets) in by_label(network, &members) {
                let members = subset(network, &targets, &mut work)?;
                let next = match states.get(&members) {
                    _ if label == Label::Finish => finish,
                    Some(&known) => known,
                    None => {
                        let next = factored.add(Point::Choice(Vec::new()))?;
                        states.insert(members.clone(), next);
                        pending.push((members, next));
                        next
                    }
                };
                let known = moves.get(&(label, next)).copied();
                let step = known.or_else(|| factored.add(label.before(next)))?;
                moves.insert((label, next), step);
                branches.push(step);
            }
            factored.points[state.0] = Point::Choice(branches);
        }
        factored.entries.push(start);
    }
    Some(factored)
}

/// The moves that `points` lead to, sorted.
fn subset(network: &Network, points: &[PointId], work: &mut usize) -> Option<Vec<PointId>> {
    let mut members = Vec::new();
    for &point in points {
        let moves = network.moves(point);
        *work = work.checked_sub(moves.len())?;
        members.extend(moves);
    }
    members.sort_unstable();
    members.dedup();
    Some(members)
}

fn by_label(network: &Network, moves: &[PointId]) -> BTreeMap<Label, Vec<PointId>> {
    let mut targets = BTreeMap::<_, Vec<_>>::new();
    for &point in moves {
        let label = match network.points[point.0] {
            Point::Take(terminal, _) => Label::Take(terminal),
            Point::Call(callee, _) => Label::Call(callee),
            Point::Mark(marker, _) => Label::Mark(marker),
            Point::Finish | Point::Choice(_) => Label::Finish,
        };
        targets
            .entry(label)
            .or_default()
            .extend(network.after(point));
    }
    targets
}

impl Label {
    fn before(self, next: PointId) -> Point {
        match self {
            Self::Take(terminal) => Point::Take(terminal, next),
            Self::Call(callee) => Point::Call(callee, next),
            Self::Mark(marker) => Point::Mark(marker, next),
            Self::Finish => Point::Finish,
        }
    }
}
