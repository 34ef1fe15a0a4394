//! Numbers distinct values in the order in which they are first met.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Deref;

/// Dereferences to the values by number, so it also serves as the worklist of a breadth-first search.
pub struct Numbering<T> {
    values: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn starting_with(first: T) -> Self {
        Self::from_iter([first])
    }

    /// The number of `value`, which is added if it is new.
    pub fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            numbers: HashMap::new(),
        }
    }
}

impl<T: Clone + Eq + Hash> FromIterator<T> for Numbering<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut numbering = Self::default();
        for value in values {
            numbering.number(value);
        }
        numbering
    }
}

impl<T> Deref for Numbering<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.values
    }
}
