//! Levels of precedence against a precedence-climbing parser.

use super::node::Placed;
use super::preorder;
use crate::seeds::{Report, effort, seeds};
use cfg_compiler::syntax::inline;
use cfg_tool::engine::{Budget, TreeBuilder};
use fastrand::Rng;

/// An alternative: its mark, maybe an expression in brackets after that, and its operands.
struct Operator {
    mark: u8,
    has_brackets: bool,
    has_left: bool,
    has_right: bool,
    level: usize,
    groups_right: bool,
}

/// Atoms, then operators of every kind on random levels. A prefix may share an infix's mark.
fn operators(rng: &mut Rng) -> Vec<Operator> {
    let mut all: Vec<Operator> = Vec::new();
    let (mut level, mut groups_right) = (0, false);
    for place in 0..rng.u8(3..9) {
        if place == 2 || place > 2 && rng.usize(..3) > 0 {
            (level, groups_right) = (level + 1, rng.usize(..3) == 0);
        }
        let (has_left, has_right) = match rng.usize(..9) {
            _ if place < 2 => (false, false),
            0 => (false, false),
            1 | 2 => (false, true),
            3 | 4 => (true, false),
            _ => (true, true),
        };
        let earlier = all.last().filter(|it| it.has_left && !has_left);
        let is_free = |it: &&Operator| it.mark == b'a' + place - 1 && rng.bool();
        all.push(Operator {
            mark: earlier.filter(is_free).map_or(b'a' + place, |it| it.mark),
            has_brackets: place == 1 || place > 1 && rng.usize(..5) == 0,
            has_left,
            has_right,
            level,
            groups_right,
        });
    }
    all
}

fn spell(operators: &[Operator]) -> String {
    let mut text = "e ->".to_owned();
    for (place, it) in operators.iter().enumerate() {
        let part = |is_there: bool, text: &'static str| if is_there { text } else { "" };
        text += match place.checked_sub(1) {
            Some(before) if operators[before].level == it.level => " |",
            Some(_) if it.groups_right => " > #[right]",
            Some(_) => " >",
            None => "",
        };
        let (left, right) = (part(it.has_left, " e"), part(it.has_right, " e"));
        let brackets = part(it.has_brackets, " e ')'");
        text += &format!("{left} '{}'{brackets}{right}", char::from(it.mark));
    }
    text + ";"
}

fn sentence(operators: &[Operator], rng: &mut Rng, size: usize, out: &mut Vec<u8>) {
    let it = &operators[rng.usize(..operators.len().min(size * size + 1))];
    if it.has_left {
        sentence(operators, rng, size - 1, out);
    }
    out.push(it.mark);
    if it.has_brackets {
        sentence(operators, rng, size / 2, out);
        out.push(b')');
    }
    if it.has_right {
        sentence(operators, rng, size - 1, out);
    }
}

struct Climber<'a> {
    operators: &'a [Operator],
    input: &'a [u8],
    /// Just after the last mark that was taken.
    end: usize,
}

impl<'a> Climber<'a> {
    fn next_place(&self) -> usize {
        let blanks = self.input[self.end..].iter().take_while(|&&it| it == b' ');
        self.end + blanks.count()
    }

    fn next(&self, has_left: bool) -> Option<&'a Operator> {
        let mark = *self.input.get(self.next_place())?;
        (self.operators.iter()).find(|it| it.mark == mark && it.has_left == has_left)
    }

    /// An expression whose infix and postfix operators are on levels below `reach`.
    fn expression(&mut self, reach: usize) -> Vec<Placed> {
        let start = self.next_place();
        let mut tree = self.node(self.next(false).unwrap(), start, Vec::new());
        while let Some(operator) = self.next(true).filter(|it| it.level < reach) {
            tree = self.node(operator, start, tree);
        }
        tree
    }

    fn node(&mut self, operator: &Operator, start: usize, mut below: Vec<Placed>) -> Vec<Placed> {
        self.end = self.next_place() + 1;
        if operator.has_brackets {
            below.extend(self.expression(usize::MAX));
            self.end = self.next_place() + 1;
        }
        if operator.has_right {
            below.extend(self.expression(operator.level + usize::from(operator.groups_right)));
        }
        below.iter_mut().for_each(|node| node.3 += 1);
        below.insert(0, (0, start, self.end, 0));
        below
    }
}

#[test]
fn levels_give_the_one_tree_of_precedence_climbing() {
    compare(0..effort(6, 70));
    // Two readings close nodes of one rule, at different depths.
    compare(80..81);
}

fn compare(usual: std::ops::Range<u64>) {
    for seed in seeds(usual) {
        let rng = &mut Rng::with_seed(seed);
        let operators = operators(rng);
        let (text, skips) = (spell(&operators), rng.bool());
        let _report = Report(seed, &text);
        let reading = match skips {
            true => inline::read_skipping(&format!("{text} blank -> ' '+;"), "blank"),
            false => inline::read(&text),
        };
        let builder = TreeBuilder::new(&reading.into_grammar().unwrap(), Budget::NORMAL).unwrap();
        for _ in 0..40 {
            let mut input = Vec::new();
            sentence(&operators, rng, 4, &mut input);
            for _ in 0..usize::from(skips) * 3 {
                input.insert(rng.usize(..=input.len()), b' ');
            }
            let (operators, input) = (&operators[..], &input[..]);
            let mut climber = Climber {
                operators,
                input,
                end: 0,
            };
            let mut expected = climber.expression(usize::MAX);
            expected[0] = (0, 0, input.len(), 0);
            let (tree, text) = (builder.parse(input, 1 << 15, 64), input.escape_ascii());
            let tree = tree.unwrap_or_else(|error| panic!("\"{text}\": {error}"));
            assert_eq!(preorder(&tree.nodes), expected, "\"{text}\"");
            assert!(!tree.is_ambiguous, "\"{text}\"");
        }
    }
}
