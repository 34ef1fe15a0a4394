//! Writes machines out as the Chomsky Normal Form that they stand for.

use crate::automaton::MachineId;
use crate::automaton::network::Linked;
use crate::grammar::byte_set::ByteSet;
use crate::grammar::{Expr, Grammar, Rule, RuleId};
use crate::graph;
use std::collections::{BTreeMap, BTreeSet};

/// A nonterminal of the result.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    /// What a machine derives.
    Machine(MachineId),
    /// The non-empty strings that lead from a machine's entry to this state.
    Prefix(usize),
    /// One byte of the set.
    Terminal(ByteSet),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Body {
    Pair(Symbol, Symbol),
    Alone(Symbol),
}

/// Every alternative is `B C`, a set of bytes, or for the start rule, which no rule names, empty.
/// Only machine 0 of `linked` may be nullable.
pub fn write_out(linked: &Linked) -> Grammar {
    let bodies = bodies(linked);
    let mut symbols = vec![Symbol::Machine(MachineId(0))];
    let mut ids = BTreeMap::from([(symbols[0], RuleId(0))]);
    let mut rules = Vec::new();
    let mut counts = [0; 3];
    while let Some(&symbol) = symbols.get(rules.len()) {
        let mut name = |symbol| {
            Expr::Rule(*ids.entry(symbol).or_insert_with(|| {
                symbols.push(symbol);
                RuleId(symbols.len() - 1)
            }))
        };
        let (pairs, bytes) = without_units(symbol, &bodies);
        let mut alternatives: Vec<Expr> = (pairs.into_iter())
            .map(|(left, right)| Expr::Sequence(vec![name(left), name(right)]))
            .collect();
        alternatives.extend((!bytes.is_empty()).then_some(Expr::Bytes(bytes)));
        alternatives
            .extend((rules.is_empty() && linked.states[0].accepting).then_some(Expr::EMPTY));
        let (letter, count) = match symbol {
            Symbol::Machine(_) => ('N', &mut counts[0]),
            Symbol::Prefix(_) => ('P', &mut counts[1]),
            Symbol::Terminal(_) => ('T', &mut counts[2]),
        };
        *count += usize::from(!rules.is_empty());
        rules.push(Rule {
            name: if rules.is_empty() {
                "S".into()
            } else {
                format!("{letter}{count}")
            },
            public: false,
            body: Expr::Choice(alternatives),
            ..Rule::default()
        });
    }
    Grammar {
        rules,
        ..Grammar::default()
    }
}

/// A rule for each move. Those from an entry are unit rules.
fn bodies(linked: &Linked) -> BTreeMap<Symbol, Vec<Body>> {
    let successors: Vec<Vec<usize>> = (linked.states.iter())
        .map(|state| state.targets().map(|target| target.0).collect())
        .collect();
    let predecessors = graph::reversed(&successors);
    let mut bodies: BTreeMap<Symbol, Vec<Body>> = BTreeMap::new();
    for (from, (state, &owner)) in linked.states.iter().zip(&linked.owners).enumerate() {
        let shifts = state.shifts.iter().map(|it| (Symbol::Terminal(it.0), it.1));
        let calls = state.calls.iter().map(|it| (Symbol::Machine(it.0), it.1));
        for (symbol, to) in shifts.chain(calls) {
            let of_target = bodies.entry(Symbol::Prefix(to.0)).or_default();
            if linked.entry(owner).0 == from {
                of_target.push(Body::Alone(symbol));
            }
            if !predecessors[from].is_empty() {
                of_target.push(Body::Pair(Symbol::Prefix(from), symbol));
            }
        }
        if state.accepting {
            let of_machine = bodies.entry(Symbol::Machine(owner)).or_default();
            of_machine.push(Body::Alone(Symbol::Prefix(from)));
        }
    }
    bodies
}

/// The pairs and the bytes of all that `symbol` derives through unit rules.
fn without_units(
    symbol: Symbol,
    bodies: &BTreeMap<Symbol, Vec<Body>>,
) -> (BTreeSet<(Symbol, Symbol)>, ByteSet) {
    let (mut pairs, mut bytes) = (BTreeSet::new(), ByteSet::EMPTY);
    let mut seen = BTreeSet::from([symbol]);
    let mut pending = vec![symbol];
    while let Some(symbol) = pending.pop() {
        if let Symbol::Terminal(set) = symbol {
            bytes |= set;
        }
        for body in bodies.get(&symbol).into_iter().flatten() {
            match *body {
                Body::Pair(left, right) => drop(pairs.insert((left, right))),
                Body::Alone(unit) => pending.extend(seen.insert(unit).then_some(unit)),
            }
        }
    }
    (pairs, bytes)
}
