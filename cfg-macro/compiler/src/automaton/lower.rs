//! Turns each rule into an automaton of its own, linear in its size, without the useless parts.

use crate::automaton::network::Network;
use crate::automaton::{Automaton, ENTRY, MachineId, Nfa, StateId};
use crate::budget::{Budget, TooLarge};
use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::{Expr, Grammar, RuleId, doubling};
use crate::numbering::Numbering;

/// A rule's weight when a count is judged, since what inlining will make of it is not known yet.
const RULE_WEIGHT: usize = 8;

/// Each optional part of a sequence gains the moves of all that follow it, so longer runs of them
/// are split up.
const MOST_OPTIONAL_PARTS: usize = 64;

/// Rule `i` becomes machine `i`, and helpers follow. Rules that `roots` do not need stay empty.
pub fn lower(grammar: &Grammar, roots: &[RuleId], budget: Budget) -> Result<Network, TooLarge> {
    let grammar = &analysis::without_useless(grammar, roots);
    let mut lowering = Lowering {
        nullable: analysis::nullable(grammar),
        first_helper: grammar.rules.len(),
        helpers: Numbering::default(),
        budget,
    };
    let mut machines = Vec::new();
    let mut built = Vec::new();
    let mut pending: Vec<usize> = roots.iter().map(|root| root.0).collect();
    let mut room = Network::MOST_WEIGHT;
    while let Some(index) = pending.pop() {
        machines.resize(
            lowering.first_helper + lowering.helpers.len(),
            Automaton::never(),
        );
        built.resize(machines.len(), false);
        if std::mem::replace(&mut built[index], true) {
            continue;
        }
        let body = match grammar.rules.get(index) {
            Some(rule) => lowering.plain(&rule.body),
            None => lowering.helpers[index - lowering.first_helper].clone(),
        };
        // Each state has a move too. Finding that out after building them would take their memory.
        if 2 * least_states(&body) > room {
            return Err(TooLarge);
        }
        let mut nfa = Nfa::of(&Automaton::never());
        let exit = nfa.add_state();
        nfa.states[exit.0].accepting = true;
        connect(&mut nfa, &body, ENTRY, exit);
        machines[index] = nfa.without_skips(room)?.trimmed();
        room = room.checked_sub(machines[index].weight()).ok_or(TooLarge)?;
        pending.extend(machines[index].callees().iter().map(|callee| callee.0));
    }
    Ok(Network { machines })
}

struct Lowering {
    nullable: RuleSet,
    first_helper: usize,
    /// Bodies that are already plain.
    helpers: Numbering<Expr>,
    budget: Budget,
}

impl Lowering {
    /// `expr` with no count too large to write out.
    fn plain(&mut self, expr: &Expr) -> Expr {
        match expr {
            Expr::Bytes(_) | Expr::Rule(_) | Expr::Marker(_) | Expr::Field(_) | Expr::Form(_) => {
                expr.clone()
            }
            Expr::Choice(parts) => Expr::Choice(parts.iter().map(|it| self.plain(it)).collect()),
            Expr::Sequence(parts) => self.sequence(parts),
            Expr::Repeat { item, min, max } => {
                let mut most_rounds = self.budget.0;
                if analysis::is_nullable(item, &self.nullable) {
                    most_rounds = most_rounds.min(MOST_OPTIONAL_PARTS);
                }
                let item = self.plain(item);
                self.repeat(item, *min, *max, most_rounds)
            }
        }
    }

    fn sequence(&mut self, parts: &[Expr]) -> Expr {
        let mut plain = Vec::new();
        let optional: Vec<bool> = (parts.iter())
            .map(|part| analysis::is_nullable(part, &self.nullable))
            .collect();
        let mut rest = parts.iter();
        for run in optional.chunk_by(|a, b| *a && *b) {
            let parts = rest.by_ref().take(run.len());
            let mut run: Vec<Expr> = parts.map(|part| self.plain(part)).collect();
            while run.len() > MOST_OPTIONAL_PARTS {
                let chunks = run.chunks(MOST_OPTIONAL_PARTS / 4);
                run = (chunks.map(|chunk| self.helper(Expr::Sequence(chunk.to_vec())))).collect();
            }
            plain.append(&mut run);
        }
        Expr::Sequence(plain)
    }

    fn repeat(&mut self, item: Expr, min: u32, max: Option<u32>, most_rounds: usize) -> Expr {
        let rounds = max.unwrap_or(min) as usize;
        let fits = |item: &Expr| {
            rounds <= most_rounds && rounds.saturating_mul(weight(item)) <= self.budget.0
        };
        if rounds <= 1 || fits(&item) {
            return item.repeat(min, max);
        }
        let is_call_small = fits(&Expr::Rule(RuleId(0)));
        let item = self.helper(item);
        if is_call_small {
            return item.repeat(min, max);
        }
        let name = &mut |body| self.helper(body);
        let optional = match max {
            Some(max) => doubling::at_most(item.clone(), max - min, name),
            None => item.clone().repeat(0, None),
        };
        Expr::Sequence(vec![doubling::exactly(item, min, name), optional])
    }

    fn helper(&mut self, body: Expr) -> Expr {
        if matches!(body, Expr::Rule(_)) {
            return body;
        }
        Expr::Rule(RuleId(self.first_helper + self.helpers.number(body)))
    }
}

/// About how many moves `expr` makes when its counts are written out.
fn weight(expr: &Expr) -> usize {
    match expr {
        Expr::Bytes(_) | Expr::Marker(_) | Expr::Field(_) | Expr::Form(_) => 1,
        Expr::Rule(_) => RULE_WEIGHT,
        Expr::Sequence(parts) | Expr::Choice(parts) => {
            parts.iter().map(weight).sum::<usize>().max(1)
        }
        Expr::Repeat { item, min, max } => weight(item) * max.unwrap_or(*min).max(1) as usize,
    }
}

/// How many states `expr` takes at least, besides the one that it starts in.
fn least_states(expr: &Expr) -> usize {
    let parts = expr.parts().iter().map(least_states);
    match expr {
        Expr::Bytes(_) | Expr::Rule(_) => 1,
        // Alternatives end in the same state.
        Expr::Choice(_) => parts.reduce(|a, b| a + b - a.min(b).min(1)).unwrap_or(0),
        Expr::Repeat { min, max, .. } => parts.sum::<usize>() * max.unwrap_or(*min).max(1) as usize,
        _ => parts.sum(),
    }
}

/// Adds the paths of `expr`. None of its moves leads into `from` or out of `to`.
fn connect(nfa: &mut Nfa, expr: &Expr, mut from: StateId, to: StateId) {
    let follow = |nfa: &mut Nfa, part: &Expr, from: StateId| {
        let next = nfa.add_state();
        connect(nfa, part, from, next);
        next
    };
    match expr {
        Expr::Bytes(bytes) => nfa.states[from.0].shifts.push((*bytes, to)),
        Expr::Rule(rule) => nfa.states[from.0].calls.push((MachineId(rule.0), to)),
        Expr::Marker(_) => nfa.skip(from, to),
        Expr::Field(_) | Expr::Form(_) => unreachable!("only plain grammars are lowered"),
        Expr::Choice(parts) => parts.iter().for_each(|part| connect(nfa, part, from, to)),
        Expr::Sequence(parts) => match parts.split_last() {
            None => nfa.skip(from, to),
            Some((last, before)) => {
                for part in before {
                    from = follow(nfa, part, from);
                }
                connect(nfa, last, from, to);
            }
        },
        Expr::Repeat {
            item,
            min,
            max: Some(max),
        } => {
            for round in 0..*max {
                if round >= *min {
                    nfa.skip(from, to);
                }
                from = follow(nfa, item, from);
            }
            nfa.skip(from, to);
        }
        Expr::Repeat {
            item,
            min,
            max: None,
        } => {
            for _ in 1..*min {
                from = follow(nfa, item, from);
            }
            let top = nfa.add_state();
            nfa.skip(from, top);
            let bottom = follow(nfa, item, top);
            nfa.skip(bottom, top);
            nfa.skip(if *min == 0 { top } else { bottom }, to);
        }
    }
}
