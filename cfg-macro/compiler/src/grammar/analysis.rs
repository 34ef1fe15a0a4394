//! The generating, reachable, nullable and unit sets of a grammar.

use crate::grammar::{Expr, Grammar, RuleId};
use crate::graph;

/// A set of the rules of one grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSet(Vec<bool>);

impl RuleSet {
    /// Whether `rule` is a member.
    pub fn contains(&self, rule: RuleId) -> bool {
        self.0[rule.0]
    }

    /// The members in the order of declaration.
    pub fn iter(&self) -> impl Iterator<Item = RuleId> {
        (0..self.0.len())
            .map(RuleId)
            .filter(|&rule| self.contains(rule))
    }
}

/// The rules that derive some string.
pub fn generating(grammar: &Grammar) -> RuleSet {
    deriving(grammar, true)
}

/// The rules that derive the empty string.
pub fn nullable(grammar: &Grammar) -> RuleSet {
    deriving(grammar, false)
}

/// The rules that the start rule, `#[skip]` or `#[word]` mentions, directly or not.
pub fn reachable(grammar: &Grammar) -> RuleSet {
    let roots = [Some(grammar.start), grammar.skip, grammar.word];
    let roots = roots.into_iter().flatten().map(|root| root.0);
    RuleSet(graph::reachable(&mentions(grammar), roots))
}

/// `grammar` with [`Expr::NEVER`] for each part that derives nothing, and for the body of each rule
/// that `roots` then do not need.
pub fn without_useless(grammar: &Grammar, roots: &[RuleId]) -> Grammar {
    fn prune(expr: &mut Expr, generating: &RuleSet) {
        if !is_generating(expr, generating) {
            *expr = Expr::NEVER;
        }
        match expr {
            Expr::Bytes(_) | Expr::Rule(_) | Expr::Marker(_) | Expr::Field(_) | Expr::Form(_) => {}
            Expr::Sequence(parts) | Expr::Choice(parts) => {
                parts.iter_mut().for_each(|part| prune(part, generating));
            }
            Expr::Repeat { item, max, .. }
                if *max != Some(0) && is_generating(item, generating) =>
            {
                prune(item, generating);
            }
            Expr::Repeat { .. } => *expr = Expr::EMPTY,
        }
    }
    let generating = generating(grammar);
    let mut pruned = grammar.clone();
    for rule in &mut pruned.rules {
        prune(&mut rule.body, &generating);
    }
    let needed = graph::reachable(&mentions(&pruned), roots.iter().map(|root| root.0));
    for (rule, _) in pruned
        .rules
        .iter_mut()
        .zip(needed)
        .filter(|(_, needed)| !needed)
    {
        rule.body = Expr::NEVER;
    }
    pruned
}

/// For each rule, the rules that its body mentions.
pub fn mentions(grammar: &Grammar) -> Vec<Vec<usize>> {
    let named = |body: &Expr| body.references().iter().map(|rule| rule.0).collect();
    grammar.rules.iter().map(|rule| named(&rule.body)).collect()
}

/// What `find` gives for each rule's body, callees first. Within a cycle, a rule that has not been
/// visited yet has the default.
pub(crate) fn bottom_up<T: Clone + Default>(
    grammar: &Grammar,
    find: fn(&Expr, &[T]) -> T,
) -> Vec<T> {
    let mut known = vec![T::default(); grammar.rules.len()];
    for rule in graph::components(&mentions(grammar)).concat() {
        known[rule] = find(&grammar.rules[rule].body, &known);
    }
    known
}

/// For each rule, the rules that can make up its whole body while the rest is empty: the unit
/// rules that there are once empty rules are gone.
pub fn unit_rules(grammar: &Grammar) -> Vec<Vec<usize>> {
    fn collect(expr: &Expr, nullable: &RuleSet, units: &mut Vec<usize>) {
        let solid = |part: &&Expr| !is_nullable(part, nullable);
        let mut candidates: Vec<&Expr> = expr.parts().iter().collect();
        match expr {
            Expr::Rule(rule) => units.push(rule.0),
            Expr::Form(form) => candidates = form.upper_bound().iter().collect(),
            Expr::Repeat { item, min: 2.., .. } if solid(&&**item) => return,
            Expr::Sequence(parts) => match parts.iter().filter(solid).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => candidates = vec![only],
                _ => return,
            },
            _ => {}
        }
        for part in candidates {
            collect(part, nullable, units);
        }
    }
    let nullable = nullable(grammar);
    let mut units = vec![Vec::new(); grammar.rules.len()];
    for (rule, units) in grammar.rules.iter().zip(&mut units) {
        collect(&rule.body, &nullable, units);
    }
    units
}

/// The unit set of `rule`: itself and all that it derives through [`unit_rules`].
pub fn unit_set(unit_rules: &[Vec<usize>], rule: RuleId) -> RuleSet {
    RuleSet(graph::reachable(unit_rules, [rule.0]))
}

/// Whether `expr` derives the empty string, given the [`nullable`] rules.
pub fn is_nullable(expr: &Expr, nullable: &RuleSet) -> bool {
    derives(expr, nullable, false)
}

/// Whether `expr` derives some string, given the [`generating`] rules.
pub fn is_generating(expr: &Expr, generating: &RuleSet) -> bool {
    derives(expr, generating, true)
}

fn derives(expr: &Expr, known: &RuleSet, with_bytes: bool) -> bool {
    match expr {
        Expr::Bytes(set) => with_bytes && !set.is_empty(),
        Expr::Rule(rule) => known.contains(*rule),
        Expr::Sequence(parts) => parts.iter().all(|part| derives(part, known, with_bytes)),
        Expr::Choice(parts) => parts.iter().any(|part| derives(part, known, with_bytes)),
        Expr::Repeat { item, min, .. } => *min == 0 || derives(item, known, with_bytes),
        Expr::Marker(_) => true,
        // Even an empty field comes after its number, so it never makes a rule nullable.
        Expr::Field(_) => with_bytes,
        Expr::Form(form) => {
            (form.upper_bound().iter()).any(|part| derives(part, known, with_bytes))
        }
    }
}

fn deriving(grammar: &Grammar, with_bytes: bool) -> RuleSet {
    let mentions = mentions(grammar);
    let users = graph::reversed(&mentions);
    let mut known = RuleSet(vec![false; grammar.rules.len()]);
    // Callees first, so that only recursion makes a rule come up twice.
    let mut pending: std::collections::VecDeque<usize> =
        graph::components(&mentions).concat().into();
    let mut queued = vec![true; grammar.rules.len()];
    while let Some(rule) = pending.pop_front() {
        queued[rule] = false;
        if !known.0[rule] && derives(&grammar.rules[rule].body, &known, with_bytes) {
            known.0[rule] = true;
            for &user in &users[rule] {
                if !std::mem::replace(&mut queued[user], true) {
                    pending.push_back(user);
                }
            }
        }
    }
    known
}
