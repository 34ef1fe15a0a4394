//! Writes the graph of copies out as rules.

use super::copy_graph::{Graph, Kind};
use crate::grammar::rewrite::work::{Exhausted, Work};
use crate::grammar::rewrite::{add_rule, choice, sequence};
use crate::grammar::{Expr, Grammar, Rule, RuleId};
use std::collections::VecDeque;

/// A shared part of up to this many nodes is written out at each use. A larger one becomes a rule.
const MOST_REPEATED_NODES: usize = 24;

/// Later passes recurse over a body, so a part that lies deeper than this becomes a rule.
const MOST_DEPTH: usize = 32;

pub fn rules(graph: &Graph, written: &Grammar, work: &Work) -> Result<Grammar, Exhausted> {
    let head = |rule: &Rule| Rule {
        name: rule.name.clone(),
        public: rule.public,
        doc: rule.doc.clone(),
        origin: rule.origin,
        ..Rule::default()
    };
    let mut writer = Writer {
        grammar: Grammar {
            rules: written.rules.iter().map(head).collect(),
            start: written.start,
            ..Grammar::default()
        },
        is_taken: written.ids().map(|rule| written.is_shown(rule)).collect(),
        ids: vec![None; graph.nodes.len()],
        uses: uses(graph),
        pending: VecDeque::new(),
        current: written.start,
        graph,
        work,
    };
    for &(rule, node) in &graph.roots {
        writer.ids[node] = Some(rule);
    }
    for &(rule, node) in &graph.roots {
        writer.pending.push_back((rule, node));
        while let Some((rule, node)) = writer.pending.pop_front() {
            writer.current = rule;
            writer.grammar.rules[rule.0].body = writer.spell(node, 0)?;
        }
    }
    Ok(writer.grammar)
}

/// How often each node is used. Uses that only the span table has do not count against the nodes
/// of the start rule, so that showing a rule does not reshape what `check` runs.
fn uses(graph: &Graph) -> Vec<usize> {
    let mut uses = vec![0; graph.nodes.len()];
    let mut is_settled = vec![false; graph.nodes.len()];
    for (place, &(_, root)) in graph.roots.iter().enumerate() {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if !is_settled[node] {
                uses[node] += 1;
                pending.extend(graph.nodes[node].parts.iter().filter(|_| uses[node] == 1));
            }
        }
        if place == 0 {
            is_settled = uses.iter().map(|&uses| uses > 0).collect();
        }
    }
    uses
}

struct Writer<'a> {
    graph: &'a Graph,
    grammar: Grammar,
    /// For each written rule, whether it has its body or is kept for one.
    is_taken: Vec<bool>,
    /// For each node, the rule that it became.
    ids: Vec<Option<RuleId>>,
    uses: Vec<usize>,
    pending: VecDeque<(RuleId, usize)>,
    current: RuleId,
    work: &'a Work,
}

impl Writer<'_> {
    /// What `node` is made of.
    fn spell(&mut self, node: usize, depth: usize) -> Result<Expr, Exhausted> {
        self.work.spend(1)?;
        let graph = self.graph;
        let parts = &graph.nodes[node].parts;
        Ok(match graph.nodes[node].kind {
            Kind::Empty => Expr::EMPTY,
            Kind::Bytes(bytes) => Expr::Bytes(bytes),
            Kind::Marker(marker) => Expr::Marker(marker),
            Kind::Field(field) => Expr::Field(field),
            Kind::Rule(..) if self.is_only_use_of_brackets(parts[0]) => {
                self.spell(parts[0], depth)?
            }
            Kind::Rule(..) | Kind::Bracketed => self.part(parts[0], depth)?,
            Kind::Repeat(min, max) => self.part(parts[0], depth + 1)?.repeat(min, max),
            Kind::Choice => {
                let alternatives = parts.iter().map(|&part| self.part(part, depth + 1));
                choice(alternatives.collect::<Result<_, _>>()?)
            }
            Kind::Then => {
                let mut items = vec![self.part(parts[0], depth + 1)?];
                let mut rest = parts[1];
                while graph.nodes[rest].kind == Kind::Then && !self.is_rule(rest, depth) {
                    items.push(self.part(graph.nodes[rest].parts[0], depth + 1)?);
                    rest = graph.nodes[rest].parts[1];
                }
                items.push(self.part(rest, depth + 1)?);
                sequence(items)
            }
        })
    }

    /// A use of `node`.
    fn part(&mut self, node: usize, depth: usize) -> Result<Expr, Exhausted> {
        if !self.is_rule(node, depth) {
            return self.spell(node, depth);
        }
        let rule = self.ids[node].unwrap_or_else(|| {
            let rule = match self.graph.nodes[node].kind {
                Kind::Rule(rule, false) if !std::mem::replace(&mut self.is_taken[rule.0], true) => {
                    rule
                }
                Kind::Rule(rule, shown) => add_rule(&mut self.grammar, rule, shown, Expr::NEVER),
                _ => add_rule(&mut self.grammar, self.current, false, Expr::NEVER),
            };
            self.pending.push_back((rule, node));
            rule
        });
        self.ids[node] = Some(rule);
        Ok(Expr::Rule(rule))
    }

    fn is_rule(&self, node: usize, depth: usize) -> bool {
        let is_deep = depth > MOST_DEPTH && !self.graph.nodes[node].parts.is_empty();
        self.is_always_rule(node) || is_deep || self.uses[node] > 1 && !self.is_small(node)
    }

    fn is_always_rule(&self, node: usize) -> bool {
        matches!(
            self.graph.nodes[node].kind,
            Kind::Rule(..) | Kind::Bracketed
        )
    }

    fn is_only_use_of_brackets(&self, node: usize) -> bool {
        self.graph.nodes[node].kind == Kind::Bracketed && self.uses[node] == 1
    }

    /// Never true of a cycle.
    fn is_small(&self, node: usize) -> bool {
        let mut pending = vec![node];
        for _ in 0..=MOST_REPEATED_NODES {
            match pending.pop() {
                Some(node) if self.is_always_rule(node) => {}
                Some(node) => pending.extend(&self.graph.nodes[node].parts),
                None => return true,
            }
        }
        false
    }
}
