//! Merges states that behave alike.

use super::{Automaton, ENTRY, State, StateId};
use crate::graph;

impl Automaton {
    /// The quotient by bisimulation, which for a trimmed deterministic automaton is the minimal one.
    /// Where that would take quadratic time, no states are merged.
    pub fn minimised(&self) -> Self {
        let predecessors = graph::reversed(&self.successors());
        let mut block = vec![0; self.states.len()];
        let mut block_sizes = vec![self.states.len()];
        // Only a state whose target has changed blocks is looked at again, so a chain takes linear
        // time. Its signature then names a new block, and so differs from those left unexamined.
        let mut suspects: Vec<usize> = (0..self.states.len()).collect();
        let mut work = 12 * self.weight() + 200_000;
        while !suspects.is_empty() {
            let mut signed: Vec<(usize, State, usize)> = Vec::with_capacity(suspects.len());
            for state in suspects.drain(..) {
                let Some(left) = work.checked_sub(1 + self.states[state].moves()) else {
                    return self.trimmed();
                };
                work = left;
                let signature = self.states[state].renamed(|to| Some(StateId(block[to.0])));
                signed.push((block[state], signature, state));
            }
            signed.sort_unstable();
            for members in signed.chunk_by(|a, b| a.0 == b.0) {
                let old = members[0].0;
                let mut groups: Vec<_> = members.chunk_by(|a, b| a.1 == b.1).collect();
                if members.len() == block_sizes[old] {
                    let largest = (0..groups.len()).max_by_key(|&group| groups[group].len());
                    groups.swap_remove(largest.unwrap_or(0));
                }
                for group in groups {
                    for (_, _, state) in group {
                        block[*state] = block_sizes.len();
                        suspects.extend_from_slice(&predecessors[*state]);
                    }
                    block_sizes[old] -= group.len();
                    block_sizes.push(group.len());
                }
            }
            suspects.sort_unstable();
            suspects.dedup();
        }
        let resolve = |state: StateId| (block[state.0], &self[state]);
        Self::explore(block_sizes.len(), resolve(ENTRY), |state| {
            Some(resolve(state))
        })
    }
}
