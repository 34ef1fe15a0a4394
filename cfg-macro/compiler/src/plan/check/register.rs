//! Decides whether long repetitions are counted in the register, or written out as rules.

use super::Check;
use crate::budget::Budget;
use crate::counting::Obstacle;
use crate::counting::signals::{self, Counter, Selection};
use crate::grammar::Grammar;
use crate::plan::memory::{Limit, Memory};
use crate::shrink::Opening;
use crate::table::Table;

/// Fewer rounds than this are always written out.
const LEAST_ROUNDS: u32 = 16;

/// Counting is slower than shifting, and takes about this much code.
const LEAST_SAVING: usize = 512;

/// An attempt is a whole compilation, which is not worth it if the rounds are few beside the states.
const MOST_STATES_PER_ROUND: u64 = 32;

/// A grammar with a larger table and a chart is slow to compile, and likely to keep its chart. It is only
/// tried again if it has more rounds than states.
const LARGE_CHART_TABLE: usize = 32 * 1024;

/// Each drops one repetition that the register cannot serve.
const MOST_ATTEMPTS: usize = 6;

/// The grammar with a register, if that beats the one that is `written_out` in flash or RAM, and loses
/// in neither.
pub fn if_smaller(grammar: &Grammar, budget: Budget, written_out: Option<&Check>) -> Option<Check> {
    let Some(Check { table, lookups, .. }) = written_out else {
        return Check::counting(grammar, budget, LEAST_ROUNDS);
    };
    let has_lists = !(table.forks.is_empty() && table.calls.is_empty());
    if budget != Budget::NORMAL || !has_lists && table.bytes() < 256 + LEAST_SAVING {
        return None;
    }
    let states = lookups.linked.states.len() as u64;
    let least_total = match table.forks.is_empty() || table.bytes() <= LARGE_CHART_TABLE {
        true => states / MOST_STATES_PER_ROUND,
        false => states,
    };
    let check = counting(grammar, budget, LEAST_ROUNDS, least_total)?;
    let saving = table.bytes().checked_sub(check.table.bytes())?;
    let (before, after) = (ram(table), ram(&check.table));
    let is_no_larger = after
        .iter()
        .zip(before)
        .all(|(after, before)| *after <= before);
    let is_worth_it = saving >= LEAST_SAVING.max(table.bytes() / 4) || !table.forks.is_empty();
    (is_no_larger && is_worth_it).then_some(check)
}

impl Check {
    /// With as many repetitions of `least_rounds` or more in the register as it can serve, whatever that
    /// saves. `None` if it can serve none.
    pub fn counting(grammar: &Grammar, budget: Budget, least_rounds: u32) -> Option<Self> {
        counting(grammar, budget, least_rounds, 0)
    }
}

/// Gives up once the repetitions that are left have `least_total` rounds or fewer.
fn counting(
    grammar: &Grammar,
    budget: Budget,
    least_rounds: u32,
    least_total: u64,
) -> Option<Check> {
    let mut selected = Selection::from(least_rounds);
    for _ in 0..MOST_ATTEMPTS {
        let counters: Vec<Counter> = signals::insert(grammar, &selected)?.1.counters().collect();
        if counters.iter().map(|it| u64::from(it.rounds)).sum::<u64>() <= least_total {
            return None;
        }
        match Check::attempt(grammar, budget, &selected, Opening::InCore) {
            // In a chart, several items could want the one register.
            Ok(check) => return check.table.forks.is_empty().then_some(check),
            Err(Obstacle::Counters(rivals)) => {
                let rivals = counters.iter().filter(|it| rivals.contains(&it.id));
                selected
                    .except
                    .insert(rivals.min_by_key(|it| it.rounds)?.id);
            }
            Err(_) => return None,
        }
    }
    None
}

/// A recognizer's size for 32 and 64 bits, each at a small and a large capacity.
fn ram(table: &Table) -> [usize; 4] {
    [(4, 1), (4, 1024), (8, 1), (8, 1024)].map(|(usize_bytes, capacity)| {
        Memory::new(table, Limit::Capacity(capacity)).ram_bytes(usize_bytes)
    })
}
