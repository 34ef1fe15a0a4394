//! Earley's recognizer.

use super::{Bnf, Symbol};
use std::collections::{BTreeSet, HashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

impl Item {
    fn advanced(self) -> Self {
        Self {
            dot: self.dot + 1,
            ..self
        }
    }
}

/// What is true of a prefix that some sentence begins with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefix {
    pub is_sentence: bool,
    pub expected: Vec<u8>,
}

pub struct Earley<'a> {
    bnf: &'a Bnf,
    nullable: Vec<bool>,
    sets: Vec<Vec<Item>>,
}

impl<'a> Earley<'a> {
    pub fn new(bnf: &'a Bnf) -> Self {
        let mut earley = Self {
            bnf,
            nullable: bnf.deriving(false),
            sets: Vec::new(),
        };
        earley.close(earley.predictions(bnf.start));
        earley
    }

    /// One [`Prefix`] for each length, up to the longest that some sentence begins with.
    pub fn prefixes(&mut self, input: &[u8]) -> Vec<Prefix> {
        self.sets.truncate(1);
        let mut prefixes = vec![self.prefix()];
        prefixes.extend(
            input
                .iter()
                .map_while(|&byte| self.push(byte).then(|| self.prefix())),
        );
        prefixes
    }

    /// Takes `byte` if some sentence goes on with it.
    pub fn push(&mut self, byte: u8) -> bool {
        let takes = |item: &&Item| matches!(self.next(**item), Some(Symbol::Bytes(set)) if set.contains(&byte));
        let last = &self.sets[self.sets.len() - 1];
        let scanned: Vec<Item> = last
            .iter()
            .filter(takes)
            .map(|item| item.advanced())
            .collect();
        let is_taken = !scanned.is_empty();
        if is_taken {
            self.close(scanned);
        }
        is_taken
    }

    pub fn prefix(&self) -> Prefix {
        let (mut is_sentence, mut expected) = (false, BTreeSet::new());
        for &item in &self.sets[self.sets.len() - 1] {
            match self.next(item) {
                Some(Symbol::Bytes(bytes)) => expected.extend(bytes),
                Some(Symbol::Rule(_)) => {}
                None => is_sentence |= item.origin == 0 && self.head(item) == self.bnf.start,
            }
        }
        Prefix {
            is_sentence,
            expected: expected.into_iter().collect(),
        }
    }

    fn close(&mut self, mut pending: Vec<Item>) {
        let mut seen = HashSet::new();
        let mut set = Vec::new();
        while let Some(item) = pending.pop() {
            if !seen.insert(item) {
                continue;
            }
            set.push(item);
            match self.next(item) {
                Some(Symbol::Bytes(_)) => {}
                Some(&Symbol::Rule(rule)) => {
                    pending.extend(self.predictions(rule));
                    pending.extend(self.nullable[rule].then(|| item.advanced()));
                }
                None => {
                    let finished = Symbol::Rule(self.head(item));
                    let earlier = self.sets.get(item.origin).into_iter().flatten();
                    let waiting = earlier.filter(|it| self.next(**it) == Some(&finished));
                    pending.extend(waiting.map(|it| it.advanced()));
                }
            }
        }
        self.sets.push(set);
    }

    fn predictions(&self, rule: usize) -> Vec<Item> {
        (0..self.bnf.productions.len())
            .filter(|&production| self.bnf.productions[production].head == rule)
            .map(|production| Item {
                production,
                dot: 0,
                origin: self.sets.len(),
            })
            .collect()
    }

    fn head(&self, item: Item) -> usize {
        self.bnf.productions[item.production].head
    }

    fn next(&self, item: Item) -> Option<&'a Symbol> {
        self.bnf.productions[item.production].body.get(item.dot)
    }
}
