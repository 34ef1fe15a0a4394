//! The pipeline for trees, events and values, in which the shown rules stay apart.

mod loop_nodes;
mod memory;
mod network;
mod prepare;
mod slots;
mod transducer;

pub use slots::SlotBound;

use crate::automaton::MachineId;
use crate::automaton::calls::Calls;
use crate::automaton::network::Linked;
use crate::budget::{Budget, TooLarge};
use crate::format::step::{Op, Step};
use crate::grammar::{Grammar, RuleId};
use crate::table::Table;
use network::ShownNetwork;
use prepare::Prepared;
use transducer::{Needs, Transducer};

/// A grammar compiled for nodes. The fields without a comment are those of the runtime's `Transducer`.
#[allow(missing_docs)]
pub struct Trees {
    pub table: Table,
    pub chains: Vec<[u16; 2]>,
    pub steps: Vec<Step>,
    pub cases: Vec<u16>,
    pub ops: u32,
    pub end_class: usize,
    pub field_class: Option<usize>,
    pub is_exact: bool,
    pub holds_text: bool,
    pub shown: usize,
    pub notes: usize,
    pub leaves: Vec<u8>,
    pub resumes: Vec<[u16; 2]>,
    /// Empty unless there are `doubts`.
    pub forest: Forest,
    /// What is left for run time, shortest example first.
    pub doubts: Vec<Doubt>,
    /// The module's `slots_for`.
    pub slots: SlotBound,
    needs: Needs,
    frames_all_calls: bool,
    /// The most calls that can be open unless they nest, and the most machines that nest together.
    call_depth: usize,
    widest_cycle: usize,
}

/// The arrays of the runtime's `TreeTable`.
#[derive(Default)]
#[allow(missing_docs)]
pub struct Forest {
    pub table: Table,
    pub rules: Vec<u16>,
    pub counted: Vec<u8>,
}

/// A choice that only the forest can make.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Doubt {
    /// The written rules at odds.
    pub rules: Vec<RuleId>,
    /// The start of an input that meets it, unless that is very long.
    pub example: Option<Vec<u8>>,
}

impl Trees {
    /// Compiles `grammar`, whose start rule must derive something.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, TooLarge> {
        let prepared = Prepared::new(grammar)?;
        let with_forest = |kept: &[MachineId]| {
            let build = |budget| {
                let network = ShownNetwork::new(&prepared, kept, budget)?;
                Ok((
                    Table::with_codes(&network.linked, &network.actions, budget)?,
                    network,
                ))
            };
            budget.fit(build, |built| built.0.0.bytes())
        };
        let mut candidates = vec![with_forest(&[])?];
        let layers = ShownNetwork::hidden_layers(&prepared);
        if candidates[0].1.actions.has_forks() && !layers.is_empty() {
            candidates.extend(with_forest(&layers));
        }
        let sources: Vec<_> = candidates.iter().map(|it| it.1.source()).collect();
        if let Some((index, settled)) = Transducer::settled(&sources, budget) {
            let network = &candidates[index].1;
            let (shown, needs) = (network.is_shown(), Some(&settled.needs));
            let slots = slots::bound(&network.linked, &network.actions, &shown, needs);
            return Ok(Self::assemble(&prepared, network, settled, slots));
        }

        // Keeping hidden rules apart settles more doubts, but takes more slots in the forest. So only a
        // grammar that was rewritten does it.
        let is_rewritten = prepared
            .grammar
            .rules
            .iter()
            .any(|rule| rule.origin.is_some());
        let ((table, codes), network) = candidates.swap_remove(if is_rewritten {
            candidates.len() - 1
        } else {
            0
        });
        let general = Transducer::general(&network.source(), &codes, budget)?;
        let pairs = codes.iter().zip(&general.encoded.plain_codes);
        let mut resumes: Vec<_> = pairs.map(|(&from, &to)| [from as u16, to as u16]).collect();
        resumes.sort_unstable();
        let slots = slots::bound(&network.linked, &network.actions, &network.is_shown(), None);
        let mut trees = Self::assemble(&prepared, &network, general, slots);
        trees.frames_all_calls = true;
        if !trees.doubts.is_empty() {
            trees.resumes = resumes;
            trees.leaves = network.is_leaf.iter().map(|&it| it.into()).collect();
            trees.forest = Forest {
                table,
                rules: network.places(),
                counted: network.loop_flags,
            };
        }
        Ok(trees)
    }

    /// All but what the forest needs.
    fn assemble(
        prepared: &Prepared,
        network: &ShownNetwork,
        transducer: Transducer,
        slots: SlotBound,
    ) -> Self {
        let Transducer {
            encoded,
            needs,
            is_exact,
            doubts,
        } = transducer;
        let calls = Calls::new(&network.linked);
        let cycles = calls
            .components
            .iter()
            .filter(|it| calls.is_recursive[it[0]]);
        let holds = |step: &Step| match step.op {
            Op::Mark | Op::Doubt | Op::DoubtAtStart => true,
            Op::Wait => step.register() > 0,
            _ => false,
        };
        Self {
            ops: encoded
                .steps
                .iter()
                .fold(0, |ops, step| ops | step.op.bit()),
            holds_text: encoded.steps.iter().any(holds),
            table: encoded.table,
            chains: encoded.chains,
            steps: encoded.steps,
            cases: encoded.cases,
            end_class: network.actions.classes.len(),
            field_class: network.field_class,
            is_exact: is_exact && network.field_class.is_none(),
            shown: network.is_leaf.len(),
            notes: prepared.notes,
            leaves: Vec::new(),
            resumes: Vec::new(),
            forest: Forest::default(),
            doubts: name_doubts(&prepared.grammar, &network.linked, doubts),
            slots,
            needs,
            frames_all_calls: false,
            call_depth: calls.depth as usize,
            widest_cycle: cycles.map(Vec::len).max().unwrap_or(0),
        }
    }

    /// Gives each rule in the doubts another id. Those that then name the same rules become one.
    pub(crate) fn rename_doubts(&mut self, new: impl Fn(RuleId) -> RuleId) {
        let mut seen = std::collections::BTreeSet::new();
        self.doubts.retain_mut(|Doubt { rules, .. }| {
            rules.iter_mut().for_each(|rule| *rule = new(*rule));
            rules.sort_unstable();
            rules.dedup();
            seen.insert(rules.clone())
        });
    }

    /// Whether it is proved that no input has two trees.
    pub fn is_unambiguous(&self) -> bool {
        self.doubts.is_empty() && !self.uses(Op::Ambiguous)
    }

    /// Whether any machine can lead to a call of itself.
    pub fn nests(&self) -> bool {
        self.widest_cycle > 0
    }

    /// The size of all the arrays.
    pub fn bytes(&self) -> usize {
        let Forest {
            table,
            rules,
            counted,
        } = &self.forest;
        let transducer = self.table.bytes()
            + size_of_val(&self.chains[..])
            + size_of_val(&self.steps[..])
            + size_of_val(&self.cases[..]);
        let forest = table.bytes() + size_of_val(&rules[..]) + counted.len();
        transducer + forest + self.leaves.len() + size_of_val(&self.resumes[..])
    }

    fn uses(&self, op: Op) -> bool {
        self.ops & op.bit() != 0
    }
}

fn name_doubts(
    grammar: &Grammar,
    linked: &Linked,
    doubts: impl IntoIterator<Item = (Vec<MachineId>, Option<Vec<u8>>)>,
) -> Vec<Doubt> {
    let name = |(machines, example): (Vec<MachineId>, _)| {
        let sources = machines
            .iter()
            .map(|machine| RuleId(linked.sources[machine.0].0));
        let is_written = |rule: &RuleId| {
            grammar
                .rules
                .get(rule.0)
                .is_some_and(|it| !it.name.is_empty())
        };
        let mut rules: Vec<_> = sources
            .filter(is_written)
            .map(|it| grammar.written(it))
            .collect();
        rules.extend(rules.is_empty().then_some(grammar.written(grammar.start)));
        rules.sort_unstable();
        rules.dedup();
        Doubt { rules, example }
    };
    let mut doubts: Vec<Doubt> = doubts.into_iter().map(name).collect();
    doubts.sort_by_key(|doubt| doubt.example.as_ref().map_or(usize::MAX, Vec::len));
    let mut seen = std::collections::BTreeSet::new();
    doubts.retain(|doubt| seen.insert(doubt.rules.clone()));
    doubts
}
