//! An input with two trees.

use super::network::Terminal;
use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::Encoding;
use crate::grammar::{Grammar, Marker, RuleId};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

/// A longer counted field would hide the example.
const LONGEST_FIELD: usize = 4096;

/// An input, and two of its trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity {
    /// A sentence.
    pub input: Vec<u8>,
    /// The nodes of each tree, in pre-order.
    pub trees: [Vec<Node>; 2],
    /// Whether it is certain that no shorter input has two trees.
    pub is_shortest: bool,
}

/// A node of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The written rule that matched.
    pub rule: RuleId,
    /// Where it matched.
    pub span: Range<usize>,
    /// How many nodes are above it.
    pub depth: usize,
    /// For a typed rule with several alternatives, which one matched, from 0.
    pub alternative: Option<u16>,
}

/// One step of a derivation.
#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Take(Terminal),
    /// A rule starts. If it is shown, here is the rule of its node.
    Open(Option<RuleId>),
    Close,
    Mark(Marker),
}

impl Ambiguity {
    /// `None` unless both derivations fit one input, counts included, and their trees differ.
    pub(super) fn new([first, second]: [Vec<Symbol>; 2]) -> Option<Self> {
        let mut input = Vec::new();
        let trees = [tree(&first, &mut input)?, tree(&second, &mut input)?];
        let is_whole = |tree: &Vec<Node>| tree[0].span.end == input.len();
        (trees[0] != trees[1] && trees.iter().all(is_whole)).then_some(Self {
            input,
            trees,
            is_shortest: false,
        })
    }

    /// The rule of the innermost node that both trees have, and inside which they first differ.
    pub fn rule(&self) -> RuleId {
        let [first, second] = &self.trees;
        let shared = first.iter().zip(second).take_while(|(a, b)| a == b).count();
        let next = || self.trees.iter().filter_map(|tree| tree.get(shared));
        let depth = next().map(|node| node.depth).max().unwrap_or(0);
        let is_one_node = matches!(next().collect::<Vec<_>>()[..],
            [a, b] if (a.rule, &a.span, a.depth) == (b.rule, &b.span, b.depth));
        let parent = first[..shared].iter().rfind(|node| node.depth < depth);
        match parent {
            Some(parent) if !is_one_node => parent.rule,
            _ => first[shared].rule,
        }
    }

    /// The input in double quotes.
    pub fn quoted_input(&self) -> String {
        quoted(&self.input)
    }

    /// Each tree with a line for each node, as a `Tree` displays.
    pub fn outlines(&self, grammar: &Grammar) -> [String; 2] {
        self.trees.each_ref().map(|tree| {
            let mut text = String::new();
            for (index, node) in tree.iter().enumerate() {
                let (indent, name) = ("  ".repeat(node.depth), &grammar[node.rule].name);
                _ = write!(text, "{indent}{name} {:?}", node.span);
                if tree.get(index + 1).is_none_or(|it| it.depth <= node.depth) {
                    _ = write!(text, " {}", quoted(&self.input[node.span.clone()]));
                }
                if let Some(number) = node.alternative {
                    _ = write!(text, " (alternative {})", usize::from(number) + 1);
                }
                text.push('\n');
            }
            text
        })
    }
}

fn quoted(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("\"{}\"", bytes.escape_ascii()),
    }
}

/// The tree of `derivation` on `input`, which gains the bytes that it lacks.
fn tree(derivation: &[Symbol], input: &mut Vec<u8>) -> Option<Vec<Node>> {
    let mut nodes: Vec<Node> = Vec::new();
    let (mut calls_are_shown, mut open_nodes) = (Vec::new(), Vec::new());
    let (mut open_numbers, mut numbers) = (BTreeMap::new(), BTreeMap::new());
    let mut at = 0;
    for &symbol in derivation {
        let (bytes, count) = match symbol {
            Symbol::Take(Terminal::Byte(bytes)) => (bytes, 1),
            Symbol::Take(Terminal::Field(field)) => {
                let number: u32 = (*numbers.get(&field.number)?)?;
                let count =
                    i128::from(number) * i128::from(field.factor) + i128::from(field.offset);
                let count = usize::try_from(count).ok();
                (field.item, count.filter(|&it| it <= LONGEST_FIELD)?)
            }
            _ => (ByteSet::EMPTY, 0),
        };
        for _ in 0..count {
            if at == input.len() {
                // Small numbers make short fields.
                let is_in_number = !open_numbers.is_empty();
                input.push(
                    readable(bytes)
                        .filter(|_| !is_in_number)
                        .or(bytes.first())?,
                );
            }
            bytes.contains(input[at]).then(|| at += 1)?;
        }
        match symbol {
            Symbol::Take(_) => {}
            Symbol::Open(shown) => {
                calls_are_shown.push(shown.is_some());
                if let Some(rule) = shown {
                    nodes.push(Node {
                        rule,
                        span: at..at,
                        depth: open_nodes.len(),
                        alternative: None,
                    });
                    open_nodes.push(nodes.len() - 1);
                }
            }
            Symbol::Close => {
                if calls_are_shown.pop()? {
                    nodes[open_nodes.pop()?].span.end = at;
                }
            }
            Symbol::Mark(Marker::Note(number)) => {
                nodes[*open_nodes.last()?].alternative = Some(number);
            }
            Symbol::Mark(Marker::NumberStart(id, encoding)) => {
                open_numbers.insert(id, (at, encoding));
            }
            Symbol::Mark(Marker::NumberEnd(id)) => {
                let (start, encoding) = open_numbers.remove(&id)?;
                numbers.insert(id, number(&input[start..at], encoding));
            }
        }
    }
    Some(nodes)
}

fn readable(bytes: ByteSet) -> Option<u8> {
    let by_preference = [b'a'..=b'z', b'1'..=b'9', b'!'..=b'~', b' '..=b' '];
    (by_preference.into_iter().flatten()).find(|&byte| bytes.contains(byte))
}

fn number(text: &[u8], encoding: Encoding) -> Option<u32> {
    let mut digits = text.to_vec();
    if matches!(encoding, Encoding::LittleEndian | Encoding::Varint) {
        digits.reverse();
    }
    digits.into_iter().try_fold(0_u32, |number, byte| {
        let (base, digit) = match encoding {
            Encoding::Decimal => (10, char::from(byte).to_digit(10)?),
            Encoding::Hex => (16, char::from(byte).to_digit(16)?),
            Encoding::BigEndian | Encoding::LittleEndian => (256, byte.into()),
            Encoding::Varint => (128, u32::from(byte & 0x7f)),
        };
        number.checked_mul(base)?.checked_add(digit)
    })
}
