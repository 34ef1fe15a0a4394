//! Copies the bodies that nonterminals share, which gives the normal form as textbooks write it.

use super::{Cnf, NonterminalId, Role};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::{Expr, Grammar, Rule, RuleId};
use crate::numbering::Numbering;
use std::collections::{BTreeMap, BTreeSet};

/// All the bodies of one nonterminal.
#[derive(Default)]
pub struct Bodies {
    pub pairs: BTreeSet<[NonterminalId; 2]>,
    pub bytes: ByteSet,
    /// How many nonterminals they came from.
    pub sources: usize,
}

impl Cnf {
    /// The bodies of `head`, with those that it shares.
    pub(crate) fn bodies(&self, head: NonterminalId) -> Bodies {
        let mut bodies = Bodies::default();
        let mut seen = BTreeSet::from([head]);
        let mut pending = vec![head];
        while let Some(source) = pending.pop() {
            bodies.sources += 1;
            bodies.pairs.extend(&self[source].pairs);
            bodies.bytes |= self[source].bytes;
            pending.extend(self[source].shares.iter().filter(|&&it| seen.insert(it)));
        }
        bodies
    }

    /// What the start needs. Every alternative is `B C`, a set of bytes, or for the start rule, which
    /// no rule names, empty.
    pub fn to_grammar(&self) -> Grammar {
        let mut heads = Numbering::starting_with(Self::START);
        let mut counts: BTreeMap<char, usize> = BTreeMap::new();
        let mut grammar = Grammar::default();
        while let Some(&head) = heads.get(grammar.rules.len()) {
            let mut mention = |nonterminal| Expr::Rule(RuleId(heads.number(nonterminal)));
            let Bodies { pairs, bytes, .. } = self.bodies(head);
            let pair = |pair: [_; 2]| Expr::Sequence(pair.map(&mut mention).into());
            let mut alternatives: Vec<Expr> = pairs.into_iter().map(pair).collect();
            alternatives.extend((!bytes.is_empty()).then_some(Expr::Bytes(bytes)));
            let name = if head == Self::START {
                alternatives.extend(self.derives_empty.then_some(Expr::EMPTY));
                "S".to_owned()
            } else {
                let letter = match self[head].role {
                    Role::Rule => 'N',
                    Role::Part(_) => 'P',
                    Role::Terminal => 'T',
                };
                let count = counts.entry(letter).or_default();
                *count += 1;
                format!("{letter}{count}")
            };
            grammar.rules.push(Rule {
                name,
                body: Expr::Choice(alternatives),
                ..Rule::default()
            });
        }
        grammar
    }
}
