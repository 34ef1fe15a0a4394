//! Lists the trees of an ambiguous input. The runtime builds only one, so this is a parser of its
//! own: Earley's, where each item carries up to a given number of different lists of children.

use crate::engine::Node;
use crate::productions::{Productions, Symbol};
use cfg_compiler::grammar::{Grammar, RuleId};
use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

/// Listing the trees would take more than a few seconds.
#[derive(Debug, PartialEq, Eq)]
pub struct TooMuchWork;

const MOST_STEPS: usize = 20_000_000;

/// The trees of `input` that differ in their shown rules, smallest first: all, or `limit` of them.
pub fn trees(grammar: &Grammar, input: &[u8], limit: usize) -> Result<Vec<Vec<Node>>, TooMuchWork> {
    let plain = Productions::new(grammar);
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
    let roots = parser.derived.get(&(plain.start, 0, input.len())).to_vec();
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

/// A list of sibling nodes. Equal lists have equal ids, and `None` is the empty one.
type List = Option<ListId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ListId(usize);

/// A node with its children.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Subtree {
    rule: RuleId,
    start: usize,
    end: usize,
    children: List,
}

#[derive(Default)]
struct Lists {
    /// Each list's beginning and its last node.
    cells: Vec<(List, Subtree)>,
    ids: HashMap<(List, Subtree), ListId>,
}

impl Lists {
    fn push(&mut self, list: List, last: Subtree) -> List {
        Some(*self.ids.entry((list, last)).or_insert_with(|| {
            self.cells.push((list, last));
            ListId(self.cells.len() - 1)
        }))
    }

    fn last_to_first(&self, mut list: List) -> impl Iterator<Item = Subtree> {
        std::iter::from_fn(move || {
            let (before, last) = self.cells[list?.0];
            list = before;
            Some(last)
        })
    }
}

/// For each key, the first few different lists.
struct Capped<Key> {
    lists: HashMap<Key, Vec<List>>,
    limit: usize,
}

impl<Key: Eq + Hash> Capped<Key> {
    fn new(limit: usize) -> Self {
        let lists = HashMap::new();
        Self { lists, limit }
    }

    fn get(&self, key: &Key) -> &[List] {
        self.lists.get(key).map_or(&[], Vec::as_slice)
    }

    fn insert(&mut self, key: Key, list: List) -> bool {
        let lists = self.lists.entry(key).or_default();
        let fresh = lists.len() < self.limit && !lists.contains(&list);
        lists.extend(fresh.then_some(list));
        fresh
    }
}

/// The first `dot` symbols of a body derive the input from `start` to `end`.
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
    input: &'a [u8],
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
                if self
                    .input
                    .get(item.end)
                    .is_some_and(|&byte| set.contains(byte))
                {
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
                span: subtree.start..subtree.end,
                depth,
            });
            let children = self.lists.last_to_first(subtree.children);
            pending.extend(children.map(|child| (child, depth + 1)));
        }
        Ok(nodes)
    }
}
