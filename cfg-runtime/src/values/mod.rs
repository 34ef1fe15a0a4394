//! Typed values, computed by the actions of a grammar.
//!
//! The macro writes a [`Reducer`] with a [`Stack`](stack::Stack) for each type of value, and a
//! [`Trail`](trail::Trail) that tells which children a node has.

mod convert;
mod input;
mod integer;
mod node;
mod number;
mod stack;
mod trail;

pub mod public {}

pub mod private {
    pub use super::convert::{FromText, Making, NeedsAction, Passing};
    pub use super::input::Input;
    pub use super::stack::Stack;
    pub use super::trail::Trail;
    pub use super::{Evaluator, Parse, evaluate, largest};

    /// Reads each encoding of a number.
    pub mod number {
        pub use super::super::number::*;
    }
}

use crate::byte_set::ByteSet;
use crate::error::{Cause, Error, Invalid};
use crate::grammar::Grammar;
use crate::tree::CompiledTrees;
use crate::tree::private::{Reducer, fold};

/// Ties a grammar's `parse` to the type `T` of its start rule, which only the code beside the
/// module can name. There is one implementation for each grammar, so `T` is always inferred.
#[diagnostic::on_unimplemented(message = "this grammar's `parse` does not give a `{T}`")]
pub trait Parse<'input, T> {
    /// The value of `input`.
    fn parse(input: &'input [u8]) -> Result<T, Error>;
}

/// The [`Reducer`] that runs one grammar's actions.
pub trait Evaluator<'input>: Reducer {
    /// The start rule's type.
    type Value;
    /// The table whose nodes it reduces.
    type Trees: CompiledTrees;

    /// With nothing on its stacks.
    fn new(input: &'input [u8]) -> Self;

    /// The start rule's value, once all is reduced.
    fn take_value(&mut self) -> Option<Self::Value>;

    /// What it reads.
    fn input(&self) -> &input::Input<'input>;
}

/// Where an attempt stopped, and why if it was a value's fault.
struct Stop {
    offset: usize,
    invalid: Option<Invalid>,
}

/// The value of `input`, a sentence of `G`.
#[inline]
pub fn evaluate<'input, G: Grammar, E: Evaluator<'input>, const SLOTS: usize>(
    input: &'input [u8],
) -> Result<E::Value, Error> {
    attempt::<E, SLOTS>(input).map_err(|stop| failure::<G>(input, stop))
}

/// Out of line, like [`failure`], so that the two are never on the stack together.
#[inline(never)]
fn attempt<'input, E: Evaluator<'input>, const SLOTS: usize>(
    input: &'input [u8],
) -> Result<E::Value, Stop> {
    let mut evaluator = E::new(input);
    let offset = match fold(&E::Trees::SOURCE, input, &mut [0; SLOTS], &mut evaluator) {
        Ok(()) => match evaluator.take_value() {
            Some(value) => return Ok(value),
            None => input.len(),
        },
        Err(offset) => offset,
    };
    Err(match evaluator.input().fault {
        Some((offset, invalid)) => Stop {
            offset,
            invalid: Some(invalid),
        },
        None => Stop {
            offset,
            invalid: None,
        },
    })
}

/// A syntax error anywhere comes before what stopped the attempt.
#[cold]
#[inline(never)]
fn failure<G: Grammar>(input: &[u8], stop: Stop) -> Error {
    match (G::check(input), stop.invalid) {
        (Err(error), _) => error,
        (Ok(()), Some(invalid)) => Error::of_value(invalid, stop.offset),
        (Ok(()), None) => Error::new(Cause::Capacity, stop.offset, ByteSet::EMPTY),
    }
}

/// The largest of `sizes`, or 0.
pub const fn largest(mut sizes: &[usize]) -> usize {
    let mut largest = 0;
    while let [size, rest @ ..] = sizes {
        if *size > largest {
            largest = *size;
        }
        sizes = rest;
    }
    largest
}
