//! The shape of the graph in which machines call each other.

use crate::automaton::network::Linked;
use crate::graph;

pub struct Calls {
    /// The machines, callees first, in groups that call each other.
    pub components: Vec<Vec<usize>>,
    pub is_recursive: Vec<bool>,
    /// The most components on a path of calls.
    pub depth: u64,
}

impl Calls {
    pub fn new(linked: &Linked) -> Self {
        let callees = linked.call_graph();
        let components = graph::components(&callees);
        let mut is_recursive = vec![false; callees.len()];
        let mut depths = vec![0; callees.len()];
        for component in &components {
            let below = component.iter().flat_map(|&member| &callees[member]);
            let depth = 1 + below.map(|&callee| depths[callee]).max().unwrap_or(0);
            for &member in component {
                is_recursive[member] = graph::is_cyclic(&callees, component);
                depths[member] = depth;
            }
        }
        Self {
            components,
            is_recursive,
            depth: depths[0],
        }
    }
}
