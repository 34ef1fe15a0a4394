//! One minimal deterministic automaton that holds many languages, so that equal ones have one id.

use crate::grammar::byte_set::ByteSet;
use crate::grammar::rewrite::partition;
use crate::grammar::rewrite::work::{Exhausted, Work};
use crate::graph;
use std::collections::BTreeMap;
use std::marker::PhantomData;

/// A state of a [`Pool`] whose states give an output of type `O`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Language<O>(usize, PhantomData<O>);

impl<O> Language<O> {
    /// Refuses whatever comes.
    pub const NONE: Self = Self(0, PhantomData);
    /// Accepts whatever comes.
    pub const ALL: Self = Self(1, PhantomData);
}

/// A state's output, and a target for every byte.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row<O, T> {
    pub output: O,
    pub moves: Vec<(ByteSet, T)>,
}

impl<O: Copy, T> Row<O, T> {
    /// With new targets, each once and in order.
    fn renamed<U: Ord>(&self, rename: impl Fn(&T) -> U) -> Row<O, U> {
        let mut moves: Vec<_> = (self.moves.iter().map(|it| (it.0, rename(&it.1)))).collect();
        moves.sort_unstable_by(|a, b| a.1.cmp(&b.1));
        moves.dedup_by(|later, earlier| {
            let is_same = later.1 == earlier.1;
            if is_same {
                earlier.0 |= later.0;
            }
            is_same
        });
        let output = self.output;
        Row { output, moves }
    }
}

/// The states that `start` leads to, in the order of their discovery.
pub fn explore<K: Clone + Ord, O>(
    start: K,
    work: &Work,
    mut expand: impl FnMut(&K) -> Result<Row<O, K>, Exhausted>,
) -> Result<Vec<Row<O, usize>>, Exhausted> {
    /// Finding a move and interning it takes about this many steps.
    const STEPS_PER_MOVE: usize = 16;
    let mut numbers = BTreeMap::from([(start.clone(), 0)]);
    let mut keys = vec![start];
    let mut rows = Vec::new();
    while let Some(key) = keys.get(rows.len()) {
        let Row { output, moves } = expand(key)?;
        work.spend(STEPS_PER_MOVE * moves.len())?;
        let number = |(bytes, key): (ByteSet, K)| {
            let number = numbers.entry(key).or_insert_with_key(|key| {
                keys.push(key.clone());
                keys.len() - 1
            });
            (bytes, *number)
        };
        let moves = moves.into_iter().map(number).collect();
        rows.push(Row { output, moves });
    }
    Ok(rows)
}

pub struct Pool<O> {
    rows: Vec<Row<O, Language<O>>>,
    ids: BTreeMap<Row<O, Language<O>>, Language<O>>,
    on_cycles: Vec<Language<O>>,
}

impl<O: Copy + Ord> Pool<O> {
    /// A pool in which [`Language::NONE`] and [`Language::ALL`] give these outputs.
    pub fn new(none: O, all: O) -> Self {
        let mut pool = Self {
            rows: Vec::new(),
            ids: BTreeMap::new(),
            on_cycles: vec![Language::NONE, Language::ALL],
        };
        for (output, itself) in [(none, Language::NONE), (all, Language::ALL)] {
            let moves = vec![(ByteSet::ALL, itself)];
            pool.add(Row { output, moves });
        }
        pool
    }

    pub fn output(&self, language: Language<O>) -> O {
        self.rows[language.0].output
    }

    pub fn moves(&self, language: Language<O>) -> &[(ByteSet, Language<O>)] {
        &self.rows[language.0].moves
    }

    /// The state after any of `bytes`, which [`refine`](Self::refine) left together.
    pub fn step(&self, language: Language<O>, bytes: ByteSet) -> Language<O> {
        let found = (self.moves(language).iter()).find(|it| it.0.intersects(bytes));
        found.map_or(Language::NONE, |it| it.1)
    }

    /// Splits `blocks` until `language` treats the bytes of each alike.
    pub fn refine(&self, blocks: &mut Vec<ByteSet>, language: Language<O>) {
        for &(bytes, _) in &self.moves(language)[1..] {
            for place in 0..blocks.len() {
                let outside = blocks[place] - bytes;
                if !outside.is_empty() && outside != blocks[place] {
                    blocks[place] = blocks[place] & bytes;
                    blocks.push(outside);
                }
            }
        }
    }

    /// The state that behaves as `row` does.
    pub fn add(&mut self, row: Row<O, Language<O>>) -> Language<O> {
        let known = self.ids.entry(row.renamed(|&target| target));
        *known.or_insert_with_key(|row| {
            self.rows.push(row.clone());
            Language(self.rows.len() - 1, PhantomData)
        })
    }

    /// The state that behaves as the first of `rows` does.
    pub fn intern(
        &mut self,
        rows: &[Row<O, usize>],
        work: &Work,
    ) -> Result<Language<O>, Exhausted> {
        let targets = |row: &Row<O, usize>| row.moves.iter().map(|it| it.1).collect();
        let successors: Vec<Vec<usize>> = rows.iter().map(targets).collect();
        let mut ids = vec![Language::NONE; rows.len()];
        for members in graph::components(&successors) {
            if !graph::is_cyclic(&successors, &members) {
                ids[members[0]] = self.add(rows[members[0]].renamed(|&target| ids[target]));
                continue;
            }
            let target = |row: &usize| match members.binary_search(row) {
                Ok(place) => Target::Member(place),
                Err(_) => Target::Known(ids[*row]),
            };
            let cycle: Vec<_> = members.iter().map(|&it| rows[it].renamed(target)).collect();
            work.spend(self.on_cycles.len())?;
            let known = (self.on_cycles.iter()).find_map(|&first| self.find(&cycle, first));
            let found = known.map_or_else(|| self.add_cycle(&cycle, work), Ok)?;
            (members.iter().zip(found)).for_each(|(&member, id)| ids[member] = id);
        }
        Ok(ids[0])
    }

    /// The states that a strongly connected `cycle` equals, if its first equals `first`.
    fn find(&self, cycle: &[Row<O, Target<O>>], first: Language<O>) -> Option<Vec<Language<O>>> {
        if cycle[0].output != self.output(first) {
            return None;
        }
        let mut equals = BTreeMap::from([(0, first)]);
        let mut pending = vec![(0, first)];
        while let Some((member, state)) = pending.pop() {
            if cycle[member].output != self.output(state) {
                return None;
            }
            for &(bytes, target) in &cycle[member].moves {
                for &(_, next) in self.moves(state).iter().filter(|it| it.0.intersects(bytes)) {
                    let expected = match target {
                        Target::Known(known) => known,
                        Target::Member(member) => *equals.entry(member).or_insert_with(|| {
                            pending.push((member, next));
                            next
                        }),
                    };
                    if expected != next {
                        return None;
                    }
                }
            }
        }
        Some(equals.into_values().collect())
    }

    /// Adds a strongly connected `cycle` of which no state is known yet.
    fn add_cycle(
        &mut self,
        cycle: &[Row<O, Target<O>>],
        work: &Work,
    ) -> Result<Vec<Language<O>>, Exhausted> {
        let member = |&(_, target): &(ByteSet, Target<O>)| match target {
            Target::Member(member) => Some(member),
            Target::Known(_) => None,
        };
        let successors: Vec<Vec<usize>> = (cycle.iter())
            .map(|row| row.moves.iter().filter_map(member).collect())
            .collect();
        let signature = |state: usize, classes: &[usize]| {
            cycle[state].renamed(|&target| match target {
                Target::Member(member) => Target::Member(classes[member]),
                known => known,
            })
        };
        let mut numbers = BTreeMap::new();
        let number = |class: usize| {
            let fresh = Language(self.rows.len() + numbers.len(), PhantomData);
            *numbers.entry(class).or_insert(fresh)
        };
        let classes = partition::coarsest(&successors, signature, work)?;
        let ids: Vec<Language<O>> = classes.into_iter().map(number).collect();
        for (row, &id) in cycle.iter().zip(&ids) {
            if id.0 == self.rows.len() {
                self.on_cycles.push(id);
                self.add(row.renamed(|&target| match target {
                    Target::Member(member) => ids[member],
                    Target::Known(known) => known,
                }));
            }
        }
        Ok(ids)
    }
}

/// Where a move of a cycle that is being interned leads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Target<O> {
    Member(usize),
    Known(Language<O>),
}
