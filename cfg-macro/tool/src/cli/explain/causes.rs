//! Finds what in a grammar causes its chart, by compiling it again without each suspect.

use cfg_compiler::grammar::analysis::{self, RuleSet};
use cfg_compiler::grammar::{Expr, Grammar, RuleId};
use cfg_compiler::graph;
use cfg_tool::engine::{Budget, Checker};

/// A part of a grammar that often leaves a choice open.
#[derive(Clone, PartialEq)]
pub enum Suspect {
    /// A run, such as of blanks, that can follow itself in these rules. Then it is in doubt which
    /// of the two a byte belongs to.
    Doubled { run: Expr, rules: Vec<RuleId> },
    /// A repetition whose rounds must be counted.
    Count {
        rule: RuleId,
        min: u32,
        max: Option<u32>,
    },
}

/// Suspects of which none can be spared, and what the grammar is without them.
pub struct Cause {
    pub suspects: Vec<Suspect>,
    pub without: Checker,
}

/// The cause of the chart of `checker`, if a few suspects are all of it.
pub fn find(grammar: &Grammar, checker: &Checker) -> Option<Cause> {
    /// The bytes of table that all trials together may build.
    const WORK: usize = 150_000;
    const MOST_TRIALS: usize = 40;
    const MOST_SUSPECTS: usize = 4;
    let mut trials = 0..(WORK / checker.table_bytes()).clamp(2, MOST_TRIALS);
    let mut trial = |suspects: &[Suspect]| {
        trials.next().filter(|_| !suspects.is_empty())?;
        let without = Checker::new(&without(grammar, suspects), Budget::NORMAL).ok()?;
        let suspects = suspects.to_vec();
        (without.table().forks.is_empty()).then_some(Cause { suspects, without })
    };
    let suspects = suspects(grammar);
    // Taking out one suspect can open a choice that taking out another would have closed.
    let Some(mut cause) = trial(&suspects) else {
        return suspects
            .chunks(1)
            .filter(|_| suspects.len() > 1)
            .find_map(trial);
    };
    // Delta debugging: put back as many at a time as will go.
    let mut size = suspects.len();
    while size > 1 {
        size = size.div_ceil(2);
        for chunk in cause.suspects.clone().chunks(size) {
            let mut fewer = cause.suspects.clone();
            fewer.retain(|it| !chunk.contains(it));
            cause = trial(&fewer).unwrap_or(cause);
        }
    }
    (cause.suspects.len() <= MOST_SUSPECTS).then_some(cause)
}

fn suspects(grammar: &Grammar) -> Vec<Suspect> {
    /// Fewer rounds than this cost too few states to matter.
    const LEAST_COUNT: u32 = 3;
    const MOST_RUNS: usize = 32;
    let (mentions, nullable) = (analysis::mentions(grammar), analysis::nullable(grammar));
    let components = graph::components(&mentions).into_iter();
    let recursive = components
        .filter(|it| graph::is_cyclic(&mentions, it))
        .flatten();
    let nests = graph::reachable(&graph::reversed(&mentions), recursive);

    let (mut runs, mut counts) = (Vec::new(), Vec::new());
    for rule in analysis::reachable(grammar).iter() {
        grammar[rule].body.walk(&mut |expr| {
            let &Expr::Repeat { ref item, min, max } = expr else {
                return;
            };
            let count = Suspect::Count { rule, min, max };
            if max.unwrap_or(min) >= LEAST_COUNT && !counts.contains(&count) {
                counts.push(count);
            }
            let is_whole_rule = only_part(&grammar[rule].body) == expr && rule != grammar.start;
            let run = match is_whole_rule {
                true => Expr::Rule(rule),
                false => expr.clone(),
            };
            let is_flat = item.references().iter().all(|it| !nests[it.0]);
            if max.is_none() && is_flat && !runs.contains(&run) {
                runs.push(run);
            }
        });
    }
    let doubled = runs.into_iter().take(MOST_RUNS).filter_map(|run| {
        let rules = Edges::new(grammar, &nullable, &run).rules_that_double_it();
        (!rules.is_empty()).then_some(Suspect::Doubled { run, rules })
    });
    doubled.chain(counts).collect()
}

/// `expr` without the groups of one around it.
pub fn only_part(expr: &Expr) -> &Expr {
    match expr {
        Expr::Sequence(parts) | Expr::Choice(parts) if parts.len() == 1 => only_part(&parts[0]),
        _ => expr,
    }
}

/// `grammar` with each doubled run left out and each count unbounded.
fn without(grammar: &Grammar, suspects: &[Suspect]) -> Grammar {
    fn relax(expr: &mut Expr, rule: RuleId, suspects: &[Suspect]) {
        let is_doubled = |it: &Suspect| matches!(it, Suspect::Doubled { run, .. } if run == expr);
        if suspects.iter().any(is_doubled) {
            *expr = Expr::EMPTY;
        }
        if let Expr::Repeat { min, max, .. } = expr
            && suspects.contains(&Suspect::Count {
                rule,
                min: *min,
                max: *max,
            })
        {
            (*min, *max) = (1.min(*min), None);
        }
        (expr.parts_mut().iter_mut()).for_each(|part| relax(part, rule, suspects));
    }
    let mut relaxed = grammar.clone();
    for (id, rule) in grammar.ids().zip(&mut relaxed.rules) {
        relax(&mut rule.body, id, suspects);
    }
    relaxed
}

#[derive(Clone, Copy)]
enum Side {
    First,
    Last,
}

/// Which rules can have a `run` first or last, like FIRST and LAST sets for that one symbol.
struct Edges<'a> {
    grammar: &'a Grammar,
    nullable: &'a RuleSet,
    run: &'a Expr,
    of_rules: Vec<[bool; 2]>,
}

impl<'a> Edges<'a> {
    fn new(grammar: &'a Grammar, nullable: &'a RuleSet, run: &'a Expr) -> Self {
        let mut edges = Self {
            grammar,
            nullable,
            run,
            of_rules: vec![[false; 2]; grammar.rules.len()],
        };
        let users = graph::reversed(&analysis::mentions(grammar));
        let mut pending: Vec<usize> = (0..grammar.rules.len()).collect();
        while let Some(rule) = pending.pop() {
            let now = [Side::First, Side::Last].map(|it| edges.has(&grammar.rules[rule].body, it));
            if std::mem::replace(&mut edges.of_rules[rule], now) != now {
                pending.extend(&users[rule]);
            }
        }
        edges
    }

    /// Whether `expr` can have the run at this `side`.
    fn has(&self, expr: &Expr, side: Side) -> bool {
        match (expr, side) {
            _ if expr == self.run => true,
            (Expr::Rule(rule), _) => self.of_rules[rule.0][side as usize],
            (Expr::Sequence(parts), Side::First) => self.leads(parts.iter(), side),
            (Expr::Sequence(parts), Side::Last) => self.leads(parts.iter().rev(), side),
            _ => expr.parts().iter().any(|part| self.has(part, side)),
        }
    }

    /// Whether one of `parts` has the run, with only nullable ones before it.
    fn leads<'e>(&self, parts: impl Iterator<Item = &'e Expr>, side: Side) -> bool {
        let mut parts =
            parts.map(|it| (self.has(it, side), analysis::is_nullable(it, self.nullable)));
        let first = parts.find(|&(has, is_nullable)| has || !is_nullable);
        first.is_some_and(|(has, _)| has)
    }

    fn rules_that_double_it(&self) -> Vec<RuleId> {
        let doubles = |expr: &Expr| match expr {
            Expr::Sequence(parts) => (1..parts.len()).any(|next| {
                self.has(&parts[next - 1], Side::Last)
                    && self.leads(parts[next..].iter(), Side::First)
            }),
            Expr::Repeat { item, max, .. } if max.is_none_or(|max| max > 1) => {
                self.has(item, Side::Last) && self.has(item, Side::First)
            }
            _ => false,
        };
        let mut rules: Vec<RuleId> = analysis::reachable(self.grammar).iter().collect();
        rules.retain(|&rule| {
            let mut found = false;
            self.grammar[rule]
                .body
                .walk(&mut |expr| found |= doubles(expr));
            found
        });
        rules
    }
}
