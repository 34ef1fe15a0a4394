//! A grammar as a textbook has it: plain productions, with no groups and no repetition.

mod lowering;

use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::count::{Encoding, Field, NumberId};
use cfg_compiler::grammar::{Expr, Grammar, Rule, RuleId};
use lowering::Lowering;
use std::collections::{HashMap, HashSet};
use std::fmt;

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// One byte of the set, which is not empty.
    Bytes(ByteSet),
    /// Whatever the nonterminal derives.
    Rule(RuleId),
}

impl From<Symbol> for Expr {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Bytes(set) => Self::Bytes(set),
            Symbol::Rule(rule) => Self::Rule(rule),
        }
    }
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

/// What a nonterminal has to do with counts, which productions cannot say.
#[derive(Clone, Copy, Debug)]
pub enum Counting {
    /// It is empty, and a number starts here.
    Start(NumberId, Encoding),
    /// It is empty, and the number ends here.
    End(NumberId),
    /// It derives any number of the field's bytes, of which only the count is right.
    Field(Field),
}

/// Plain productions. The rules of the grammar they came from keep their ids.
#[derive(Clone, Debug)]
pub struct Productions {
    /// Indexed by [`RuleId`].
    pub nonterminals: Vec<Nonterminal>,
    /// The nonterminal that derives the sentences.
    pub start: RuleId,
    /// The nonterminals that stand for the ends of numbers and for counted fields.
    pub counting: HashMap<RuleId, Counting>,
    names: HashSet<String>,
}

impl Productions {
    /// Gives each group and repetition a nonterminal. A count of n takes O(log n) of them.
    pub fn new(grammar: &Grammar) -> Self {
        let mut plain = Self {
            nonterminals: Vec::new(),
            start: grammar.start,
            counting: HashMap::new(),
            names: HashSet::new(),
        };
        let mut copies = vec![0; grammar.rules.len()];
        for rule in &grammar.rules {
            let copy = rule.origin.map(|origin| {
                copies[origin.0] += 1;
                format!("{}_copy{}", rule.name, copies[origin.0])
            });
            plain.add(copy.as_ref().unwrap_or(&rule.name), Vec::new());
        }
        for rule in grammar.ids() {
            let mut lowering = Lowering {
                owner: plain.nonterminals[rule.0].name.clone(),
                plain: &mut plain,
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
        let body = |body: &Body| Expr::Sequence(body.iter().map(|&it| it.into()).collect());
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
