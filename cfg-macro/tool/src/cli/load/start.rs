//! An RFC's first rule is seldom the one that its reader wants.

use super::Loaded;
use cfg_compiler::grammar::{RuleId, analysis};
use cfg_compiler::graph;

const MOST_NAMED: usize = 20;
/// Ranking a rule takes a walk through the grammar.
const MOST_RANKED: usize = 500;

impl Loaded {
    /// If no start rule was named and the first leaves rules unused, says which is in use, and which
    /// rules nothing refers to.
    pub fn note_on_start(&self) -> Option<String> {
        let grammar = &self.written.grammar;
        let mentions = analysis::mentions(grammar);
        let unused = |rule: RuleId| {
            let reached = graph::reachable(&mentions, [rule.0]);
            reached
                .into_iter()
                .filter(|&is_reached| !is_reached)
                .count()
        };
        if !self.written.files.iter().any(|file| file.implies_start) || unused(grammar.start) == 0 {
            return None;
        }
        let users = graph::reversed(&mentions);
        let is_top = |&it: &RuleId| it != grammar.start && users[it.0].iter().all(|&by| by == it.0);
        let mut tops: Vec<RuleId> = grammar.ids().filter(is_top).collect();
        // The rule that uses the most others is the likeliest to be meant.
        let ranked = tops.len().min(MOST_RANKED);
        tops[..ranked].sort_by_cached_key(|&rule| unused(rule));

        let quoted = |&rule: &RuleId| format!("`{}`", grammar[rule].name);
        let mut names: Vec<String> = tops.iter().take(MOST_NAMED).map(quoted).collect();
        if tops.len() > MOST_NAMED {
            names.push(format!("and {} more", tops.len() - MOST_NAMED));
        }
        let start = quoted(&grammar.start);
        let note =
            format!("the start rule is {start}, the first in the file; --start picks another");
        Some(match names[..] {
            [] => note,
            _ => format!("{note}\nnothing refers to {}", names.join(", ")),
        })
    }
}
