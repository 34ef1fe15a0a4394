//! Slow and plain answers, from the rules as they were written. They take the compiler's description
//! of a grammar and none of its algorithms.

pub mod cyk;
pub mod earley;
pub mod trees;

use cfg_compiler::grammar::{Expr, Grammar};

#[derive(Clone, PartialEq, Eq)]
pub enum Symbol {
    Bytes(Vec<u8>),
    Rule(usize),
}

pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
}

/// Productions without groups or repetition. The grammar's rules keep their numbers.
pub struct Bnf {
    /// Only those that derive something.
    pub productions: Vec<Production>,
    pub nonterminals: usize,
    pub start: usize,
}

impl Bnf {
    pub fn new(grammar: &Grammar) -> Self {
        let mut bnf = Self {
            productions: Vec::new(),
            nonterminals: grammar.rules.len(),
            start: grammar.start.0,
        };
        for (head, rule) in grammar.rules.iter().enumerate() {
            bnf.define(head, &rule.body);
        }
        let generating = bnf.deriving(true);
        let derives = |symbol: &Symbol| holds(symbol, &generating, true);
        bnf.productions
            .retain(|production| production.body.iter().all(derives));
        bnf
    }

    pub fn is_empty(&self) -> bool {
        self.productions
            .iter()
            .all(|production| production.head != self.start)
    }

    /// For each nonterminal, whether it derives some string, or without bytes the empty one.
    pub fn deriving(&self, with_bytes: bool) -> Vec<bool> {
        let mut known = vec![false; self.nonterminals];
        while let Some(next) = self.productions.iter().find(|production| {
            !known[production.head]
                && production
                    .body
                    .iter()
                    .all(|it| holds(it, &known, with_bytes))
        }) {
            known[next.head] = true;
        }
        known
    }

    fn define(&mut self, head: usize, expr: &Expr) {
        let bodies = match expr {
            Expr::Choice(alternatives) => {
                return alternatives.iter().for_each(|it| self.define(head, it));
            }
            Expr::Sequence(parts) => vec![parts.iter().map(|part| self.symbol(part)).collect()],
            Expr::Repeat { item, min, max } => {
                let item = self.symbol(item);
                let rounds = |count: u32| vec![item.clone(); count as usize];
                match max {
                    Some(max) => (*min..=*max).map(rounds).collect(),
                    None => {
                        let list = self.fresh();
                        let longer = vec![Symbol::Rule(list), item.clone()];
                        let bodies = [rounds(*min), longer];
                        self.productions
                            .extend(bodies.map(|body| Production { head: list, body }));
                        vec![vec![Symbol::Rule(list)]]
                    }
                }
            }
            Expr::Marker(_) => vec![Vec::new()],
            _ => vec![vec![self.symbol(expr)]],
        };
        self.productions
            .extend(bodies.into_iter().map(|body| Production { head, body }));
    }

    fn symbol(&mut self, expr: &Expr) -> Symbol {
        match expr {
            Expr::Bytes(bytes) => Symbol::Bytes(bytes.iter().collect()),
            Expr::Rule(rule) => Symbol::Rule(rule.0),
            _ => {
                let head = self.fresh();
                self.define(head, expr);
                Symbol::Rule(head)
            }
        }
    }

    fn fresh(&mut self) -> usize {
        self.nonterminals += 1;
        self.nonterminals - 1
    }
}

fn holds(symbol: &Symbol, rules: &[bool], with_bytes: bool) -> bool {
    match symbol {
        Symbol::Bytes(bytes) => with_bytes && !bytes.is_empty(),
        Symbol::Rule(rule) => rules[*rule],
    }
}
