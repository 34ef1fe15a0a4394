//! Chomsky Normal Form: the stage between shrinking a grammar and encoding it.

mod decode;
mod prefixes;
mod strict;
mod suffixes;

pub use decode::{DecodedState, decode};
pub(crate) use strict::Bodies;

use crate::format::Instruction;
use crate::grammar::byte_set::ByteSet;
use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

/// A place in [`Cnf::nonterminals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NonterminalId(pub usize);

/// A grammar whose only rules are `A → B C`, `A → bytes` and `S → ε`. Nonterminal 0 is `S`.
#[derive(Default)]
pub struct Cnf {
    pub(crate) nonterminals: Vec<Nonterminal>,
    /// Whether there is the rule `S → ε`.
    pub(crate) derives_empty: bool,
    /// Where a recognizer reads a number or counts, and which two nonterminals it then picks from. Both
    /// share the bodies of the key, so the rules alone allow any count.
    pub(crate) instructions: BTreeMap<NonterminalId, (Instruction, [NonterminalId; 2])>,
}

/// The rules for one nonterminal `A`.
pub(crate) struct Nonterminal {
    pub role: Role,
    /// `A → B C`
    pub pairs: Vec<[NonterminalId; 2]>,
    /// `A → bytes`
    pub bytes: ByteSet,
    /// `A` has all the bodies of these too. Copying them could square the grammar's size.
    pub shares: Vec<NonterminalId>,
}

/// What a nonterminal stands for. The language does not depend on it, but the table's rows do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// A rule that was not inlined.
    Rule,
    /// A part of the body of this `Rule`.
    Part(NonterminalId),
    /// One byte of a set.
    Terminal,
}

impl Cnf {
    pub(crate) const START: NonterminalId = NonterminalId(0);

    /// Adds a nonterminal without rules.
    fn add(&mut self, role: Role) -> NonterminalId {
        self.nonterminals.push(Nonterminal {
            role,
            pairs: Vec::new(),
            bytes: ByteSet::EMPTY,
            shares: Vec::new(),
        });
        NonterminalId(self.nonterminals.len() - 1)
    }

    /// The nonterminal for one of `bytes`, which is added unless it is `known`.
    fn terminal(
        &mut self,
        bytes: ByteSet,
        known: &mut BTreeMap<ByteSet, NonterminalId>,
    ) -> NonterminalId {
        *known.entry(bytes).or_insert_with(|| {
            let terminal = self.add(Role::Terminal);
            self[terminal].bytes = bytes;
            terminal
        })
    }
}

impl Index<NonterminalId> for Cnf {
    type Output = Nonterminal;
    fn index(&self, id: NonterminalId) -> &Nonterminal {
        &self.nonterminals[id.0]
    }
}

impl IndexMut<NonterminalId> for Cnf {
    fn index_mut(&mut self, id: NonterminalId) -> &mut Nonterminal {
        &mut self.nonterminals[id.0]
    }
}
