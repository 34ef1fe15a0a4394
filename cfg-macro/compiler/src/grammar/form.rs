//! What can be written in a body, and is compiled away by [`rewrite`](super::rewrite).

use super::Expr;
use super::count::{Encoding, NumberId};
use std::slice;

/// One `label:`, numbered through the whole grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabelId(pub usize);

/// A part of a body that a plain grammar lacks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Text in quotes or a byte as a number, and the plain expression for it.
    Literal(Literal, Expr),
    /// The plain expression for one character or byte of a class.
    Class(Expr),
    /// `label:item`
    Label(LabelId, Expr),
    /// `@decimal(item)` and the like.
    Number(NumberId, Encoding, Expr),
    /// `a & r`
    Intersection([Expr; 2]),
    /// `a - r`
    Difference([Expr; 2]),
    /// `!r`
    Not(Expr),
    /// `a | b > c`: a rule's alternatives, and the precedence of each.
    Levels(Vec<Expr>, Vec<Precedence>),
}

/// Text as it was written.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    /// Its bytes.
    pub text: Vec<u8>,
    /// Whether ASCII letters match in either case.
    pub ignore_case: bool,
}

/// How tightly an alternative binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// How many `>` come before it.
    pub level: usize,
    /// Whether it groups to the right.
    pub right: bool,
}

impl Form {
    /// The expressions inside it.
    pub fn parts(&self) -> &[Expr] {
        match self {
            Self::Literal(_, item) | Self::Label(_, item) | Self::Number(_, _, item) => {
                slice::from_ref(item)
            }
            Self::Class(item) | Self::Not(item) => slice::from_ref(item),
            Self::Intersection(sides) | Self::Difference(sides) => sides,
            Self::Levels(alternatives, _) => alternatives,
        }
    }

    /// The expressions inside it.
    pub fn parts_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Literal(_, item) | Self::Label(_, item) | Self::Number(_, _, item) => {
                slice::from_mut(item)
            }
            Self::Class(item) | Self::Not(item) => slice::from_mut(item),
            Self::Intersection(sides) | Self::Difference(sides) => sides,
            Self::Levels(alternatives, _) => alternatives,
        }
    }

    /// Alternatives that match at least all that it does, for analyses of a grammar as written.
    pub fn upper_bound(&self) -> &[Expr] {
        static EMPTY: Expr = Expr::EMPTY;
        match self {
            Self::Intersection([left, _]) | Self::Difference([left, _]) => slice::from_ref(left),
            Self::Not(_) => slice::from_ref(&EMPTY),
            _ => self.parts(),
        }
    }
}

impl From<Form> for Expr {
    fn from(form: Form) -> Self {
        Self::Form(Box::new(form))
    }
}
