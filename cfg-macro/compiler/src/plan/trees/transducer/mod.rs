//! Determinises the shown rules to a pushdown transducer, which settles their doubts at compile time.
//!
//! A state is a set of *readings* of the input so far, each with the output that the others do not
//! share yet. The positions in that output are in registers, as in Laurikari's tagged DFA.
//!
//! | File | Does |
//! |---|---|
//! | `reading`, `frames`, `output`, `graph` | Define readings, subsets and frames, what a move writes, and the result. |
//! | `topology` | Finds left and tail recursion, which become loops, and the calls that need frames. |
//! | `follow` | Finds the classes that can follow each machine. |
//! | `closure` | Follows each reading up to its shift on one class. |
//! | `preference` | Keeps the better of two readings that have met. |
//! | `agreement` | Takes out the output that all readings share. |
//! | `ladder` | Puts off returns through many frames until it is known where they end. |
//! | `moves` | Puts those four together, for one state and one class. |
//! | `plain` | Gives the moves of the states from which the forest can take over. |
//! | `subsets` | Finds moves until there is no new state, which gives the graph. |
//! | `minimise` | Finds the states that behave alike. |
//! | `chains`, `idle` | Spell each move, and what is certain before the next byte, as steps. |
//! | `encode` | Writes the table. |
//! | `needs` | Sizes the stacks. |
//! | `doubts` | Finds the rules and an example input for each doubt that is left. |

mod agreement;
mod chains;
mod closure;
mod doubts;
mod encode;
mod follow;
mod frames;
mod graph;
mod idle;
mod ladder;
mod minimise;
mod moves;
mod needs;
mod output;
mod plain;
mod preference;
mod reading;
mod subsets;
mod topology;

pub use needs::Needs;

use crate::automaton::calls::Calls;
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, StateId};
use crate::budget::{Budget, TooLarge};
use crate::grammar::byte_set::ByteSet;
use crate::table::actions::Actions;
use encode::Encoded;
use graph::Graph;
use std::collections::BTreeMap;
use topology::Framing;

/// A place among the shown rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub usize);

/// What the matches of a machine are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Hidden,
    Node(Kind),
    Note(Kind),
}

impl Role {
    pub fn node(self) -> Option<Kind> {
        match self {
            Self::Node(kind) => Some(kind),
            _ => None,
        }
    }
}

/// The machines to determinise.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub linked: &'a Linked,
    /// With a column for the end of the input.
    pub actions: &'a Actions,
    /// For each machine.
    pub roles: &'a [Role],
    /// For each kind, whether it can hold no other.
    pub is_leaf: &'a [bool],
    /// For each kind, whether any of its nodes are loop nodes.
    pub has_loop_nodes: &'a [bool],
    /// The byte that stands for a counted field, if any does.
    pub field: ByteSet,
    /// The bytes of each class at run time, where that byte is itself again.
    pub classes: &'a [ByteSet],
}

impl Source<'_> {
    fn kind(&self, machine: MachineId) -> Option<Kind> {
        self.roles[machine.0].node()
    }

    /// Whether a machine can finish from `state` with nothing but notes.
    fn can_end(&self, state: StateId) -> bool {
        let state = &self.linked.states[state.0];
        let is_note = |callee: MachineId| matches!(self.roles[callee.0], Role::Note(_));
        state.accepting
            || (state.calls.iter())
                .any(|call| is_note(call.0) && self.linked.states[call.1.0].accepting)
    }
}

/// The bytes of tables up to which speed matters more than size.
const SMALL: usize = 6 * 1024;

pub struct Transducer {
    pub encoded: Encoded,
    pub needs: Needs,
    /// Whether it never acts on a byte before it is known to fit, so that it can tell errors.
    pub is_exact: bool,
    /// For each set of machines that the forest has to choose among, an input that leads there.
    pub doubts: BTreeMap<Vec<MachineId>, Option<Vec<u8>>>,
}

impl Transducer {
    /// One that settles every doubt, if there is one within `budget`, and which of the `sources` it is
    /// for. They have the same nodes. The last keeps the most rules apart, and the first the fewest.
    pub fn settled(sources: &[Source], budget: Budget) -> Option<(usize, Self)> {
        let (fewest, most) = (0, sources.len() - 1);
        let mut attempts = if !Calls::new(sources[most].linked)
            .is_recursive
            .contains(&true)
        {
            vec![(most, Framing::Cycles)]
        } else if !sources[most].actions.has_forks() {
            vec![(most, Framing::Cycles), (most, Framing::Layers)]
        } else {
            // Operators that group to the right need the second, or else the many states of the third.
            vec![
                (most, Framing::Layers),
                (fewest, Framing::Operands),
                (most, Framing::Cycles),
            ]
        };
        if fewest != most {
            attempts.extend([(fewest, Framing::Layers), (fewest, Framing::Cycles)]);
        }
        attempts.into_iter().find_map(|(index, framing)| {
            let source = &sources[index];
            let most_bytes = if framing == Framing::Operands {
                2 * SMALL
            } else {
                usize::MAX
            };
            let found = Self::within(source, framing, budget, most_bytes)?;
            Some(
                match framing == Framing::Layers && source.actions.has_forks() {
                    true => (index, found.or_faster(source, budget)),
                    false => (index, found),
                },
            )
        })
    }

    /// One with fewer frames, unless it is large: each level of precedence multiplies its states.
    fn or_faster(self, source: &Source, budget: Budget) -> Self {
        let most_bytes = SMALL.max(self.encoded.bytes());
        let faster = |framing| Self::within(source, framing, budget, most_bytes);
        match faster(Framing::Operands) {
            Some(operands) => faster(Framing::Cycles).unwrap_or(operands),
            None => self,
        }
    }

    fn within(
        source: &Source,
        framing: Framing,
        budget: Budget,
        most_bytes: usize,
    ) -> Option<Self> {
        let graph = Graph::new(source, framing, budget, most_bytes / source.actions.columns)?;
        let found = Self::encode(source, &graph, &[], budget).ok()?;
        (found.encoded.bytes() <= most_bytes).then_some(found)
    }

    /// One that can hand doubts to the forest, whose states have these `forest_codes`.
    pub fn general(
        source: &Source,
        forest_codes: &[usize],
        budget: Budget,
    ) -> Result<Self, TooLarge> {
        let build = |settling| {
            let graph = Graph::new(source, Framing::Every, settling, usize::MAX).ok_or(TooLarge)?;
            Self::encode(source, &graph, forest_codes, budget)
        };
        build(budget).or_else(|TooLarge| build(Budget::ZERO))
    }

    fn encode(
        source: &Source,
        graph: &Graph,
        forest_codes: &[usize],
        budget: Budget,
    ) -> Result<Self, TooLarge> {
        Ok(Self {
            encoded: encode::encode(source, graph, forest_codes, budget)?,
            needs: Needs::new(source, graph),
            is_exact: !graph.is_general() && graph.rungs.is_empty(),
            doubts: if graph.rivals.is_empty() {
                BTreeMap::new()
            } else {
                doubts::examples(source, graph)
            },
        })
    }
}
