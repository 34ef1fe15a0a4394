//! A grammar as a textbook has it: plain productions, with no groups and no repetition.

use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::{Expr, Grammar, Rule, RuleId};
use std::collections::HashSet;
use std::fmt;

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// One byte of the set, which is not empty.
    Bytes(ByteSet),
    /// Whatever the nonterminal derives.
    Rule(RuleId),
}

/// The right-hand side of one production.
pub type Body = Vec<Symbol>;

/// A name and its productions.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// Unique in its grammar.
    pub name: String,
    /// With none, the nonterminal counts as removed.
    pub bodies: Vec<Body>,
}

/// Plain productions. The rules of the grammar they came from keep their ids.
#[derive(Clone, Debug)]
pub struct Productions {
    /// Indexed by [`RuleId`].
    pub nonterminals: Vec<Nonterminal>,
    /// The nonterminal that derives the sentences.
    pub start: RuleId,
    names: HashSet<String>,
}

impl Productions {
    /// Gives each group and repetition a nonterminal. A count of n takes O(log n) of them.
    pub fn new(grammar: &Grammar) -> Self {
        let mut plain = Self {
            nonterminals: Vec::new(),
            start: grammar.start,
            names: HashSet::new(),
        };
        for rule in &grammar.rules {
            plain.add(&rule.name, Vec::new());
        }
        for rule in grammar.ids() {
            let mut lowering = Lowering {
                plain: &mut plain,
                owner: &grammar[rule].name,
                helpers: 0,
            };
            plain.nonterminals[rule.0].bodies = lowering.bodies(&grammar[rule].body);
        }
        plain
    }

    /// Adds a nonterminal, with underscores after `name` if that is taken.
    pub fn add(&mut self, name: &str, bodies: Vec<Body>) -> RuleId {
        let mut name = name.to_owned();
        while !self.names.insert(name.clone()) {
            name.push('_');
        }
        self.nonterminals.push(Nonterminal { name, bodies });
        RuleId(self.nonterminals.len() - 1)
    }

    /// The productions of `rule`.
    pub fn bodies(&self, rule: RuleId) -> &[Body] {
        &self.nonterminals[rule.0].bodies
    }

    /// Every production.
    pub fn iter(&self) -> impl Iterator<Item = (RuleId, &Body)> {
        let numbered = self.nonterminals.iter().enumerate();
        numbered.flat_map(|(id, each)| each.bodies.iter().map(move |body| (RuleId(id), body)))
    }

    /// How many nonterminals have a production.
    pub fn nonterminal_count(&self) -> usize {
        let defined = |each: &&Nonterminal| !each.bodies.is_empty();
        self.nonterminals.iter().filter(defined).count()
    }

    /// The same rules in the model that the compiler analyses.
    pub fn to_grammar(&self) -> Grammar {
        let symbol = |symbol: &Symbol| match *symbol {
            Symbol::Bytes(set) => Expr::Bytes(set),
            Symbol::Rule(rule) => Expr::Rule(rule),
        };
        let body = |body: &Body| Expr::Sequence(body.iter().map(symbol).collect());
        let rule = |each: &Nonterminal| Rule {
            name: each.name.clone(),
            public: false,
            body: Expr::Choice(each.bodies.iter().map(body).collect()),
            ..Rule::default()
        };
        Grammar {
            rules: self.nonterminals.iter().map(rule).collect(),
            start: self.start,
            ..Grammar::default()
        }
    }
}

/// In the inline notation, a nonterminal a line, the start first.
impl fmt::Display for Productions {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let symbol = |symbol: &Symbol| match symbol {
            Symbol::Bytes(set) => set.to_string(),
            Symbol::Rule(rule) => self.nonterminals[rule.0].name.clone(),
        };
        let body = |body: &Body| match body[..] {
            [] => "\"\"".to_owned(),
            _ => body.iter().map(symbol).collect::<Vec<_>>().join(" "),
        };
        let others = (0..self.nonterminals.len()).filter(|&id| id != self.start.0);
        for id in std::iter::once(self.start.0).chain(others) {
            let Nonterminal { name, bodies } = &self.nonterminals[id];
            if !bodies.is_empty() {
                let bodies: Vec<String> = bodies.iter().map(body).collect();
                writeln!(f, "{name} -> {};", bodies.join(" | "))?;
            }
        }
        Ok(())
    }
}

/// Turns the body of one rule into productions.
struct Lowering<'a> {
    plain: &'a mut Productions,
    owner: &'a str,
    helpers: usize,
}

impl Lowering<'_> {
    fn bodies(&mut self, expr: &Expr) -> Vec<Body> {
        match expr {
            Expr::Bytes(set) if set.is_empty() => Vec::new(),
            Expr::Bytes(set) => vec![vec![Symbol::Bytes(*set)]],
            Expr::Rule(rule) => vec![vec![Symbol::Rule(*rule)]],
            Expr::Choice(parts) => parts.iter().flat_map(|part| self.bodies(part)).collect(),
            Expr::Sequence(parts) => vec![parts.iter().flat_map(|part| self.body(part)).collect()],
            Expr::Repeat { max: Some(0), .. } | Expr::Marker(_) => vec![Vec::new()],
            Expr::Field(field) => self.bodies(&Expr::Bytes(field.item).repeat(0, None)),
            Expr::Form(form) => self.bodies(&Expr::Choice(form.upper_bound().to_vec())),
            Expr::Repeat { item, min, max } => {
                let item = self.body(item);
                let item = match item[..] {
                    [only] => only,
                    _ => self.helper(vec![item]),
                };
                let mut body = self.exactly(item, *min);
                match max {
                    Some(max) => body.extend(self.at_most(item, max - min)),
                    None => body.push(self.any_number(item)),
                }
                vec![body]
            }
        }
    }

    fn body(&mut self, expr: &Expr) -> Body {
        let mut bodies = self.bodies(expr);
        match bodies.len() {
            1 => bodies.remove(0),
            _ => vec![self.helper(bodies)],
        }
    }

    fn helper(&mut self, bodies: Vec<Body>) -> Symbol {
        self.helpers += 1;
        let name = format!("{}_{}", self.owner, self.helpers);
        Symbol::Rule(self.plain.add(&name, bodies))
    }

    fn exactly(&mut self, item: Symbol, count: u32) -> Body {
        if count <= 4 {
            return vec![item; count as usize];
        }
        let pair = self.helper(vec![vec![item, item]]);
        let mut body = self.exactly(pair, count / 2);
        body.extend((count % 2 == 1).then_some(item));
        body
    }

    fn at_most(&mut self, item: Symbol, count: u32) -> Body {
        match count {
            0 => Vec::new(),
            1 => vec![self.helper(vec![Vec::new(), vec![item]])],
            _ if count.is_multiple_of(2) => {
                let mut some = self.at_most(item, count - 1);
                some.push(item);
                vec![self.helper(vec![Vec::new(), some])]
            }
            _ => {
                let pair = self.helper(vec![vec![item, item]]);
                [self.at_most(pair, count / 2), self.at_most(item, 1)].concat()
            }
        }
    }

    fn any_number(&mut self, item: Symbol) -> Symbol {
        let itself = Symbol::Rule(RuleId(self.plain.nonterminals.len()));
        self.helper(vec![Vec::new(), vec![itself, item]])
    }
}
