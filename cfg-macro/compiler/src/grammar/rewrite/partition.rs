//! Partition refinement, which finds the equivalent states of an automaton or parts of a grammar.

use super::work::{Exhausted, Work};
use crate::graph;
use std::collections::BTreeMap;

/// The coarsest classes of nodes in which members have the same `signature`. That is given a node
/// and every node's class, and may look at the classes of the node's `successors`.
pub fn coarsest<S: Ord>(
    successors: &[Vec<usize>],
    signature: impl Fn(usize, &[usize]) -> S,
    work: &Work,
) -> Result<Vec<usize>, Exhausted> {
    let predecessors = graph::reversed(successors);
    let mut classes = vec![0; successors.len()];

    // What leads to no cycle is settled in one pass from the leaves up.
    let mut waiting: Vec<usize> = successors.iter().map(Vec::len).collect();
    let mut ready: Vec<usize> = (0..waiting.len()).filter(|&it| waiting[it] == 0).collect();
    let mut known = BTreeMap::new();
    while let Some(node) = ready.pop() {
        let fresh = known.len() + 1;
        classes[node] = *known.entry(signature(node, &classes)).or_insert(fresh);
        for &user in &predecessors[node] {
            waiting[user] -= 1;
            ready.extend((waiting[user] == 0).then_some(user));
        }
    }

    // The rest starts as class 0. Only a node whose successor has moved can differ from its class.
    let mut affected: Vec<usize> = (0..waiting.len()).filter(|&it| waiting[it] > 0).collect();
    let mut sizes = vec![0; known.len() + 1];
    sizes[0] = affected.len();
    while !affected.is_empty() {
        let mut groups: BTreeMap<(usize, S), Vec<usize>> = BTreeMap::new();
        for node in affected.drain(..) {
            work.spend(1 + successors[node].len())?;
            let key = (classes[node], signature(node, &classes));
            groups.entry(key).or_default().push(node);
        }
        // The largest group comes last, and stays if it is all that is left of its class.
        let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
        groups.sort_by_key(Vec::len);
        for group in groups {
            let class = classes[group[0]];
            if group.len() < sizes[class] {
                sizes[class] -= group.len();
                for &node in &group {
                    classes[node] = sizes.len();
                    affected.extend(&predecessors[node]);
                }
                sizes.push(group.len());
            }
        }
        affected.sort_unstable();
        affected.dedup();
    }
    Ok(classes)
}
