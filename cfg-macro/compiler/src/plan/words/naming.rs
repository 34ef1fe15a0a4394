//! Decides which rules a person is told by name, as `number`, and which are spelled out, as `on`.

use crate::grammar::form::Form;
use crate::grammar::{Expr, Grammar, RuleId, analysis};
use crate::graph;
use crate::syntax::semantics::Semantics;

/// What an expression holds, itself or through its rules. Conditions hold nothing.
#[derive(Clone, Copy, Default)]
struct Holds {
    /// A class, other than of blanks.
    class: bool,
    literal: bool,
    /// A literal with two letters or more.
    keyword: bool,
    /// Anything other than blanks.
    non_blank: bool,
    /// A repetition of anything but blanks, or recursion.
    repetition: bool,
    /// A rule that is shown, typed or a token.
    marked_rule: bool,
}

impl Holds {
    fn and(self, other: Self) -> Self {
        Self {
            class: self.class || other.class,
            literal: self.literal || other.literal,
            keyword: self.keyword || other.keyword,
            non_blank: self.non_blank || other.non_blank,
            repetition: self.repetition || other.repetition,
            marked_rule: self.marked_rule || other.marked_rule,
        }
    }
}

/// For each rule, whether it goes by its name.
pub fn named_rules(grammar: &Grammar, semantics: &Semantics) -> Vec<bool> {
    let is_valued = |rule: RuleId| grammar[rule].public || semantics.typed.contains_key(&rule);
    let mut survey = Survey {
        is_marked: (grammar.ids().map(|it| is_valued(it) || grammar[it].token)).collect(),
        holds: vec![Holds::default(); grammar.rules.len()],
        is_character: vec![false; grammar.rules.len()],
    };
    let mentions = analysis::mentions(grammar);
    for component in graph::components(&mentions) {
        let bodies = component.iter().map(|&rule| &grammar.rules[rule].body);
        let mut holds = bodies.fold(Holds::default(), |all, it| all.and(survey.holds(it)));
        if graph::is_cyclic(&mentions, &component) {
            (holds.repetition, holds.literal) = (true, true);
            holds.marked_rule |= component.contains(&grammar.start.0);
        }
        for rule in component {
            survey.holds[rule] = holds;
            survey.is_character[rule] = survey.is_character(&grammar.rules[rule].body);
        }
    }
    let is_named = |rule: RuleId| {
        let holds = survey.holds[rule.0];
        let is_open = holds.class || holds.repetition;
        match rule {
            _ if rule == grammar.start => false,
            _ if [grammar.skip, grammar.word].contains(&Some(rule)) => true,
            _ if grammar[rule].token => is_open,
            _ if holds.marked_rule => false,
            _ if is_valued(rule) => is_open && !holds.keyword,
            _ => holds.class && !holds.literal,
        }
    };
    grammar.ids().map(is_named).collect()
}

struct Survey {
    is_marked: Vec<bool>,
    holds: Vec<Holds>,
    is_character: Vec<bool>,
}

impl Survey {
    fn holds(&self, expr: &Expr) -> Holds {
        let all = |parts: &[Expr]| {
            (parts.iter()).fold(Holds::default(), |all, it| all.and(self.holds(it)))
        };
        let is_blank = |byte: u8| matches!(byte, b' ' | b'\t');
        let class = |non_blank| Holds {
            class: non_blank,
            non_blank,
            ..Holds::default()
        };
        match expr {
            Expr::Bytes(bytes) => class(bytes.len() > 2 || !bytes.iter().all(is_blank)),
            Expr::Field(_) => class(true),
            Expr::Rule(rule) => Holds {
                marked_rule: self.is_marked[rule.0] || self.holds[rule.0].marked_rule,
                ..self.holds[rule.0]
            },
            Expr::Repeat { max, .. } => {
                let mut holds = all(expr.parts());
                holds.repetition |= holds.non_blank && max.is_none_or(|max| max > 1);
                holds
            }
            // In `letter | "_"` the literal is one more member of the class.
            Expr::Choice(parts) => {
                let mut holds = all(parts);
                holds.literal &= !(holds.class && self.is_character(expr));
                holds
            }
            Expr::Form(form) => match &**form {
                Form::Literal(literal, _) => Holds {
                    literal: !literal.text.is_empty(),
                    keyword: letters(&literal.text) >= 2,
                    non_blank: !literal.text.iter().copied().all(is_blank),
                    ..Holds::default()
                },
                _ => all(form.upper_bound()),
            },
            Expr::Sequence(_) | Expr::Marker(_) => all(expr.parts()),
        }
    }

    /// Whether every match of `expr` is one character.
    fn is_character(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Bytes(_) => true,
            Expr::Rule(rule) => self.is_character[rule.0],
            Expr::Choice(parts) => parts.iter().all(|part| self.is_character(part)),
            Expr::Form(form) => match &**form {
                Form::Literal(literal, _) => literal.text.len() == 1,
                Form::Class(_) => true,
                _ => form.upper_bound().iter().all(|it| self.is_character(it)),
            },
            _ => false,
        }
    }
}

fn letters(text: &[u8]) -> usize {
    let text = String::from_utf8_lossy(text);
    text.chars().filter(|it| it.is_alphabetic()).count()
}
