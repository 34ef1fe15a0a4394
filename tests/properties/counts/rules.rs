//! Random rules with numbers, counted fields and long repetitions, and their spelling.

use fastrand::Rng;
use std::fmt::{self, Display};

pub const ALPHABET: &[u8] = b"\x00\x01\x0201a:()";

#[derive(Debug)]
pub enum Item {
    Class(Vec<u8>),
    Rule(usize),
    Sequence(Vec<Item>),
    Choice(Vec<Item>),
    Repeat(Box<Item>, u32, Option<u32>),
    /// Its label, its encoding and what it matches.
    Number(usize, &'static str, Box<Item>),
    Field {
        class: Vec<u8>,
        label: usize,
        factor: u32,
        offset: i64,
    },
}

pub struct Rules(pub Vec<Item>);

impl Rules {
    /// Every rule derives something, and none is left-recursive.
    pub fn random(rng: &mut Rng, with_fields: bool) -> Self {
        let count = rng.usize(1..=3);
        let mut generator = Generator {
            rng,
            with_fields,
            rules: count,
            rule: 0,
            labels: 0,
        };
        let rule = |rule| {
            generator.rule = rule;
            generator.sequence(2, &mut Vec::new())
        };
        Self((0..count).map(rule).collect())
    }
}

struct Generator<'a> {
    rng: &'a mut Rng,
    with_fields: bool,
    rules: usize,
    rule: usize,
    labels: usize,
}

impl Generator<'_> {
    fn class(&mut self) -> Vec<u8> {
        let classes: [&[u8]; 6] = [b"01", b"\x00\x01\x02", b"01a", b"a:", b"01a:()", ALPHABET];
        match self.rng.bool() {
            true => vec![ALPHABET[self.rng.usize(3..ALPHABET.len())]],
            false => classes[self.rng.usize(..classes.len())].to_vec(),
        }
    }

    /// `scope` has the labels that a field may use.
    fn sequence(&mut self, depth: usize, scope: &mut Vec<usize>) -> Item {
        let outer = scope.len();
        let mut parts = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            if self.with_fields && self.rng.usize(..3) == 0 {
                parts.push(self.number(scope));
                for _ in 0..self.rng.usize(..3) / 2 {
                    parts.push(self.item(depth, scope));
                }
                parts.extend((self.rng.usize(..4) > 0).then(|| Item::Class(vec![b':'])));
                parts.push(self.field(scope));
            } else {
                parts.push(self.item(depth, scope));
            }
        }
        scope.truncate(outer);
        Item::Sequence(parts)
    }

    fn item(&mut self, depth: usize, scope: &mut Vec<usize>) -> Item {
        match self.rng.usize(..10) {
            0 if !scope.is_empty() => self.field(scope),
            1 if self.rule + 1 < self.rules => {
                Item::Rule(self.rng.usize(self.rule + 1..self.rules))
            }
            2 => {
                let inside = Item::Rule(self.rng.usize(..self.rules));
                let inside = Item::Repeat(Box::new(inside), 0, Some(1));
                Item::Sequence(vec![
                    Item::Class(vec![b'(']),
                    inside,
                    Item::Class(vec![b')']),
                ])
            }
            3 | 4 if depth > 0 => {
                Item::Choice((0..2).map(|_| self.sequence(depth - 1, scope)).collect())
            }
            5..=7 if depth > 0 => {
                let item = match self.rng.bool() {
                    true => Item::Class(self.class()),
                    false => self.sequence(depth - 1, scope),
                };
                let (min, more) = (self.rng.u32(..2) * self.rng.u32(..6), self.rng.u32(..7));
                let max = (more < 5).then_some((min + more).max(1));
                Item::Repeat(Box::new(item), min, max)
            }
            _ => Item::Class(self.class()),
        }
    }

    fn number(&mut self, scope: &mut Vec<usize>) -> Item {
        let encoding = ["decimal", "hex", "be", "le", "varint"][self.rng.usize(..5)];
        let digits: &[u8] = match encoding {
            "decimal" => b"01",
            "hex" => b"01a",
            _ => b"\x00\x01\x02",
        };
        let digit = Box::new(Item::Class(digits.to_vec()));
        let item = match (self.rng.usize(..8), scope.last()) {
            (0 | 1, Some(&label)) => Item::Field {
                class: digits.to_vec(),
                label,
                factor: 1,
                offset: 0,
            },
            (2, _) => Item::Repeat(digit, self.rng.u32(..2), None),
            (3, _) => Item::Repeat(digit, 1, Some(3)),
            (4, _) => Item::Repeat(digit, 2, Some(2)),
            _ => *digit,
        };
        self.labels += 1;
        scope.push(self.labels);
        Item::Number(self.labels, encoding, Box::new(item))
    }

    fn field(&mut self, scope: &[usize]) -> Item {
        Item::Field {
            class: match self.rng.bool() {
                true => (0..=u8::MAX).collect(),
                false => self.class(),
            },
            label: scope[scope.len() - 1 - self.rng.usize(..scope.len()) / 2],
            factor: [1, 1, 2][self.rng.usize(..3)],
            offset: [0, 0, 1, -1][self.rng.usize(..4)],
        }
    }
}

impl Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (self.0.iter().enumerate()).try_for_each(|(rule, body)| writeln!(f, "r{rule} -> {body};"))
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let join = |parts: &[Item], between| {
            let parts: Vec<String> = parts.iter().map(Item::to_string).collect();
            parts.join(between)
        };
        let class = |bytes: &[u8]| {
            let bytes: Vec<String> = bytes.iter().map(|byte| format!("{byte:#04x}")).collect();
            match bytes.len() {
                256 => "[0x00..=0xff]".to_owned(),
                _ => format!("[{}]", bytes.join("|")),
            }
        };
        match self {
            Self::Class(bytes) => f.write_str(&class(bytes)),
            Self::Rule(rule) => write!(f, "r{rule}"),
            Self::Sequence(parts) => write!(f, "({})", join(parts, " ")),
            Self::Choice(parts) => write!(f, "({})", join(parts, " | ")),
            Self::Repeat(item, min, None) => write!(f, "{item}{{{min},}}"),
            Self::Repeat(item, min, Some(max)) => write!(f, "{item}{{{min},{max}}}"),
            Self::Number(label, encoding, item) => write!(f, "n{label}:@{encoding}({item})"),
            Self::Field {
                class: bytes,
                label,
                factor,
                offset,
            } => {
                let sign = if *offset < 0 { '-' } else { '+' };
                let (bytes, offset) = (class(bytes), offset.abs());
                write!(f, "{bytes}{{n{label} * {factor} {sign} {offset}}}")
            }
        }
    }
}
