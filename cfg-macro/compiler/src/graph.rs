//! Algorithms on directed graphs given as successor lists. None of them recurses.

use std::ops::BitOrAssign;

/// For each node, whether a path leads to it from one of `roots`.
pub fn reachable(successors: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut seen = vec![false; successors.len()];
    let mut pending: Vec<usize> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            pending.extend(&successors[node]);
        }
    }
    seen
}

/// The graph with every edge turned around.
pub fn reversed(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (from, targets) in successors.iter().enumerate() {
        for &to in targets {
            predecessors[to].push(from);
        }
    }
    predecessors
}

/// The strongly connected components, each sorted, and each after all that it leads to.
pub fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    // Kosaraju: in reverse finishing order of the reversed graph, each search stays in a component.
    let mut seen = vec![false; successors.len()];
    let mut found = Vec::new();
    for root in finishing_order(&reversed(successors)).into_iter().rev() {
        let mut component = Vec::new();
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                component.push(node);
                pending.extend(&successors[node]);
            }
        }
        if !component.is_empty() {
            component.sort_unstable();
            found.push(component);
        }
    }
    found
}

/// Whether one of the [`components`] holds a cycle.
pub fn is_cyclic(successors: &[Vec<usize>], component: &[usize]) -> bool {
    match *component {
        [node] => successors[node].contains(&node),
        _ => true,
    }
}

/// Those of the [`components`] that hold a cycle.
pub(crate) fn cyclic_components(successors: &[Vec<usize>]) -> impl Iterator<Item = Vec<usize>> {
    let all = components(successors).into_iter();
    all.filter(|component| is_cyclic(successors, component))
}

/// For each node on a cycle, the first node of its component.
pub(crate) fn cycles(successors: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut cycles = vec![None; successors.len()];
    for component in cyclic_components(successors) {
        for &node in &component {
            cycles[node] = Some(component[0]);
        }
    }
    cycles
}

/// Adds to each node's set those of all that it leads to: DeRemer and Pennello's digraph algorithm.
pub(crate) fn close_sets<T: Copy + Default + BitOrAssign>(
    successors: &[Vec<usize>],
    sets: &mut [T],
) {
    for component in components(successors) {
        let mut union = T::default();
        for &node in &component {
            union |= sets[node];
            for &next in &successors[node] {
                union |= sets[next];
            }
        }
        for node in component {
            sets[node] = union;
        }
    }
}

/// The nodes in the order in which a depth-first search is done with them.
pub fn finishing_order(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut seen = vec![false; successors.len()];
    let mut order = Vec::new();
    for root in 0..successors.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut path = vec![(root, successors[root].iter())];
        while let Some((node, rest)) = path.last_mut() {
            if let Some(&next) = rest.find(|&&next| !seen[next]) {
                seen[next] = true;
                path.push((next, successors[next].iter()));
            } else {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}
