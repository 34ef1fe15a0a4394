//! The pipeline for `Parser`, in which the shown rules stay apart.

mod counted;
mod slots;

pub use slots::SlotBound;

use crate::automaton::MachineId;
use crate::budget::{Budget, TooLarge};
use crate::grammar::{Grammar, RuleId};
use crate::network::Linked;
use crate::table::Table;
use crate::table::actions::Actions;
use crate::{lower, shrink};

/// The runtime's `TreeTable`, with arrays of its own.
#[allow(missing_docs)]
pub struct Trees {
    pub table: Table,
    pub end_class: usize,
    pub rules: Vec<u16>,
    pub counted: Vec<u8>,
    pub shown: usize,
    pub slots: SlotBound,
}

impl Trees {
    /// Compiles `grammar`, whose start rule must derive something.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, TooLarge> {
        let build = |budget| {
            let linked = link_shown(grammar, &[grammar.start], budget)?;
            let mut actions = Actions::new(&linked)?;
            actions.columns += 1;
            Ok((Table::new(&linked, &actions, budget)?, linked, actions))
        };
        let (table, linked, actions) = budget.fit(build, |built| built.0.bytes())?;
        let shown = grammar.shown();
        let place = |source: &MachineId| shown.binary_search(&RuleId(source.0)).ok();
        let is_shown: Vec<bool> = linked
            .sources
            .iter()
            .map(|it| place(it).is_some())
            .collect();
        let counted = counted::counted(grammar);
        let flags = |source: &MachineId| counted.get(source.0).map_or(0, |&it| it as u8);
        Ok(Self {
            table,
            end_class: actions.classes.len(),
            rules: (linked.sources.iter())
                .map(|source| place(source).map_or(u16::MAX, |place| place as u16))
                .collect(),
            counted: linked.sources.iter().map(flags).collect(),
            shown: shown.len(),
            slots: slots::bound(&linked, &actions, &is_shown),
        })
    }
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
        &machines(&grammar.shown()),
        budget,
    );
    Ok(network.link(&machines(roots)))
}
