//! The flattest line over the weight of every derivation, against its length.
//!
//! A slope will do if no derivation can gain without end when each byte costs that much. The most
//! that one can gain is the line's constant.

use super::SCALE;
use crate::graph;

/// In the fractions of [`SCALE`].
#[derive(Clone, Copy)]
pub struct Line {
    pub slope: u64,
    pub constant: i64,
}

/// One way to derive a node: a weight, perhaps a byte, and a derivation of each of some other nodes.
pub struct Step {
    weight: i64,
    takes_byte: bool,
    parts: Vec<usize>,
}

impl Step {
    pub fn byte(weight: u64, next: usize) -> Self {
        Self {
            takes_byte: true,
            ..Self::all(weight, &[next])
        }
    }

    pub fn all(weight: u64, parts: &[usize]) -> Self {
        Self {
            weight: (weight * SCALE) as i64,
            takes_byte: false,
            parts: parts.to_vec(),
        }
    }
}

/// A slope past this is of no use to anyone.
const STEEPEST: u64 = SCALE << 16;
/// A gain that still grows after this many sweeps is taken for endless, which errs on the safe side.
const MOST_SWEEPS: usize = 12;
/// The gain of a node with no derivation yet.
const UNKNOWN: i64 = i64::MIN;
/// Gains stay within this either way, so that sums of them do not overflow.
const LARGEST: i64 = 1 << 56;

/// The line for `root`, if there is one.
pub fn fit(nodes: &[Vec<Step>], root: usize) -> Option<Line> {
    let parts = |steps: &Vec<Step>| steps.iter().flat_map(|step| &step.parts).copied().collect();
    let successors: Vec<Vec<usize>> = nodes.iter().map(parts).collect();
    let mut rank = vec![0; nodes.len()];
    for (place, node) in graph::finishing_order(&successors).into_iter().enumerate() {
        rank[node] = place;
    }
    let mut components = graph::components(&successors);
    for component in &mut components {
        component.sort_unstable_by_key(|&node| rank[node]);
    }
    let line = |slope: u64| {
        let mut gains = vec![UNKNOWN; nodes.len()];
        for component in &components {
            if graph::is_cyclic(&successors, component) {
                (0..MOST_SWEEPS).find(|_| !sweep(nodes, component, slope, &mut gains))?;
            } else {
                sweep(nodes, component, slope, &mut gains);
            }
        }
        let constant = gains[root].max(-LARGEST);
        gains
            .iter()
            .all(|&gain| gain < LARGEST)
            .then_some(Line { slope, constant })
    };

    let mut too_flat = 0;
    let mut best = line(0);
    while best.is_none() && too_flat < STEEPEST {
        let slope = (too_flat * 4).max(SCALE);
        best = line(slope);
        if best.is_none() {
            too_flat = slope;
        }
    }
    let mut best = best?;
    // Within a 32nd of the flattest is near enough.
    while best.slope - too_flat > (best.slope / 32).max(1) {
        let slope = too_flat.midpoint(best.slope);
        match line(slope) {
            Some(flatter) => best = flatter,
            None => too_flat = slope,
        }
    }
    Some(best)
}

/// Raises the gains of `members`, and tells whether any rose.
fn sweep(nodes: &[Vec<Step>], members: &[usize], slope: u64, gains: &mut [i64]) -> bool {
    let mut rose = false;
    for &node in members {
        'steps: for step in &nodes[node] {
            let mut gain = step.weight - if step.takes_byte { slope as i64 } else { 0 };
            for &part in &step.parts {
                if gains[part] == UNKNOWN {
                    continue 'steps;
                }
                gain += gains[part];
            }
            gain = gain.clamp(-LARGEST, LARGEST);
            if gain > gains[node] {
                (gains[node], rose) = (gain, true);
            }
        }
    }
    rose
}
