//! The choices that `check` cannot make on one byte, each with a shortest input that leads to it.

use super::check::Check;
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, StateId};
use crate::grammar::RuleId;
use crate::table::actions::{Action, Move};
use std::collections::BTreeMap;

/// Longer examples are of no use to a reader, and leaving them out bounds the work.
const LONGEST_EXAMPLE: usize = 80;

/// One way to take a byte. A rule is `None` if the compiler made it, to write out a large count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Way {
    /// As part of the rule, or of one that was inlined into it.
    Continue,
    /// The same, but in several states that were too many to combine.
    Split,
    /// As the first byte of this rule.
    Start(Option<RuleId>),
    /// After the end of the rule.
    End,
}

/// Where the recognizer needs its chart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    /// The rule in which the choice is open.
    pub rule: Option<RuleId>,
    /// What is to choose from. If there is only one, it starts a rule that nests from its first byte.
    pub ways: Vec<Way>,
    /// A shortest input whose last byte meets the choice.
    pub example: Vec<u8>,
}

/// The distinct choices of `check` that some short input meets, the shortest first.
pub fn find(check: &Check) -> Vec<Choice> {
    let (linked, actions) = (&check.lookups.linked, &check.lookups.actions);
    let texts = Texts::new(linked);
    let mut shortest = BTreeMap::new();
    for (index, row) in actions.rows.iter().enumerate() {
        let Some(prefix) = texts.leading_to(linked, StateId(index)) else {
            continue;
        };
        let rule = check.machine_rules[linked.owners[index].0];
        for (class, action) in row {
            let Action::Fork(moves) = action else {
                continue;
            };
            let way = |step: &Move| match *step {
                Move::Shift(_) => Way::Continue,
                Move::Call(call) => Way::Start(check.machine_rules[actions.calls[call.0].0.0]),
            };
            let mut ways: Vec<Way> = moves.iter().map(way).collect();
            ways.sort_unstable();
            if let [Way::Continue, Way::Continue, ..] = ways[..] {
                ways.retain(|&way| way != Way::Continue);
                ways.insert(0, Way::Split);
            }
            if moves.len() == 1 && linked.states[index].accepting {
                ways.push(Way::End);
            }
            ways.truncate(4);
            let example = [&prefix[..], &[actions.classes[class.0].plainest()]].concat();
            let known: &mut Vec<u8> = shortest.entry((rule, ways)).or_insert(example.clone());
            if example.len() < known.len() {
                *known = example;
            }
        }
    }
    let choice = |((rule, ways), example)| Choice {
        rule,
        ways,
        example,
    };
    let mut choices: Vec<Choice> = shortest.into_iter().map(choice).collect();
    // A call with no rival has a choice further in, which says more.
    choices.sort_by_key(|it| (matches!(it.ways[..], [Way::Start(_)]), it.example.len()));
    choices
}

/// Shortest texts, by the Bellman-Ford algorithm.
struct Texts {
    /// For each state, from the entry of its machine.
    inside: Vec<Option<Vec<u8>>>,
    /// For each machine, from the start of the input to its entry.
    before: Vec<Option<Vec<u8>>>,
}

impl Texts {
    fn new(linked: &Linked) -> Self {
        let mut inside = vec![None; linked.states.len()];
        let mut before = vec![None; linked.entries.len()];
        let mut whole = before.clone();
        (linked.entries.iter()).for_each(|entry| inside[entry.0] = Some(Vec::new()));
        before[0] = Some(Vec::new());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, state) in linked.states.iter().enumerate() {
                let (Some(text), MachineId(owner)) = (inside[index].clone(), linked.owners[index])
                else {
                    continue;
                };
                let mut relax = |known: &mut Option<Vec<u8>>, first: &[u8], second: &[u8]| {
                    let limit = known.as_ref().map_or(LONGEST_EXAMPLE, Vec::len);
                    if first.len() + second.len() < limit {
                        (*known, has_changed) = (Some([first, second].concat()), true);
                    }
                };
                if state.accepting {
                    relax(&mut whole[owner], &text, &[]);
                }
                for &(bytes, target) in &state.shifts {
                    relax(&mut inside[target.0], &text, &[bytes.plainest()]);
                }
                // Of what an instruction counts, the example shows the least.
                for target in linked
                    .instructions
                    .get(&StateId(index))
                    .iter()
                    .flat_map(|it| it.1)
                {
                    relax(&mut inside[target.0], &text, &[]);
                }
                for &(callee, resume) in &state.calls {
                    if let Some(called) = &whole[callee.0] {
                        relax(&mut inside[resume.0], &text, called);
                    }
                    if let Some(context) = before[owner].clone() {
                        relax(&mut before[callee.0], &context, &text);
                    }
                }
            }
        }
        Self { inside, before }
    }

    fn leading_to(&self, linked: &Linked, state: StateId) -> Option<Vec<u8>> {
        let before = self.before[linked.owners[state.0].0].as_deref()?;
        Some([before, self.inside[state.0].as_deref()?].concat())
    }
}
