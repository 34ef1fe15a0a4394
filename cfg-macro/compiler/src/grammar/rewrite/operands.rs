//! Finds the operands of an alternative: the uses of its own rule at its two ends.

use super::work::{Exhausted, Work};
use super::{choice, later_rounds, sequence};
use crate::grammar::form::Form;
use crate::grammar::{Expr, RuleId};

/// One end of an alternative.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// Stands for the operand on this side until its layer is known.
    pub fn operand(self) -> RuleId {
        RuleId(usize::MAX - self as usize)
    }

    /// `parts`, which are listed from this side inwards.
    fn sequence(self, mut parts: Vec<Expr>) -> Expr {
        if self == Self::Right {
            parts.reverse();
        }
        sequence(parts)
    }
}

/// Divides `alternative` into what has an operand of `rule` on `side` and what has not, each with
/// that fact. `"if" e ("else" b)?` has one on the right only without its `else`.
pub fn divide(
    alternative: Expr,
    rule: RuleId,
    side: Side,
    work: &Work,
) -> Result<Vec<(Expr, bool)>, Exhausted> {
    let mut ends = Search { rule, side, work }.ends(&alternative)?;
    if ends.open.is_empty() {
        return Ok(vec![(alternative, false)]);
    }
    ends.closed.append(&mut ends.empty);
    let kinds = [(ends.open, true), (ends.closed, false)].into_iter();
    let found = kinds.filter(|(ways, _)| !ways.is_empty());
    Ok(found.map(|(ways, open)| (choice(ways), open)).collect())
}

/// The ways to derive an expression, by what stands at one end.
#[derive(Default)]
struct Ends {
    /// An operand.
    open: Vec<Expr>,
    /// Anything else.
    closed: Vec<Expr>,
    /// At most markers, so the end is further in.
    empty: Vec<Expr>,
}

struct Search<'a> {
    rule: RuleId,
    side: Side,
    work: &'a Work,
}

impl Search<'_> {
    fn ends(&self, expr: &Expr) -> Result<Ends, Exhausted> {
        let mut ends = Ends::default();
        match expr {
            Expr::Rule(rule) if *rule == self.rule => {
                ends.open.push(Expr::Rule(self.side.operand()));
            }
            Expr::Marker(_) | Expr::Repeat { max: Some(0), .. } => ends.empty.push(expr.clone()),
            Expr::Form(form) if matches!(&**form, Form::Literal(it, _) if it.text.is_empty()) => {
                ends.empty.push(Expr::EMPTY);
            }
            Expr::Choice(alternatives) => {
                for alternative in alternatives {
                    let more = self.ends(alternative)?;
                    ends.open.extend(more.open);
                    ends.closed.extend(more.closed);
                    ends.empty.extend(more.empty);
                }
            }
            Expr::Sequence(parts) => return self.sequence(parts),
            Expr::Repeat { item, min, max } => {
                let mut round = self.ends(item)?;
                if round.empty.is_empty() || *max == Some(1) {
                    let rest = later_rounds(self.work.copy(item)?, *min, *max);
                    ends.empty = std::mem::take(&mut round.empty);
                    ends.empty.extend((*min == 0).then_some(Expr::EMPTY));
                    self.extend(&mut ends, &[], round, &[&rest])?;
                } else {
                    ends.closed.push(self.work.copy(expr)?);
                }
            }
            _ => ends.closed.push(self.work.copy(expr)?),
        }
        Ok(ends)
    }

    fn sequence(&self, parts: &[Expr]) -> Result<Ends, Exhausted> {
        let mut inwards: Vec<&Expr> = parts.iter().collect();
        if self.side == Side::Right {
            inwards.reverse();
        }
        let mut ends = Ends::default();
        let mut passed = Vec::new();
        for (place, part) in inwards.iter().enumerate() {
            let mut end = self.ends(part)?;
            let empty = std::mem::take(&mut end.empty);
            self.extend(&mut ends, &passed, end, &inwards[place + 1..])?;
            if empty.is_empty() {
                return Ok(ends);
            }
            passed.push(choice(empty));
        }
        ends.empty.push(self.side.sequence(passed));
        Ok(ends)
    }

    /// Adds to `ends` the open and closed ways of `end`, between `outer` and `inner`.
    fn extend(
        &self,
        ends: &mut Ends,
        outer: &[Expr],
        end: Ends,
        inner: &[&Expr],
    ) -> Result<(), Exhausted> {
        for (found, ways) in [(&mut ends.open, end.open), (&mut ends.closed, end.closed)] {
            if !ways.is_empty() {
                let end = choice(ways);
                let parts = outer.iter().chain([&end]).chain(inner.iter().copied());
                let parts = parts.map(|part| self.work.copy(part));
                found.push(self.side.sequence(parts.collect::<Result<_, _>>()?));
            }
        }
        Ok(())
    }
}
