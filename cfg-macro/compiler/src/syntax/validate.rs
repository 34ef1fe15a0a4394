//! The checks that apply to a whole grammar, whichever notation it came from.

use super::{Diagnostic, Kind, Reading, limits};
use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::{Expr, Grammar, RuleId};
use crate::graph;

/// Reports a grammar that is too large, or whose language is empty.
pub fn check(reading: &mut Reading) {
    if let Some((rule, message)) = exceeded_limit(&reading.grammar) {
        let place = reading.places[rule.0].clone();
        return reading.diagnostics.error(place, message);
    }
    let grammar = &reading.grammar;
    let generating = analysis::generating(grammar);
    if !generating.contains(grammar.start) {
        reading.diagnostics.push(Diagnostic {
            kind: Kind::EmptyLanguage,
            place: reading.places[grammar.start.0].clone(),
            message: format!(
                "the language is empty: the start rule `{}` derives nothing, because {}",
                grammar[grammar.start].name,
                Obstacles::new(grammar, &generating).of(grammar.start),
            ),
        });
    }
}

/// Warns of each rule that is unreachable or derives nothing, unless it is `allowed` to be.
pub fn warn_of_useless_rules(reading: &mut Reading, allowed: impl Fn(RuleId) -> bool) {
    // A rule may only look useless because of a mistake elsewhere.
    if reading.diagnostics.has_errors() {
        return;
    }
    let grammar = &reading.grammar;
    let generating = analysis::generating(grammar);
    let reachable = analysis::reachable(grammar);
    let obstacles = Obstacles::new(grammar, &generating);
    let useless = |&rule: &RuleId| !(generating.contains(rule) && reachable.contains(rule));
    let reported = grammar.ids().filter(useless).filter(|&rule| !allowed(rule));
    for rule in reported.take(limits::DIAGNOSTICS) {
        let name = &grammar[rule].name;
        let message = if generating.contains(rule) {
            let start = &grammar[grammar.start].name;
            format!("rule `{name}` is unreachable from the start rule `{start}`")
        } else {
            let why = obstacles.of(rule);
            format!("rule `{name}` derives nothing, because {why}")
        };
        reading.diagnostics.push(Diagnostic {
            kind: Kind::UselessRule,
            place: reading.places[rule.0].clone(),
            message,
        });
    }
}

/// The first rule that is past a limit, and which limit.
fn exceeded_limit(grammar: &Grammar) -> Option<(RuleId, String)> {
    let too_many = |rule, limit: usize, what: &str| {
        let message = format!("too many {what}: a grammar may have {limit}");
        Some((rule, message))
    };
    if grammar.rules.len() > limits::RULES {
        return too_many(RuleId(limits::RULES), limits::RULES, "rules");
    }
    if let Some(&rule) = grammar.shown().get(limits::SHOWN_RULES) {
        return too_many(rule, limits::SHOWN_RULES, "shown rules");
    }
    let mut symbols = 0;
    for rule in grammar.ids() {
        let mut count = |expr: &Expr| symbols += usize::from(expr.parts().is_empty());
        grammar[rule].body.walk(&mut count);
        if symbols > limits::SYMBOLS {
            return too_many(rule, limits::SYMBOLS, "bytes, classes and rule names");
        }
    }
    None
}

/// Explains why rules derive nothing.
struct Obstacles<'a> {
    grammar: &'a Grammar,
    /// For each rule, the rules without a string that keep it from having one.
    needs: Vec<Vec<usize>>,
    cycles: Vec<Option<usize>>,
}

impl<'a> Obstacles<'a> {
    fn new(grammar: &'a Grammar, generating: &RuleSet) -> Self {
        fn collect(expr: &Expr, generating: &RuleSet, needs: &mut Vec<usize>) {
            if !analysis::is_generating(expr, generating) {
                if let Expr::Rule(rule) = expr {
                    needs.push(rule.0);
                }
                for part in expr.parts() {
                    collect(part, generating, needs);
                }
            }
        }
        let mut needs = vec![Vec::new(); grammar.rules.len()];
        for (rule, needs) in grammar.rules.iter().zip(&mut needs) {
            collect(&rule.body, generating, needs);
        }
        Self {
            grammar,
            cycles: graph::cycles(&needs),
            needs,
        }
    }

    fn of(&self, rule: RuleId) -> String {
        const NAMED: usize = 8;
        let needed = graph::reachable(&self.needs, [rule.0]);
        let endless = |rule: &RuleId| needed[rule.0] && self.cycles[rule.0].is_some();
        let endless: Vec<RuleId> = self.grammar.ids().filter(endless).collect();
        let quoted = |&rule: &RuleId| format!("`{}`", self.grammar[rule].name);
        let mut names: Vec<String> = endless.iter().take(NAMED).map(quoted).collect();
        if endless.len() > NAMED {
            names.push(format!("{} more", endless.len() - NAMED));
        }
        match &names[..] {
            [] => "it needs a value that no input can hold".to_owned(),
            [only] => format!("{only} never ends: each of its alternatives needs {only} again"),
            [most @ .., last] => format!(
                "{} and {last} never end: each of their alternatives needs one of them again",
                most.join(", ")
            ),
        }
    }
}
