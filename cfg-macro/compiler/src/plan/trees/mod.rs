//! The pipeline for trees, events and values, in which the shown rules stay apart.

mod counted;
mod memory;
mod prepare;
mod slots;
mod transducer;

pub use slots::SlotBound;

use crate::automaton::calls::Calls;
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, lower};
use crate::budget::{Budget, TooLarge};
use crate::format::step::{Op, Step};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::{Grammar, RuleId};
use crate::table::Table;
use crate::table::actions::Actions;
use crate::{graph, shrink};
use transducer::{Kind, Needs, Role, Source, Transducer};

/// A grammar compiled for nodes. The fields without a comment are those of the runtime's `Transducer`.
#[allow(missing_docs)]
pub struct Trees {
    pub table: Table,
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
        let notes = grammar.shown().len();
        let mut grammar = grammar.clone();
        prepare::notes_to_rules(&mut grammar);
        let stand_in = prepare::fields_to_bytes(&mut grammar)?;
        let grammar = &grammar;
        let build = |budget| {
            let linked = link_shown(grammar, &[grammar.start], budget)?;
            let mut actions = Actions::new(&linked)?;
            actions.columns += 1;
            Ok((
                Table::with_codes(&linked, &actions, budget)?,
                linked,
                actions,
            ))
        };
        let ((forest, forest_codes), linked, actions) =
            budget.fit(build, |built| built.0.0.bytes())?;

        let shown = grammar.shown();
        let roles = roles(grammar, &linked, &shown, notes);
        let counted = counted::counted(grammar);
        let counted: Vec<u8> = (linked.sources.iter())
            .map(|source| counted.get(source.0).map_or(0, |&it| it as u8))
            .collect();
        let mut is_counted = vec![false; shown.len()];
        for (role, &flags) in roles.iter().zip(&counted) {
            if let Role::Node(kind) | Role::Note(kind) = role {
                is_counted[kind.0] |= flags != 0;
            }
        }
        let mut classes = actions.classes.clone();
        let field_class = stand_in.and_then(|it| it.restore(&mut classes));
        let source = Source {
            linked: &linked,
            actions: &actions,
            roles: &roles,
            is_leaf: &leaves(&linked, &roles, shown.len()),
            is_counted: &is_counted,
            field: stand_in.map_or(ByteSet::EMPTY, |it| ByteSet::single(it.byte)),
            classes: &classes,
        };
        let exact = Transducer::exact(&source, budget);
        let is_shown: Vec<bool> = roles.iter().map(|&role| role != Role::Hidden).collect();
        let slots = slots::bound(
            &linked,
            &actions,
            &is_shown,
            exact.as_ref().map(|it| &it.needs),
        );
        let is_exact = exact.is_some() && field_class.is_none();
        let Transducer {
            encoded,
            needs,
            doubts,
        } = match exact {
            Some(exact) => exact,
            None => Transducer::general(&source, &forest_codes, budget)?,
        };

        let calls = Calls::new(&linked);
        let cycles = calls
            .components
            .iter()
            .filter(|it| calls.is_recursive[it[0]]);
        let mut trees = Self {
            ops: encoded
                .steps
                .iter()
                .fold(0, |ops, step| ops | step.op.bit()),
            holds_text: encoded.steps.iter().any(|step| {
                step.holds_text || matches!(step.op, Op::Mark | Op::Doubt | Op::DoubtAtStart)
            }),
            table: encoded.table,
            steps: encoded.steps,
            cases: encoded.cases,
            end_class: classes.len(),
            field_class,
            is_exact,
            shown: shown.len(),
            notes,
            leaves: Vec::new(),
            resumes: Vec::new(),
            forest: Forest::default(),
            doubts: name_doubts(grammar, &linked, doubts),
            slots,
            needs,
            call_depth: calls.depth as usize,
            widest_cycle: cycles.map(Vec::len).max().unwrap_or(0),
        };
        if !trees.doubts.is_empty() {
            let pairs = forest_codes.iter().zip(&encoded.plain_codes);
            trees.resumes = pairs.map(|(&from, &to)| [from as u16, to as u16]).collect();
            trees.resumes.sort_unstable();
            trees.leaves = source.is_leaf.iter().map(|&it| it.into()).collect();
            let place = |role: &Role| match *role {
                Role::Node(kind) | Role::Note(kind) => kind.0 as u16,
                Role::Hidden => u16::MAX,
            };
            trees.forest = Forest {
                table: forest,
                rules: roles.iter().map(place).collect(),
                counted,
            };
        }
        Ok(trees)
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
        let transducer =
            self.table.bytes() + size_of_val(&self.steps[..]) + size_of_val(&self.cases[..]);
        let forest = table.bytes() + size_of_val(&rules[..]) + counted.len();
        transducer + forest + self.leaves.len() + size_of_val(&self.resumes[..])
    }

    fn uses(&self, op: Op) -> bool {
        self.ops & op.bit() != 0
    }
}

/// The role of each machine. The `shown` rules from place `notes` on stand for notes.
fn roles(grammar: &Grammar, linked: &Linked, shown: &[RuleId], notes: usize) -> Vec<Role> {
    let role = |source: &MachineId| {
        let rule = RuleId(source.0);
        if rule.0 >= grammar.rules.len() || !grammar.is_shown(rule) {
            return Role::Hidden;
        }
        let place = shown.partition_point(|&it| it < grammar.written(rule));
        if place < notes {
            Role::Node(Kind(place))
        } else {
            Role::Note(Kind(place))
        }
    };
    linked.sources.iter().map(role).collect()
}

/// For each of the `kinds`, whether no machine of it leads to a node or a note.
fn leaves(linked: &Linked, roles: &[Role], kinds: usize) -> Vec<bool> {
    let mut callers = vec![Vec::new(); roles.len()];
    for (callee, resume) in linked.states.iter().flat_map(|state| &state.calls) {
        callers[callee.0].push(linked.owners[resume.0].0);
    }
    let shown = (0..roles.len()).filter(|&machine| roles[machine] != Role::Hidden);
    let holds_any = graph::reachable(&callers, shown.flat_map(|machine| callers[machine].clone()));
    let mut is_leaf = vec![true; kinds];
    for (role, holds_any) in roles.iter().zip(holds_any) {
        role.node()
            .into_iter()
            .for_each(|kind| is_leaf[kind.0] &= !holds_any);
    }
    is_leaf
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

/// What `roots` need, with every shown rule a machine of its own.
pub(crate) fn link_shown(
    grammar: &Grammar,
    roots: &[RuleId],
    budget: Budget,
) -> Result<Linked, TooLarge> {
    let machines = |rules: &[RuleId]| {
        rules
            .iter()
            .map(|rule| MachineId(rule.0))
            .collect::<Vec<_>>()
    };
    let mut network = lower::lower(grammar, roots, budget)?;
    shrink::shrink(
        &mut network,
        &machines(roots),
        &machines(&Vec::from_iter(
            grammar.ids().filter(|&it| grammar.is_shown(it)),
        )),
        budget,
    );
    Ok(network.link(&machines(roots)))
}
