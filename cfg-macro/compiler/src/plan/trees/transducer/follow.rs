//! FOLLOW sets, as a flag for each class.

use super::Source;
use crate::automaton::StateId;
use crate::table::actions::{Action, Class};

/// The FOLLOW set of each machine, in classes.
pub fn follows(source: &Source) -> Vec<Vec<bool>> {
    let Source {
        linked, actions, ..
    } = *source;
    let mut follows = vec![vec![false; actions.columns]; linked.entries.len()];
    follows[0][actions.classes.len()] = true;
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for &(callee, resume) in actions.calls.iter().rev() {
            let outer = follows[linked.owners[resume.0].0].clone();
            grew |= add_next(source, resume, &outer, &mut follows[callee.0]);
        }
    }
    follows
}

/// Adds the classes that can come next in `state`, whose machine `outer` follows. Tells whether
/// any was new.
pub fn add_next(source: &Source, state: StateId, outer: &[bool], set: &mut [bool]) -> bool {
    let own = source.actions.rows[state.0]
        .iter()
        .map(|(Class(class), _): &(_, Action)| *class);
    let finishes = source.linked.states[state.0].accepting;
    let after = (0..outer.len()).filter(|&class| finishes && outer[class]);
    let new = own
        .chain(after)
        .filter(|&class| !std::mem::replace(&mut set[class], true));
    new.count() > 0
}
