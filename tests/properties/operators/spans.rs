//! What each rule of a grammar as written matches from each place of one input, by applying the
//! definitions in docs/operators.md until nothing changes.

use super::node::Node;
use super::outside::outside_tokens;
use super::random::Sample;
use cfg_compiler::grammar::form::Form;
use cfg_compiler::grammar::{Expr, Grammar, RuleId};
use std::cell::Cell;
use std::collections::BTreeSet;

/// Trees are given up past this many matches from one place, or this many nodes in one.
const MOST: usize = 40;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    end: usize,
    /// The place of its first byte that is not skipped.
    first: Option<usize>,
    nodes: Vec<Node>,
}

type Matches = BTreeSet<Match>;

/// The rule that an expression is in, and whether that is inside a token.
#[derive(Clone, Copy)]
struct Context {
    rule: usize,
    in_token: bool,
}

pub struct Reference<'a> {
    grammar: &'a Grammar,
    first_regular: usize,
    input: &'a [u8],
    literals: Vec<Vec<u8>>,
    outside: BTreeSet<usize>,
    /// What each body matches: outside or inside a token, by rule, by start.
    bodies: [Vec<Vec<Matches>>; 2],
    with_nodes: bool,
    gave_up: Cell<bool>,
}

impl<'a> Reference<'a> {
    pub fn spans(sample: &'a Sample, input: &'a [u8]) -> Self {
        Self::new(sample, input, false)
    }

    /// Every tree of `input`, unless there are too many.
    pub fn trees(sample: &'a Sample, input: &'a [u8]) -> Option<BTreeSet<Node>> {
        Self::spans(sample, input).accepts().then_some(())?;
        let reference = Self::new(sample, input, true);
        let (rule, end) = (sample.grammar.start.0, input.len());
        let root = |mut it: Match| {
            if sample.grammar.rules[rule].token {
                it.nodes = it.nodes.remove(0).children;
            }
            let (start, children) = (0, it.nodes);
            Node {
                rule,
                start,
                end,
                children,
            }
        };
        let whole = |it: &Match| reference.after_blanks(it.end).contains(&end);
        let trees = reference.sentences().into_iter().filter(whole).map(root);
        Some(trees.collect()).filter(|_| !reference.gave_up.get())
    }

    pub fn accepts(&self) -> bool {
        (self.sentences().iter()).any(|it| self.after_blanks(it.end).contains(&self.input.len()))
    }

    pub fn accepts_without_trailing_blanks(&self) -> bool {
        self.sentences().iter().any(|it| it.end == self.input.len())
    }

    /// Whether `rule` matches the whole input, with no blanks around it unless it is the start.
    pub fn derives_alone(&self, rule: usize) -> bool {
        if rule == self.grammar.start.0 {
            return self.accepts();
        }
        let in_token = !self.outside.contains(&rule);
        let found = self.rule(
            rule,
            Context {
                rule: usize::MAX,
                in_token,
            },
            0,
        );
        (found.iter()).any(|it| it.end == self.input.len() && it.first.unwrap_or(0) == 0)
    }

    fn new(sample: &'a Sample, input: &'a [u8], with_nodes: bool) -> Self {
        let grammar = &sample.grammar;
        let count = grammar.rules.len();
        let (outside, literals) = outside_tokens(grammar);
        let mut reference = Self {
            grammar,
            first_regular: sample.first_regular,
            input,
            literals,
            outside,
            bodies: [(); 2].map(|()| vec![vec![Matches::new(); input.len() + 1]; count]),
            with_nodes,
            gave_up: Cell::new(false),
        };
        // What an operator or a longest match consults is complete before it is asked.
        for in_token in [true, false] {
            for rule in (sample.first_regular..count).rev() {
                reference.solve(rule..rule + 1, in_token);
            }
            reference.solve(0..sample.first_regular, in_token);
        }
        reference
    }

    fn solve(&mut self, rules: std::ops::Range<usize>, in_token: bool) {
        for start in (0..=self.input.len()).rev() {
            let mut changed = true;
            while std::mem::take(&mut changed) && !self.gave_up.get() {
                for rule in rules.clone() {
                    let body = &self.grammar.rules[rule].body;
                    let found = self.matches(body, Context { rule, in_token }, start);
                    let known = &mut self.bodies[usize::from(in_token)][rule][start];
                    changed |= std::mem::replace(known, found) != *known;
                }
            }
        }
    }

    fn sentences(&self) -> Matches {
        let (start, in_token) = (self.grammar.start, false);
        match self.grammar[start].token {
            true => self.rule(
                start.0,
                Context {
                    rule: usize::MAX,
                    in_token,
                },
                0,
            ),
            false => self.bodies[0][start.0][0].clone(),
        }
    }

    fn after_blanks(&self, start: usize) -> BTreeSet<usize> {
        let mut places = BTreeSet::from([start]);
        for place in start..self.input.len() {
            if let Some(skip) = self.grammar.skip.filter(|_| places.contains(&place)) {
                places.extend(self.token(skip.0, place).iter().map(|it| it.end));
            }
        }
        places
    }

    /// The matches of `terminal`, of which those that take a byte may follow blanks.
    fn skipping(&self, at: Context, start: usize, terminal: impl Fn(usize) -> Matches) -> Matches {
        let mut found = terminal(start);
        if !at.in_token {
            let later = self
                .after_blanks(start)
                .into_iter()
                .skip(1)
                .flat_map(terminal);
            found.extend(later.filter(|it| it.first.is_some()));
        }
        found
    }

    fn token(&self, rule: usize, start: usize) -> Matches {
        let mut found = self.bodies[1][rule][start].clone();
        let body = &self.grammar.rules[rule].body;
        let is_nested_blank =
            self.grammar.skip == Some(RuleId(rule)) && !body.references().is_empty();
        if rule >= self.first_regular && !is_nested_blank {
            let longest = found.iter().map(|it| it.end).max();
            found.retain(|it| Some(it.end) == longest);
        }
        if self.grammar.word == Some(RuleId(rule)) {
            found.retain(|it| !self.literals.contains(&self.input[start..it.end].to_vec()));
        }
        found
    }

    fn rule(&self, rule: usize, at: Context, start: usize) -> Matches {
        let node = |start: usize, it: Match| {
            let mut it = without_leading_blanks(it);
            if self.with_nodes && self.grammar.is_shown(RuleId(rule)) {
                let (start, end, children) = (it.first.unwrap_or(start), it.end, it.nodes);
                it.nodes = vec![Node {
                    rule,
                    start,
                    end,
                    children,
                }];
            }
            it
        };
        if self.grammar.rules[rule].token && !(at.rule == rule && at.in_token) {
            let nodes =
                |start| (self.token(rule, start).into_iter()).map(move |it| node(start, it));
            return self.skipping(at, start, |start| nodes(start).collect());
        }
        let found = &self.bodies[usize::from(at.in_token)][rule][start];
        found.iter().map(|it| node(start, it.clone())).collect()
    }

    fn then(&self, before: &Matches, expr: &Expr, at: Context) -> Matches {
        let mut found = Matches::new();
        for left in before.iter().take_while(|_| !self.gave_up.get()) {
            for mut right in self.matches(expr, at, left.end) {
                right.first = left.first.or(right.first);
                right.nodes.splice(..0, left.nodes.iter().cloned());
                found.insert(right);
            }
        }
        found
    }

    fn matches(&self, expr: &Expr, at: Context, start: usize) -> Matches {
        let span = |end: usize| {
            let (first, nodes) = ((end > start).then_some(start), Vec::new());
            Matches::from([Match { end, first, nodes }])
        };
        let inside = Context {
            in_token: true,
            ..at
        };
        let any = |parts: &[Expr]| {
            parts
                .iter()
                .flat_map(|it| self.matches(it, at, start))
                .collect()
        };
        let found: Matches = match expr {
            Expr::Bytes(bytes) => match self.input.get(start) {
                Some(&byte) if bytes.contains(byte) => span(start + 1),
                _ => Matches::new(),
            },
            Expr::Rule(rule) => self.rule(rule.0, at, start),
            Expr::Sequence(parts) => {
                (parts.iter()).fold(span(start), |so_far, it| self.then(&so_far, it, at))
            }
            Expr::Choice(parts) => any(parts),
            Expr::Repeat { item, min, max } => {
                let mut last =
                    (0..*min).fold(span(start), |so_far, _| self.then(&so_far, item, at));
                let mut found = last.clone();
                for _ in *min..max.unwrap_or(u32::MAX) {
                    last = &self.then(&last, item, at) - &found;
                    if last.is_empty() || self.is_too_much(&last) {
                        break;
                    }
                    found.extend(last.clone());
                }
                found
            }
            Expr::Marker(_) | Expr::Field(_) => unreachable!("no sample has one"),
            Expr::Form(form) => match &**form {
                Form::Class(item) => {
                    self.skipping(at, start, |start| self.matches(item, inside, start))
                }
                Form::Literal(_, item) => self.skipping(at, start, |start| {
                    let mut found = self.matches(item, inside, start);
                    found.retain(|it| at.in_token || !self.is_part_of_a_word(start, it.end));
                    found
                }),
                Form::Not(item) if self.matches(item, at, start).is_empty() => span(start),
                Form::Not(_) => Matches::new(),
                Form::Intersection([item, filter]) | Form::Difference([item, filter]) => {
                    let passes = |it: &Match| {
                        let others = self.matches(filter, at, it.first.unwrap_or(start));
                        let both = others
                            .iter()
                            .any(|other| (other.first, other.end) == (it.first, it.end));
                        both == matches!(**form, Form::Intersection(_))
                    };
                    let found = self.matches(item, at, start).into_iter().filter(passes);
                    found.map(without_leading_blanks).collect()
                }
                Form::Levels(..) | Form::Label(..) | Form::Number(..) => any(form.parts()),
            },
        };
        self.is_too_much(&found);
        found
    }

    fn is_part_of_a_word(&self, start: usize, end: usize) -> bool {
        self.grammar.word.is_some_and(|word| {
            let mut ends = self.bodies[1][word.0][start].iter().map(|it| it.end);
            end > start && ends.any(|it| it == end) && ends.any(|it| it > end)
        })
    }

    fn is_too_much(&self, found: &Matches) -> bool {
        let size = |it: &Match| it.nodes.iter().flat_map(Node::preorder).count();
        if self.with_nodes && (found.len() > MOST || found.iter().any(|it| size(it) > MOST)) {
            self.gave_up.set(true);
        }
        self.gave_up.get()
    }
}

/// Moves the empty nodes that stand before the first byte past the blanks.
fn without_leading_blanks(mut found: Match) -> Match {
    let first = found.first.unwrap_or(0);
    found.nodes.iter_mut().for_each(|it| it.move_past(first));
    found
}
