//! The machines of a grammar whose shown rules stay apart, and what each is to a tree.

use super::loop_nodes;
use super::prepare::Prepared;
use super::transducer::{Kind, Role, Source};
use crate::automaton::network::Linked;
use crate::automaton::{MachineId, lower};
use crate::budget::{Budget, TooLarge};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::{Grammar, RuleId, analysis};
use crate::table::actions::Actions;
use crate::{graph, shrink};

/// The fields without a comment are those of a [`Source`].
pub struct ShownNetwork {
    pub linked: Linked,
    pub actions: Actions,
    roles: Vec<Role>,
    pub is_leaf: Vec<bool>,
    has_loop_nodes: Vec<bool>,
    field: ByteSet,
    classes: Vec<ByteSet>,
    /// The class for a counted field.
    pub field_class: Option<usize>,
    /// For each machine, which of its nodes are loop nodes.
    pub loop_flags: Vec<u8>,
}

impl ShownNetwork {
    /// The hidden rules that are `kept` stay apart too.
    pub fn new(prepared: &Prepared, kept: &[MachineId], budget: Budget) -> Result<Self, TooLarge> {
        let grammar = &prepared.grammar;
        let linked = link(grammar, kept, budget)?;
        let mut actions = Actions::new(&linked)?;
        actions.columns += 1;
        let shown = grammar.shown();
        let roles = roles(grammar, &linked, &shown, prepared.notes);
        let of_rules = loop_nodes::find(grammar);
        let flags = |source: &MachineId| of_rules.get(source.0).map_or(0, |&it| it as u8);
        let loop_flags: Vec<u8> = linked.sources.iter().map(flags).collect();
        let mut has_loop_nodes = vec![false; shown.len()];
        for (role, &flags) in roles.iter().zip(&loop_flags) {
            if let Role::Node(kind) | Role::Note(kind) = role {
                has_loop_nodes[kind.0] |= flags != 0;
            }
        }
        let mut classes = actions.classes.clone();
        Ok(Self {
            is_leaf: leaves(&linked, &roles, shown.len()),
            field: prepared
                .stand_in
                .map_or(ByteSet::EMPTY, |it| ByteSet::single(it.byte)),
            field_class: prepared.stand_in.and_then(|it| it.restore(&mut classes)),
            linked,
            actions,
            roles,
            has_loop_nodes,
            classes,
            loop_flags,
        })
    }

    pub fn source(&self) -> Source<'_> {
        Source {
            linked: &self.linked,
            actions: &self.actions,
            roles: &self.roles,
            is_leaf: &self.is_leaf,
            has_loop_nodes: &self.has_loop_nodes,
            field: self.field,
            classes: &self.classes,
        }
    }

    pub fn is_shown(&self) -> Vec<bool> {
        self.roles
            .iter()
            .map(|&role| role != Role::Hidden)
            .collect()
    }

    /// For each machine, its place among the shown rules, or a larger number.
    pub fn places(&self) -> Vec<u16> {
        let place = |role: &Role| match *role {
            Role::Node(kind) | Role::Note(kind) => kind.0 as u16,
            Role::Hidden => u16::MAX,
        };
        self.roles.iter().map(place).collect()
    }

    /// The hidden rules that nest together with a shown one. Inlining them makes one reading many.
    pub fn hidden_layers(prepared: &Prepared) -> Vec<MachineId> {
        let grammar = &prepared.grammar;
        let mentions = analysis::mentions(grammar);
        let is_shown = |&rule: &usize| grammar.is_shown(RuleId(rule));
        let mut cycles = graph::components(&mentions);
        cycles.retain(|cycle| cycle.iter().any(is_shown));
        let hidden = cycles.concat().into_iter().filter(|it| !is_shown(it));
        hidden.map(MachineId).collect()
    }
}

/// What the start rule needs, with every shown rule a machine of its own.
fn link(grammar: &Grammar, kept: &[MachineId], budget: Budget) -> Result<Linked, TooLarge> {
    let shown = grammar.ids().filter(|&rule| grammar.is_shown(rule));
    let opaque: Vec<_> = shown
        .map(|rule| MachineId(rule.0))
        .chain(kept.iter().copied())
        .collect();
    let mut network = lower::lower(grammar, &[grammar.start], budget)?;
    let roots = [MachineId(grammar.start.0)];
    shrink::shrink(&mut network, &roots, &opaque, budget);
    Ok(network.link(&roots))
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
    let callers = graph::reversed(&linked.call_graph());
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
