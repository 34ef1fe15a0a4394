//! Gives each group, repetition and counted field in a body a nonterminal.

use super::{Body, Counting, Productions, Symbol};
use cfg_compiler::grammar::{Expr, Marker, RuleId, doubling};

/// Turns the body of one rule into productions.
pub struct Lowering<'a> {
    pub plain: &'a mut Productions,
    pub owner: String,
    pub helpers: usize,
}

impl Lowering<'_> {
    pub fn bodies(&mut self, expr: &Expr) -> Vec<Body> {
        match expr {
            Expr::Bytes(set) if set.is_empty() => Vec::new(),
            Expr::Bytes(set) => vec![vec![Symbol::Bytes(*set)]],
            Expr::Rule(rule) => vec![vec![Symbol::Rule(*rule)]],
            Expr::Choice(parts) => parts.iter().flat_map(|part| self.bodies(part)).collect(),
            Expr::Sequence(parts) => vec![parts.iter().flat_map(|part| self.body(part)).collect()],
            Expr::Repeat { max: Some(0), .. } | Expr::Marker(Marker::Note(_)) => vec![Vec::new()],
            Expr::Marker(Marker::NumberStart(number, encoding)) => {
                self.counting(Counting::Start(*number, *encoding), &Expr::EMPTY)
            }
            Expr::Marker(Marker::NumberEnd(number)) => {
                self.counting(Counting::End(*number), &Expr::EMPTY)
            }
            Expr::Field(field) => {
                let any_count = Expr::Bytes(field.item).repeat(0, None);
                self.counting(Counting::Field(*field), &any_count)
            }
            Expr::Form(form) => self.bodies(&Expr::Choice(form.upper_bound().to_vec())),
            Expr::Repeat {
                item,
                min: 0,
                max: Some(1),
            } => {
                let item = self.symbol(item);
                vec![vec![self.helper(vec![Vec::new(), vec![item]])]]
            }
            Expr::Repeat { item, min, max } => {
                let item = self.symbol(item);
                let name = &mut |body: Expr| self.symbol(&body).into();
                let required = match *min {
                    ..=4 => Expr::Sequence(vec![item.into(); *min as usize]),
                    _ => doubling::exactly(item.into(), *min, name),
                };
                let optional = max.map(|max| doubling::at_most(item.into(), max - min, name));
                let mut body = self.body(&required);
                match optional {
                    Some(optional) => body.extend(self.body(&optional)),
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

    fn symbol(&mut self, expr: &Expr) -> Symbol {
        let body = self.body(expr);
        match body[..] {
            [only] => only,
            _ => self.helper(vec![body]),
        }
    }

    fn counting(&mut self, role: Counting, expr: &Expr) -> Vec<Body> {
        let bodies = self.bodies(expr);
        let rule = RuleId(self.plain.nonterminals.len());
        self.plain.counting.insert(rule, role);
        vec![vec![self.helper(bodies)]]
    }

    fn helper(&mut self, bodies: Vec<Body>) -> Symbol {
        self.helpers += 1;
        let name = format!("{}_{}", self.owner, self.helpers);
        Symbol::Rule(self.plain.add(&name, bodies))
    }

    fn any_number(&mut self, item: Symbol) -> Symbol {
        let itself = Symbol::Rule(RuleId(self.plain.nonterminals.len()));
        self.helper(vec![Vec::new(), vec![itself, item]])
    }
}
