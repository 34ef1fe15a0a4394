//! The conversion to Chomsky normal form as textbooks teach it, for people to follow.
//!
//! The compiler takes another road, because this one can grow exponentially.

use crate::productions::{Body, Productions, Symbol};
use cfg_compiler::grammar::RuleId;
use cfg_compiler::grammar::analysis;
use cfg_compiler::graph;
use std::collections::{HashMap, HashSet};

/// The most symbols that a step may write.
pub const MOST_SYMBOLS: usize = 1_000_000;

/// A step would write more than [`MOST_SYMBOLS`].
#[derive(Debug, PartialEq, Eq)]
pub struct TooLarge;

/// One step of the conversion. It keeps the language.
pub struct Step {
    /// What the grammar is like afterwards.
    pub title: &'static str,
    /// Takes the step.
    pub apply: fn(&mut Productions) -> Result<(), TooLarge>,
}

/// The steps in order.
pub const STEPS: [Step; 6] = [
    Step {
        title: "Without useless rules",
        apply: remove_useless_step,
    },
    Step {
        title: "Without empty rules",
        apply: remove_empty,
    },
    Step {
        title: "Without unit rules",
        apply: remove_units,
    },
    Step {
        title: "Without the rules that this left useless",
        apply: remove_useless_step,
    },
    Step {
        title: "With terminals only on their own",
        apply: isolate_terminals,
    },
    Step {
        title: "With at most two symbols a body",
        apply: binarise,
    },
];

/// For each nonterminal, those that are a whole body of it.
pub fn unit_rules(plain: &Productions) -> Vec<Vec<usize>> {
    let mut units = vec![Vec::new(); plain.nonterminals.len()];
    for (rule, body) in plain.iter() {
        if let [Symbol::Rule(only)] = body[..] {
            units[rule.0].push(only.0);
        }
    }
    units
}

/// How many more symbols a step may write.
struct Allowance(usize);

impl Allowance {
    fn spend(&mut self, symbols: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(symbols).ok_or(TooLarge)?;
        Ok(())
    }
}

fn drop_repeats(bodies: &mut Vec<Body>) {
    let mut seen = HashSet::new();
    bodies.retain(|body| seen.insert(body.clone()));
}

/// Keeps only the bodies that name nothing but `kept` rules.
fn keep_bodies_of(plain: &mut Productions, kept: impl Fn(RuleId) -> bool) {
    let stays = |symbol: &Symbol| !matches!(*symbol, Symbol::Rule(rule) if !kept(rule));
    for nonterminal in &mut plain.nonterminals {
        nonterminal.bodies.retain(|body| body.iter().all(stays));
    }
}

fn remove_non_generating(plain: &mut Productions) {
    let generating = analysis::generating(&plain.to_grammar());
    keep_bodies_of(plain, |rule| generating.contains(rule));
}

fn remove_useless_step(plain: &mut Productions) -> Result<(), TooLarge> {
    remove_useless(plain);
    Ok(())
}

/// Removes every production that takes part in no sentence.
pub fn remove_useless(plain: &mut Productions) {
    // In this order: what only a non-generating rule reaches is useless too.
    remove_non_generating(plain);
    let reachable = analysis::reachable(&plain.to_grammar());
    for (id, nonterminal) in plain.nonterminals.iter_mut().enumerate() {
        if !reachable.contains(RuleId(id)) {
            nonterminal.bodies.clear();
        }
    }
}

fn remove_empty(plain: &mut Productions) -> Result<(), TooLarge> {
    let nullable = analysis::nullable(&plain.to_grammar());
    let mut allowance = Allowance(MOST_SYMBOLS);
    for nonterminal in &mut plain.nonterminals {
        let mut bodies = Vec::new();
        for body in &nonterminal.bodies {
            let mut variants = vec![Body::new()];
            for &symbol in body {
                let optional = matches!(symbol, Symbol::Rule(rule) if nullable.contains(rule));
                let without = if optional {
                    variants.clone()
                } else {
                    Vec::new()
                };
                allowance.spend(variants.len() + without.iter().map(Vec::len).sum::<usize>())?;
                variants.iter_mut().for_each(|variant| variant.push(symbol));
                variants.extend(without);
            }
            bodies.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
        }
        drop_repeats(&mut bodies);
        nonterminal.bodies = bodies;
    }
    // A rule that was only ever empty now derives nothing.
    remove_non_generating(plain);
    if nullable.contains(plain.start) {
        // The one empty rule that stays must be of a nonterminal that no body names.
        let start = Symbol::Rule(plain.start);
        if plain.iter().any(|(_, body)| body.contains(&start)) {
            let name = format!("{}_0", plain.nonterminals[plain.start.0].name);
            plain.start = plain.add(&name, vec![vec![start]]);
        }
        plain.nonterminals[plain.start.0].bodies.push(Body::new());
    }
    Ok(())
}

fn remove_units(plain: &mut Productions) -> Result<(), TooLarge> {
    let units = unit_rules(plain);
    let mut allowance = Allowance(MOST_SYMBOLS);
    let mut replaced = Vec::new();
    for id in (0..units.len()).filter(|&id| !units[id].is_empty()) {
        let unit_set = graph::reachable(&units, [id]);
        let others = (0..units.len()).filter(|&other| unit_set[other] && other != id);
        let mut bodies = Vec::new();
        for member in std::iter::once(id).chain(others) {
            for body in plain.bodies(RuleId(member)) {
                allowance.spend(body.len())?;
                if !matches!(body[..], [Symbol::Rule(_)]) {
                    bodies.push(body.clone());
                }
            }
        }
        drop_repeats(&mut bodies);
        replaced.push((id, bodies));
    }
    for (id, bodies) in replaced {
        plain.nonterminals[id].bodies = bodies;
    }
    Ok(())
}

/// Rewrites each body with `rewrite`, which may ask for the nonterminal that has just one given
/// body. Those are named `prefix` and a number, and are shared.
fn rewrite_bodies(
    plain: &mut Productions,
    prefix: &str,
    rewrite: impl Fn(&mut Body, &mut dyn FnMut(Body) -> Symbol),
) {
    let mut helpers: HashMap<Body, RuleId> = HashMap::new();
    for id in 0..plain.nonterminals.len() {
        let mut bodies = std::mem::take(&mut plain.nonterminals[id].bodies);
        for body in &mut bodies {
            rewrite(body, &mut |part| {
                let name = format!("{prefix}{}", helpers.len() + 1);
                let add = |part: &Body| plain.add(&name, vec![part.clone()]);
                Symbol::Rule(*helpers.entry(part).or_insert_with_key(add))
            });
        }
        plain.nonterminals[id].bodies = bodies;
    }
}

fn isolate_terminals(plain: &mut Productions) -> Result<(), TooLarge> {
    rewrite_bodies(plain, "T", |body, helper| {
        let is_long = body.len() > 1;
        for symbol in body {
            if is_long && matches!(symbol, Symbol::Bytes(_)) {
                *symbol = helper(vec![*symbol]);
            }
        }
    });
    Ok(())
}

fn binarise(plain: &mut Productions) -> Result<(), TooLarge> {
    rewrite_bodies(plain, "X", |body, helper| {
        while body.len() > 2 {
            let last_two = body.split_off(body.len() - 2);
            body.push(helper(last_two));
        }
    });
    Ok(())
}
