//! Shared lists of sibling nodes.

use cfg_compiler::grammar::RuleId;
use std::collections::HashMap;
use std::hash::Hash;

/// A list of sibling nodes. Equal lists have equal ids, and `None` is the empty one.
pub type List = Option<ListId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ListId(usize);

/// A node with its children.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Subtree {
    pub rule: RuleId,
    pub start: usize,
    pub end: usize,
    pub children: List,
}

#[derive(Default)]
pub struct Lists {
    /// Each list's beginning and its last node.
    cells: Vec<(List, Subtree)>,
    ids: HashMap<(List, Subtree), ListId>,
}

impl Lists {
    pub fn push(&mut self, list: List, last: Subtree) -> List {
        Some(*self.ids.entry((list, last)).or_insert_with(|| {
            self.cells.push((list, last));
            ListId(self.cells.len() - 1)
        }))
    }

    pub fn last_to_first(&self, mut list: List) -> impl Iterator<Item = Subtree> {
        std::iter::from_fn(move || {
            let (before, last) = self.cells[list?.0];
            list = before;
            Some(last)
        })
    }
}

/// For each key, the first few different lists.
pub struct Capped<Key> {
    lists: HashMap<Key, Vec<List>>,
    pub limit: usize,
}

impl<Key: Eq + Hash> Capped<Key> {
    pub fn new(limit: usize) -> Self {
        let lists = HashMap::new();
        Self { lists, limit }
    }

    pub fn get(&self, key: &Key) -> &[List] {
        self.lists.get(key).map_or(&[], Vec::as_slice)
    }

    pub fn insert(&mut self, key: Key, list: List) -> bool {
        let lists = self.lists.entry(key).or_default();
        let fresh = lists.len() < self.limit && !lists.contains(&list);
        lists.extend(fresh.then_some(list));
        fresh
    }
}
