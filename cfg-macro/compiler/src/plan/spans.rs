//! The pipeline for `SpanTable`, which knows every shown rule, reachable or not.

use crate::automaton::{MachineId, lower};
use crate::budget::{Budget, TooLarge};
use crate::cnf::{Bodies, Cnf, NonterminalId, Role};
use crate::counting::signals;
use crate::grammar::rewrite::Refusal;
use crate::grammar::{Grammar, analysis};
use crate::numbering::Numbering;
use crate::shrink;
use std::collections::BTreeMap;

/// The runtime's `SpanRules`, with arrays of its own.
#[allow(missing_docs)]
#[derive(Default)]
pub struct Spans {
    pub sets: Vec<u8>,
    pub terminals: Vec<[u16; 2]>,
    pub pairs: Vec<[u16; 3]>,
    pub shown: Vec<[u16; 2]>,
    pub kept: usize,
    pub stored: usize,
}

impl Spans {
    /// Compiles `grammar`.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, Refusal> {
        let needed = analysis::without_useless(grammar, &grammar.shown());
        if let Some((rule, _)) = signals::fields(&needed).next() {
            let message = "a span table cannot have a counted field: it tries every start, and \
                           a count is only known for one";
            return Err(Refusal {
                rule: Some(rule),
                message: message.to_owned(),
            });
        }
        Ok(budget.fit(|budget| Self::within(grammar, budget), Self::bytes)?)
    }

    fn bytes(&self) -> usize {
        self.sets.len() + size_of_val(&self.terminals[..]) + size_of_val(&self.pairs[..])
    }

    fn within(grammar: &Grammar, budget: Budget) -> Result<Self, TooLarge> {
        let shown = grammar.shown();
        let machines: Vec<MachineId> = shown.iter().map(|rule| MachineId(rule.0)).collect();
        let mut network = lower::lower(grammar, &shown, budget)?;
        shrink::shrink(&mut network, &machines, &machines, budget);
        let linked = network.link(&machines);
        // Linking keeps machines in the order of their rules, after the first root, which is first here.
        let entries = linked.sources.iter().zip(&linked.entries);
        let roots: Vec<NonterminalId> = (entries.filter(|it| machines.binary_search(it.0).is_ok()))
            .map(|it| NonterminalId(it.1.0))
            .collect();
        let cnf = Cnf::of_suffixes(&linked);
        let (mut spans, codes) = Self::encode(&cnf, &roots)?;
        let nullable = linked.nullable();
        let root = |root: &NonterminalId| [codes[root], nullable[root.0].into()];
        spans.shown = roots.iter().map(root).collect();
        Ok(spans)
    }

    /// The strict rules that `roots` need, and the code of each nonterminal.
    fn encode(
        cnf: &Cnf,
        roots: &[NonterminalId],
    ) -> Result<(Self, BTreeMap<NonterminalId, u16>), TooLarge> {
        let rules = strict_rules(cnf, roots)?;
        u16::try_from(rules.len()).map_err(|_| TooLarge)?;
        // After a terminal only the next position is looked at, and for a left child only this one.
        let is_terminal = |id: NonterminalId| cnf[id].role == Role::Terminal;
        let mut is_kept = vec![false; cnf.nonterminals.len()];
        let pairs = rules.values().flat_map(|bodies| &bodies.pairs);
        let distant = pairs.filter(|it| !is_terminal(it[0])).map(|it| &it[1]);
        distant.chain(roots).for_each(|id| is_kept[id.0] = true);
        let mut order: Vec<NonterminalId> = rules.keys().copied().collect();
        order.sort_by_key(|&id| (is_terminal(id), !is_kept[id.0]));
        let codes: BTreeMap<NonterminalId, u16> = order.iter().copied().zip(0..).collect();

        let mut spans = Self {
            kept: order.partition_point(|id| is_kept[id.0]),
            stored: order.partition_point(|&id| !is_terminal(id)),
            ..Self::default()
        };
        let mut sets: Numbering<_> = order[spans.stored..]
            .iter()
            .map(|&id| cnf[id].bytes)
            .collect();
        for head in &order[..spans.stored] {
            let Bodies { pairs, bytes, .. } = &rules[head];
            let rule = |[left, right]: &[_; 2]| [head, left, right].map(|id| codes[id]);
            spans.pairs.extend(pairs.iter().map(rule));
            if !bytes.is_empty() {
                let set = sets.number(*bytes).try_into().map_err(|_| TooLarge)?;
                spans.terminals.push([codes[head], set]);
            }
        }
        spans.pairs.sort_by_key(|pair| pair[1]);
        spans.sets = vec![0; 32 * sets.len()];
        for (bits, set) in spans.sets.chunks_mut(32).zip(sets.iter()) {
            (set.iter()).for_each(|byte| bits[usize::from(byte / 8)] |= 1 << (byte % 8));
        }
        Ok((spans, codes))
    }
}

/// The bodies of `roots` and of all that they mention.
fn strict_rules(
    cnf: &Cnf,
    roots: &[NonterminalId],
) -> Result<BTreeMap<NonterminalId, Bodies>, TooLarge> {
    /// Megabytes of rules.
    const MOST_WORK: usize = 2_000_000;
    let (mut rules, mut room) = (BTreeMap::new(), MOST_WORK);
    let mut pending = roots.to_vec();
    while let Some(head) = pending.pop() {
        if let std::collections::btree_map::Entry::Vacant(place) = rules.entry(head) {
            let bodies = place.insert(cnf.bodies(head));
            room = (room.checked_sub(bodies.sources + bodies.pairs.len())).ok_or(TooLarge)?;
            pending.extend(bodies.pairs.iter().flatten());
        }
    }
    Ok(rules)
}
