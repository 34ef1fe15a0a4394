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
use crate::error::{Cause, Error};
use crate::grammar::Grammar;
use crate::tree::CompiledTrees;
use crate::tree::private::{Reducer, fold};
use input::{Input, Stop};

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
    fn input(&self) -> &Input<'input>;
}

/// The value of `input`, a sentence of `G`.
#[inline]
pub fn evaluate<'input, G: Grammar, E: Evaluator<'input>, const SLOTS: usize>(
    input: &'input [u8],
) -> Result<E::Value, Error> {
    let mut stop = Stop::NONE;
    attempt::<E, SLOTS>(input, &mut stop).ok_or_else(|| failure::<G>(input, &stop))
}

/// Out of line, like [`failure`], so that the two are never on the stack together. With no error in
/// its result, the value is moved off its stack in whole words.
#[inline(never)]
fn attempt<'input, E: Evaluator<'input>, const SLOTS: usize>(
    input: &'input [u8],
    stop: &mut Stop,
) -> Option<E::Value> {
    let mut evaluator = E::new(input);
    let Err(offset) = fold(&E::Trees::SOURCE, input, &mut [0; SLOTS], &mut evaluator) else {
        return evaluator.take_value();
    };
    *stop = evaluator.input().stop;
    if stop.invalid.is_none() {
        stop.offset = offset;
    }
    None
}

/// A syntax error anywhere comes before what stopped the attempt.
#[cold]
#[inline(never)]
fn failure<G: Grammar>(input: &[u8], stop: &Stop) -> Error {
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
