//! Finds the labels whose text is at a fixed distance from the ends of their alternative. They need
//! no node: in `"<" tag:letter+ ">"`, `tag` is all but the first byte and the last.

use crate::grammar::count::Encoding;
use crate::grammar::form::Form;
use crate::grammar::{Expr, Grammar, analysis};

/// A place in a node's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offset {
    /// This many bytes after its start.
    FromStart(u16),
    /// This many bytes before its end.
    FromEnd(u16),
}

/// A value that is read from a part of its parent's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Anchored {
    /// Where the part starts and ends.
    pub range: [Offset; 2],
    /// How it spells a number, unless the value is the text itself.
    pub encoding: Option<Encoding>,
}

/// For each rule, the length that all of its matches have.
pub struct Lengths(Vec<Option<u16>>);

impl Lengths {
    pub fn new(grammar: &Grammar) -> Self {
        Self(analysis::bottom_up(grammar, fixed_length))
    }

    /// For each of the `parts` of an alternative, where it starts and ends, if that is fixed.
    pub fn ranges(&self, parts: &[Expr], may_skip: bool) -> Vec<Option<[Offset; 2]>> {
        let length = |part| fixed_length(part, &self.0).filter(|_| !may_skip);
        let lengths: Vec<Option<u16>> = parts.iter().map(length).collect();
        let mut boundaries = vec![None; parts.len() + 1];
        let mut distance = Some(0_u16);
        for at in (0..=parts.len()).rev() {
            boundaries[at] = distance.map(Offset::FromEnd);
            let length = at.checked_sub(1).and_then(|part| lengths[part]);
            distance = distance.and_then(|sum| sum.checked_add(length?));
        }
        distance = Some(0);
        for (at, boundary) in boundaries.iter_mut().enumerate() {
            *boundary = distance.map(Offset::FromStart).or(*boundary);
            distance = distance.and_then(|sum| sum.checked_add((*lengths.get(at)?)?));
        }
        let range = |ends: &[Option<Offset>]| Some([ends[0]?, ends[1]?]);
        boundaries.windows(2).map(range).collect()
    }
}

/// The length that all matches of `expr` have, given those `known` for rules.
fn fixed_length(expr: &Expr, known: &[Option<u16>]) -> Option<u16> {
    let common = |alternatives: &[Expr]| {
        let (first, others) = alternatives.split_first()?;
        let length = fixed_length(first, known)?;
        (others
            .iter()
            .all(|it| fixed_length(it, known) == Some(length)))
        .then_some(length)
    };
    match expr {
        Expr::Bytes(_) => Some(1),
        Expr::Rule(rule) => known[rule.0],
        Expr::Sequence(parts) => (parts.iter()).try_fold(0_u16, |sum, part| {
            sum.checked_add(fixed_length(part, known)?)
        }),
        Expr::Choice(alternatives) => common(alternatives),
        Expr::Repeat { item, min, max } if *max == Some(*min) => {
            fixed_length(item, known)?.checked_mul(u16::try_from(*min).ok()?)
        }
        Expr::Repeat { .. } | Expr::Field(_) => None,
        Expr::Marker(_) => Some(0),
        Expr::Form(form) => common(Form::upper_bound(form)),
    }
}
