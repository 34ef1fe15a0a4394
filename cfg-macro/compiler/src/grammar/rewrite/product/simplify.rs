//! Merges equal copies, and turns what was written out round by round into repetitions again.

use super::copy_graph::{Graph, Kind};
use crate::grammar::rewrite::partition;
use crate::grammar::rewrite::work::{Exhausted, Work};
use crate::graph;
use std::collections::BTreeMap;

pub fn simplify(graph: &mut Graph, work: &Work) -> Result<(), Exhausted> {
    bypass_trivial(graph);
    let is_kept = merge(graph, work)?;
    for node in (0..is_kept.len()).filter(|&node| is_kept[node]) {
        close_loop(graph, node);
    }
    for node in graph::finishing_order(&graph.successors()) {
        roll_up(graph, node);
    }
    Ok(())
}

/// Points every use of a node at `new` of it.
fn redirect(graph: &mut Graph, new: impl Fn(usize) -> usize) {
    let parts = graph.nodes.iter_mut().flat_map(|node| &mut node.parts);
    for used in parts.chain(graph.roots.iter_mut().map(|root| &mut root.1)) {
        *used = new(*used);
    }
}

/// Skips each node that derives just what one of its parts does.
fn bypass_trivial(graph: &mut Graph) {
    let mut same_as: Vec<usize> = (0..graph.nodes.len()).collect();
    // This ends: a cycle of such nodes would derive nothing.
    let resolve = |same_as: &[usize], mut node: usize| {
        while same_as[node] != node {
            node = same_as[node];
        }
        node
    };
    for node in graph::finishing_order(&graph.successors()) {
        let is_empty = |part: usize| graph.nodes[resolve(&same_as, part)].kind == Kind::Empty;
        let part = match (graph.nodes[node].kind, &graph.nodes[node].parts[..]) {
            (Kind::Choice, &[only]) => only,
            (Kind::Rule(_, false), &[body]) if is_empty(body) => body,
            (Kind::Then, &[first, rest]) if is_empty(first) => rest,
            (Kind::Then, &[first, rest]) if is_empty(rest) => first,
            _ => continue,
        };
        same_as[node] = resolve(&same_as, part);
        graph.nodes[node].parts.clear();
    }
    redirect(graph, |node| resolve(&same_as, node));
}

/// Keeps one of each class of nodes that unfold to the same derivations, and tells which.
fn merge(graph: &mut Graph, work: &Work) -> Result<Vec<bool>, Exhausted> {
    let signature = |node: usize, classes: &[usize]| {
        let node = &graph.nodes[node];
        let mut parts: Vec<usize> = node.parts.iter().map(|&part| classes[part]).collect();
        if node.kind == Kind::Choice {
            parts.sort_unstable();
        }
        node.kind.of(parts)
    };
    let classes = partition::coarsest(&graph.successors(), signature, work)?;
    let mut firsts = BTreeMap::new();
    let first = |(node, class): (usize, usize)| *firsts.entry(class).or_insert(node);
    let kept: Vec<usize> = classes.into_iter().enumerate().map(first).collect();
    redirect(graph, |node| kept[node]);
    Ok((0..kept.len()).map(|node| kept[node] == node).collect())
}

/// Rewrites `R → a R | b` as `R → a* b` (Arden's rule).
fn close_loop(graph: &mut Graph, node: usize) {
    if graph.nodes[node].kind != Kind::Choice {
        return;
    }
    let (mut rounds, mut others) = (Vec::new(), Vec::new());
    for &part in graph.nodes[node].parts.iter().filter(|&&it| it != node) {
        match (graph.nodes[part].kind, &graph.nodes[part].parts[..]) {
            (Kind::Then, &[round, rest]) if rest == node => rounds.push(round),
            _ => others.push(part),
        }
    }
    if rounds.is_empty() {
        graph.nodes[node].parts = others;
        return;
    }
    let [round, rest] = [rounds, others].map(|parts| match parts[..] {
        [only] => only,
        _ => graph.add(Kind::Choice.of(parts)),
    });
    let repetition = Kind::Repeat(0, None).of([round]);
    graph.nodes[node] = match graph.nodes[rest].kind {
        Kind::Empty => repetition,
        _ => Kind::Then.of([graph.add(repetition), rest]),
    };
}

/// Rewrites `a a{1,2}` as `a{2,3}`, and `a{1,3} | ""` as `a{0,3}`.
fn roll_up(graph: &mut Graph, node: usize) {
    let rounds = |node: usize| match graph.nodes[node].kind {
        Kind::Repeat(min, max) => (graph.nodes[node].parts[0], min, max),
        _ => (node, 1, Some(1)),
    };
    let is_empty = |node: usize| graph.nodes[node].kind == Kind::Empty;
    let (item, min, max) = match (graph.nodes[node].kind, &graph.nodes[node].parts[..]) {
        (Kind::Then, &[first, rest]) => match rounds(rest) {
            (item, min, max) if item == first => (item, min + 1, max.map(|max| max + 1)),
            _ => return,
        },
        (Kind::Choice, &[some, none]) if is_empty(none) => match rounds(some) {
            (item, 1, max) => (item, 0, max),
            _ => (some, 0, Some(1)),
        },
        _ => return,
    };
    graph.nodes[node] = Kind::Repeat(min, max).of([item]);
}
