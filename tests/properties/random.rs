//! Random grammars, with empty rules, cycles, left recursion, ambiguity and repetition.

use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::{Expr, Grammar, Rule, RuleId};

/// Picks a number below its argument.
pub type Dice<'a> = dyn FnMut(usize) -> usize + 'a;

#[derive(Clone, Copy)]
pub struct Style {
    rules: usize,
    letters: usize,
    depth: usize,
    largest_count: usize,
    /// Whether a rule may name itself and those before it.
    recursive: bool,
    /// Whether alternatives tend to start and end with bytes, as real ones do.
    bracketed: bool,
}

impl Style {
    pub const SMALL: Self = Self {
        rules: 4,
        letters: 3,
        depth: 2,
        largest_count: 3,
        recursive: true,
        bracketed: false,
    };
    pub const NESTING: Self = Self {
        depth: 1,
        bracketed: true,
        ..Self::SMALL
    };
    pub const FLAT: Self = Self {
        rules: 5,
        recursive: false,
        ..Self::SMALL
    };
    pub const LARGE: Self = Self {
        rules: 12,
        letters: 20,
        depth: 2,
        largest_count: 9,
        ..Self::NESTING
    };
}

pub fn grammar(dice: &mut Dice, style: Style) -> Grammar {
    let count = 1 + dice(style.rules);
    let rules = (0..count).map(|index| {
        let first_rule = if style.recursive { 0 } else { index + 1 };
        let mut maker = Maker {
            dice,
            style,
            rules: first_rule..count,
        };
        let alternatives = (0..1 + (maker.dice)(3)).map(|_| maker.alternative());
        Rule {
            name: format!("r{index}"),
            body: Expr::Choice(alternatives.collect()),
            public: dice(2) == 0,
            ..Rule::default()
        }
    });
    Grammar {
        rules: rules.collect(),
        start: RuleId(if style.recursive { dice(count) } else { 0 }),
        ..Grammar::default()
    }
}

struct Maker<'a, 'b> {
    dice: &'a mut Dice<'b>,
    style: Style,
    rules: std::ops::Range<usize>,
}

impl Maker<'_, '_> {
    fn alternative(&mut self) -> Expr {
        let mut parts = self.parts(0, self.style.depth - 1);
        if self.style.bracketed {
            if (self.dice)(4) > 0 {
                parts.insert(0, self.bytes());
            }
            if (self.dice)(3) > 0 {
                parts.push(self.bytes());
            }
            if (self.dice)(8) == 0 {
                parts.push(self.bytes().repeat(0, None));
            }
        }
        Expr::Sequence(parts)
    }

    fn parts(&mut self, fewest: usize, depth: usize) -> Vec<Expr> {
        let count = fewest + (self.dice)(4 - fewest);
        (0..count).map(|_| self.part(depth)).collect()
    }

    fn part(&mut self, depth: usize) -> Expr {
        let item = match (self.dice)(10) {
            0 if depth > 0 => Expr::Sequence(self.parts(0, depth - 1)),
            1 | 2 if depth > 0 => Expr::Choice(self.parts(2, depth - 1)),
            ..6 if !self.rules.is_empty() => {
                Expr::Rule(RuleId(self.rules.start + (self.dice)(self.rules.len())))
            }
            _ => self.bytes(),
        };
        let most = (self.dice)(self.style.largest_count + 1);
        match (self.dice)(14) {
            0 => item.repeat(0, Some(1)),
            1 => item.repeat(0, None),
            2 => item.repeat(most as u32, None),
            3 => item.repeat((self.dice)(most + 1) as u32, Some(most as u32)),
            _ => item,
        }
    }

    fn bytes(&mut self) -> Expr {
        let count = 1 + usize::from((self.dice)(5) == 0);
        let letters = (0..count).map(|_| b'a' + (self.dice)(self.style.letters) as u8);
        Expr::Bytes(letters.collect::<ByteSet>())
    }
}

/// In the inline notation.
pub fn spell(grammar: &Grammar) -> String {
    fn spell_expr(expr: &Expr) -> String {
        let join =
            |parts: &[Expr], with| parts.iter().map(spell_expr).collect::<Vec<_>>().join(with);
        match expr {
            Expr::Bytes(bytes) => bytes.to_string(),
            Expr::Marker(_) | Expr::Field(_) | Expr::Form(_) => format!("{expr:?}"),
            Expr::Rule(rule) => format!("r{}", rule.0),
            Expr::Sequence(parts) if parts.is_empty() => "\"\"".into(),
            Expr::Sequence(parts) => format!("({})", join(parts, " ")),
            Expr::Choice(parts) => format!("({})", join(parts, " | ")),
            Expr::Repeat { item, min, max } => {
                let max = max.map_or(String::new(), |max| max.to_string());
                format!("{}{{{min},{max}}}", spell_expr(item))
            }
        }
    }
    let rules = grammar.rules.iter().map(|rule| {
        let visibility = if rule.public { "pub " } else { "" };
        format!("{visibility}{} -> {};\n", rule.name, spell_expr(&rule.body))
    });
    format!("{}start: r{}", rules.collect::<String>(), grammar.start.0)
}
