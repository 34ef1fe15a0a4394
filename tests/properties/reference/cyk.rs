//! CYK as the textbook has it.

use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::{Expr, Grammar};

pub struct Cyk {
    pairs: Vec<[usize; 3]>,
    terminals: Vec<(usize, ByteSet)>,
    takes_empty: bool,
    nonterminals: usize,
    start: usize,
}

impl Cyk {
    /// Panics unless `grammar` is in strict Chomsky Normal Form.
    pub fn new(grammar: &Grammar) -> Self {
        let start = grammar.start;
        let mut cyk = Self {
            pairs: Vec::new(),
            terminals: Vec::new(),
            takes_empty: false,
            nonterminals: grammar.rules.len(),
            start: start.0,
        };
        for (head, rule) in grammar.rules.iter().enumerate() {
            let Expr::Choice(alternatives) = &rule.body else {
                panic!("{} is no list of alternatives", rule.name);
            };
            assert!(!alternatives.is_empty(), "{} derives nothing", rule.name);
            for alternative in alternatives {
                match (alternative, alternative.parts()) {
                    (Expr::Bytes(bytes), _) => cyk.terminals.push((head, *bytes)),
                    (Expr::Sequence(_), []) if head == start.0 => cyk.takes_empty = true,
                    (Expr::Sequence(_), &[Expr::Rule(b), Expr::Rule(c)])
                        if b != start && c != start =>
                    {
                        cyk.pairs.push([head, b.0, c.0]);
                    }
                    _ => panic!("{} -> {alternative:?} is not in CNF", rule.name),
                }
            }
        }
        cyk
    }

    pub fn accepts(&self, input: &[u8]) -> bool {
        let n = input.len();
        if n == 0 {
            return self.takes_empty;
        }
        let mut table = vec![vec![vec![false; self.nonterminals]; n + 1]; n];
        for (start, &byte) in input.iter().enumerate() {
            for &(a, bytes) in &self.terminals {
                table[start][start + 1][a] |= bytes.contains(byte);
            }
        }
        for len in 2..=n {
            for (start, end) in (0..).zip(len..=n) {
                for split in start + 1..end {
                    for &[a, b, c] in &self.pairs {
                        table[start][end][a] |= table[start][split][b] && table[split][end][c];
                    }
                }
            }
        }
        table[0][n][self.start]
    }
}
