//! Random grammars in the inline notation, over `a`, `b` and a blank.

use cfg_compiler::grammar::{Expr, Grammar, analysis};
use cfg_compiler::graph;
use cfg_compiler::syntax::{Kind, inline};
use fastrand::Rng;
use std::ops::Range;

/// The first rules may name any rule. The rest are regular: they name only later rules, and
/// themselves at one end. Of the first rules, a token always nests.
pub struct Sample {
    pub text: String,
    pub grammar: Grammar,
    pub first_regular: usize,
    pub has_levels: bool,
}

impl Sample {
    pub fn new(rng: &mut Rng) -> Self {
        let first_regular = rng.usize(0..=3);
        let count = first_regular + rng.usize(1..=3);
        let word = rng.usize(first_regular..count + 2);
        let mut has_levels = false;
        let mut text = String::new();
        for rule in 0..count {
            let is_regular = rule >= first_regular;
            let mut maker = Maker {
                rules: if is_regular { rule + 1 } else { 0 }..count,
                regular: first_regular.max(rule + 1)..count,
                rng,
            };
            let alternatives = (0..maker.rng.usize(1..=3)).map(|_| maker.alternative(1));
            let mut body = alternatives.collect::<Vec<_>>().join(" | ");
            let (letter, other) = (maker.terminal(), maker.terminal());
            let is_token = rng.usize(..if is_regular { 2 } else { 8 }) == 0;
            match rng.usize(..8) {
                _ if is_token && !is_regular => body += &format!(" | 'a' r{rule} 'b'"),
                0 if is_regular => body += &format!(" | r{rule} {letter}"),
                1 if is_regular => body += &format!(" | {letter} r{rule}"),
                2 if !is_regular => {
                    body += &format!(" > r{rule} {letter} r{rule} > {other} r{rule}");
                    has_levels = true;
                }
                _ => {}
            }
            let attribute = match is_token {
                _ if rule == word => "#[word] ",
                true => "#[token] ",
                false => "",
            };
            let visibility = if rng.bool() { "pub " } else { "" };
            text += &format!("{attribute}{visibility}r{rule} -> {body};\n");
        }
        let blanks = [
            "' '",
            "' '+",
            "' '*",
            "' ' | \"bb\" 'a'*",
            "' ' ' '?",
            "' ' | \"ba\" blank \"ab\"",
        ];
        let reading = match blanks.get(rng.usize(..blanks.len() + 4)) {
            Some(blank) => {
                text += &format!("blank -> {blank}; // skipped");
                inline::read_skipping(&text, "blank")
            }
            None => inline::read(&text),
        };
        let mut faults = reading.diagnostics.iter();
        assert!(faults.all(|it| it.kind != Kind::Malformed), "{text}");
        Self {
            text,
            grammar: reading.grammar,
            first_regular,
            has_levels,
        }
    }

    /// Whether a tree could hold loop nodes, which the choice among trees counts first.
    pub fn may_loop(&self) -> bool {
        let units = analysis::unit_rules(&self.grammar);
        let nullable = analysis::nullable(&self.grammar);
        let is_cyclic = |members: &Vec<usize>| graph::is_cyclic(&units, members);
        let mut found = graph::components(&units).iter().any(is_cyclic);
        for rule in &self.grammar.rules {
            rule.body.walk(&mut |expr| {
                if let Expr::Repeat {
                    item, max: None, ..
                } = expr
                {
                    found |= analysis::is_nullable(item, &nullable);
                }
            });
        }
        found
    }
}

struct Maker<'a> {
    rng: &'a mut Rng,
    rules: Range<usize>,
    /// The rules that may stand on the right of an operator.
    regular: Range<usize>,
}

impl Maker<'_> {
    fn alternative(&mut self, depth: usize) -> String {
        let parts = (0..self.rng.usize(1..=3)).map(|_| self.part(depth));
        let sequence = parts.collect::<Vec<_>>().join(" ");
        match self.rng.usize(..12) {
            0 => format!("{sequence} & ({})", self.filter(depth)),
            1 => format!("{sequence} & (['a' | 'b' | ' ']{{2}})*"),
            2 | 3 => format!("{sequence} - ({})", self.filter(depth)),
            _ => sequence,
        }
    }

    fn filter(&mut self, depth: usize) -> String {
        let mut maker = Maker {
            rng: self.rng,
            rules: self.regular.clone(),
            regular: self.regular.clone(),
        };
        match depth {
            0 => maker.terminal(),
            _ if maker.rng.bool() => maker.part(depth - 1),
            _ => maker.alternative(depth - 1),
        }
    }

    fn part(&mut self, depth: usize) -> String {
        let item = match self.rng.usize(..12) {
            0 => return format!("!({})", self.filter(depth)),
            1 if depth > 0 => {
                let alternatives = [(); 2].map(|()| self.alternative(depth - 1));
                format!("({})", alternatives.join(" | "))
            }
            2..7 if !self.rules.is_empty() => format!("r{}", self.rng.usize(self.rules.clone())),
            _ => self.terminal(),
        };
        let repetitions = ["?", "*", "+", "{2}", "{0,2}", "{1,9}"];
        item + repetitions.get(self.rng.usize(..18)).unwrap_or(&"")
    }

    fn terminal(&mut self) -> String {
        let terminals = [
            "'a'",
            "'b'",
            "['a']",
            "['b']",
            "\"ab\"",
            "\"aa\"",
            "['a' | 'b']",
            "['a' | 'b']",
            "['b' | ' ']",
            "' '",
            "\"\"",
        ];
        terminals[self.rng.usize(..terminals.len())].to_owned()
    }
}
