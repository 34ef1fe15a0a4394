//! Lists the trees of an ambiguous input. The runtime builds only one, so this is a parser of its
//! own: Earley's, where each item carries up to a given number of different lists of children.

mod lists;

use crate::engine::Node;
use crate::productions::{Counting, Productions, Symbol};
use cfg_compiler::grammar::{Grammar, RuleId};
use lists::{Capped, List, Lists, Subtree};
use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};
use std::ops::Range;

/// Listing the trees would take more than a few seconds.
#[derive(Debug, PartialEq, Eq)]
pub struct TooMuchWork;

const MOST_STEPS: usize = 20_000_000;

/// The trees of `input` that differ in their shown rules, smallest first: all, or `limit` of them.
pub fn trees(grammar: &Grammar, input: &[u8], limit: usize) -> Result<Vec<Vec<Node>>, TooMuchWork> {
    trees_with_fields(grammar, input, &[], limit)
}

/// The same for an input with counted `fields`, whose places the check has found.
pub fn trees_with_fields(
    grammar: &Grammar,
    input: &[u8],
    fields: &[Range<usize>],
    limit: usize,
) -> Result<Vec<Vec<Node>>, TooMuchWork> {
    let plain = Productions::new(grammar);
    let input = &terminals(input, fields);
    let mut parser = Parser {
        grammar,
        plain: &plain,
        input,
        lists: Lists::default(),
        items: Capped::new(limit),
        derived: Capped::new(limit),
        meetings: HashMap::new(),
        agenda: VecDeque::new(),
        steps_left: MOST_STEPS,
    };
    parser.predict(plain.start, 0);
    while let Some((item, children)) = parser.agenda.pop_front() {
        parser.process(item, children)?;
    }
    let roots = parser
        .derived
        .get(&(plain.start, 0, input.len() - 1))
        .to_vec();
    let mut trees = Vec::new();
    for root in roots {
        trees.push(parser.preorder(root)?);
    }
    trees.sort_by_cached_key(|tree: &Vec<Node>| {
        let rank = |node: &Node| (node.span.start, Reverse(node.span.end), node.rule);
        (tree.len(), tree.iter().map(rank).collect::<Vec<_>>())
    });
    Ok(trees)
}

/// What the parser takes in one step, and its offset.
type Terminal = (Taken, usize);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Taken {
    Byte(u8),
    Field,
    End,
}

fn terminals(input: &[u8], fields: &[Range<usize>]) -> Vec<Terminal> {
    let mut terminals = Vec::new();
    let mut offset = 0;
    let fields = fields.iter().map(|field| (Taken::Field, field.clone()));
    for (taken, span) in fields.chain([(Taken::End, input.len()..input.len())]) {
        terminals.extend((offset..span.start).map(|at| (Taken::Byte(input[at]), at)));
        terminals.push((taken, span.start));
        offset = span.end;
    }
    terminals
}

/// The first `dot` symbols of a body derive the terminals from `start` to `end`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    rule: RuleId,
    body: usize,
    dot: usize,
    start: usize,
    end: usize,
}

/// What waits for one nonterminal at one position, and the ends that it has reached from there.
#[derive(Default)]
struct Meeting {
    waiting: Vec<(Item, List)>,
    found: Vec<(usize, List)>,
}

struct Parser<'a> {
    grammar: &'a Grammar,
    plain: &'a Productions,
    input: &'a [Terminal],
    lists: Lists,
    items: Capped<Item>,
    /// By nonterminal, start and end: the nodes that it hands to its parent.
    derived: Capped<(RuleId, usize, usize)>,
    meetings: HashMap<(RuleId, usize), Meeting>,
    /// First in, first out, so that the trees of a cycle come smallest first.
    agenda: VecDeque<(Item, List)>,
    steps_left: usize,
}

impl Parser<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), TooMuchWork> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(TooMuchWork)?;
        Ok(())
    }

    fn add(&mut self, item: Item, children: List) {
        if self.items.insert(item, children) {
            self.agenda.push_back((item, children));
        }
    }

    fn predict(&mut self, rule: RuleId, at: usize) {
        for body in 0..self.plain.bodies(rule).len() {
            let item = Item {
                rule,
                body,
                dot: 0,
                start: at,
                end: at,
            };
            self.add(item, None);
        }
    }

    fn process(&mut self, item: Item, children: List) -> Result<(), TooMuchWork> {
        self.spend(1)?;
        match self.plain.bodies(item.rule)[item.body].get(item.dot) {
            Some(Symbol::Bytes(set)) => {
                if matches!(self.input[item.end].0, Taken::Byte(byte) if set.contains(byte)) {
                    self.advance((item, children), (item.end + 1, None))?;
                }
            }
            Some(Symbol::Rule(next))
                if matches!(self.plain.counting.get(next), Some(Counting::Field(_))) =>
            {
                if self.input[item.end].0 == Taken::Field {
                    self.advance((item, children), (item.end + 1, None))?;
                }
            }
            Some(&Symbol::Rule(next)) => {
                let meeting = self.meetings.entry((next, item.end)).or_default();
                meeting.waiting.push((item, children));
                let (is_first, found) = (meeting.waiting.len() == 1, meeting.found.clone());
                if is_first {
                    self.predict(next, item.end);
                }
                for found in found {
                    self.advance((item, children), found)?;
                }
            }
            None => self.complete(item, children)?,
        }
        Ok(())
    }

    fn complete(&mut self, item: Item, children: List) -> Result<(), TooMuchWork> {
        let Item {
            rule, start, end, ..
        } = item;
        let mut nodes = children;
        if rule.0 < self.grammar.rules.len() && self.grammar.is_shown(rule) {
            let subtree = Subtree {
                rule: self.grammar.written(rule),
                start,
                end,
                children,
            };
            nodes = self.lists.push(None, subtree);
        }
        if self.derived.insert((rule, start, end), nodes) {
            let meeting = self.meetings.entry((rule, start)).or_default();
            meeting.found.push((end, nodes));
            for waiting in meeting.waiting.clone() {
                self.advance(waiting, (end, nodes))?;
            }
        }
        Ok(())
    }

    fn advance(
        &mut self,
        (item, children): (Item, List),
        (end, nodes): (usize, List),
    ) -> Result<(), TooMuchWork> {
        self.spend(1)?;
        let dot = item.dot + 1;
        let item = Item { dot, end, ..item };
        if self.items.get(&item).len() == self.items.limit {
            return Ok(());
        }
        let mut joined = nodes;
        if children.is_some() {
            let nodes: Vec<Subtree> = self.lists.last_to_first(nodes).collect();
            self.spend(nodes.len())?;
            joined = nodes
                .into_iter()
                .rfold(children, |list, node| self.lists.push(list, node));
        }
        self.add(item, joined);
        Ok(())
    }

    fn preorder(&mut self, root: List) -> Result<Vec<Node>, TooMuchWork> {
        let mut nodes = Vec::new();
        let mut pending: Vec<_> = self
            .lists
            .last_to_first(root)
            .map(|root| (root, 0))
            .collect();
        while let Some((subtree, depth)) = pending.pop() {
            // Shared subtrees can unfold to exponentially many nodes.
            self.spend(1)?;
            nodes.push(Node {
                rule: subtree.rule,
                span: self.input[subtree.start].1..self.input[subtree.end].1,
                depth,
            });
            let children = self.lists.last_to_first(subtree.children);
            pending.extend(children.map(|child| (child, depth + 1)));
        }
        Ok(nodes)
    }
}
