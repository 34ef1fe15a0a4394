//! The pipeline for `Parser`, in which the shown rules stay apart.

mod counted;
mod slots;

pub use slots::SlotBound;

use crate::automaton::MachineId;
use crate::automaton::lower;
use crate::automaton::network::Linked;
use crate::budget::{Budget, TooLarge};
use crate::grammar::{Expr, Grammar, Marker, Rule, RuleId};
use crate::shrink;
use crate::table::Table;
use crate::table::actions::Actions;

/// The runtime's `TreeTable`, with arrays of its own.
#[allow(missing_docs)]
pub struct Trees {
    pub table: Table,
    pub end_class: usize,
    pub rules: Vec<u16>,
    pub counted: Vec<u8>,
    pub shown: usize,
    pub notes: usize,
    pub slots: SlotBound,
}

impl Trees {
    /// The slots that the runtime's `fold` needs for input that nests `capacity` deep.
    pub fn fold_slots(&self, capacity: usize) -> usize {
        64 * capacity
    }

    /// Compiles `grammar`, whose start rule must derive something.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, TooLarge> {
        let notes = grammar.shown().len();
        let grammar = &with_notes_as_rules(grammar);
        let build = |budget| {
            let linked = link_shown(grammar, &[grammar.start], budget)?;
            let mut actions = Actions::new(&linked)?;
            actions.columns += 1;
            Ok((Table::new(&linked, &actions, budget)?, linked, actions))
        };
        let (table, linked, actions) = budget.fit(build, |built| built.0.bytes())?;
        let shown = grammar.shown();
        let place = |source: &MachineId| {
            let rule = RuleId(source.0);
            let is_shown = rule.0 < grammar.rules.len() && grammar.is_shown(rule);
            is_shown.then(|| shown.partition_point(|&it| it < grammar.written(rule)))
        };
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
            notes,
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
        &machines(&Vec::from_iter(
            grammar.ids().filter(|&it| grammar.is_shown(it)),
        )),
        budget,
    );
    Ok(network.link(&machines(roots)))
}

/// `grammar` with each note as an empty shown rule. They come last, so they only break ties.
fn with_notes_as_rules(grammar: &Grammar) -> Grammar {
    fn replace(expr: &mut Expr, first: usize, end: &mut usize) {
        if let Expr::Marker(Marker::Note(note)) = *expr {
            let rule = first + usize::from(note);
            (*expr, *end) = (Expr::Rule(RuleId(rule)), (rule + 1).max(*end));
        }
        (expr.parts_mut().iter_mut()).for_each(|part| replace(part, first, end));
    }
    let mut grammar = grammar.clone();
    let first = grammar.rules.len();
    let mut end = first;
    (grammar.rules.iter_mut()).for_each(|rule| replace(&mut rule.body, first, &mut end));
    let note = Rule {
        public: true,
        body: Expr::EMPTY,
        ..Rule::default()
    };
    grammar.rules.resize(end, note);
    grammar
}
