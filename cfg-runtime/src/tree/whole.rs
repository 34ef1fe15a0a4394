//! Runs the transducer over an input that is all at hand.

use super::forest::{Arena, Forest, Fork, Full, Output, Progress};
use super::source::{TreeSource, Witness};
use super::step::Op;
use super::transducer::{Frame, Registers};
use crate::bits::Word;
use crate::cyk::Kernel;
use crate::cyk::storage::Source;
use crate::error::{Cause, Error, ErrorKind};
use crate::table::{Class, State};

/// Takes the nodes of an input. Each method is the [`Op`] of its name, and a rule is a place among
/// the shown rules. It keeps what it must in an arena, whose high stack also holds the frames.
pub trait Consumer<'a> {
    /// The most words that `open` and `close_leaf` add to the low stack.
    const NODE_WORDS: usize;

    fn arena(&mut self) -> &mut Arena<'a>;
    /// The high stack is about to shrink.
    fn before_pop(&mut self) {}
    fn open(&mut self, rule: usize, start: Word) -> Result<(), Full>;
    fn close(&mut self, rule: usize, end: Word) -> Result<(), Full>;
    fn leaf(&mut self, rule: usize, start: Word, end: Word) -> Result<(), Full>;
    fn mark(&mut self, position: Word) -> Result<(), Full>;
    /// The position of the top mark.
    fn marked(&self) -> Word;
    /// `Wrap`, or `Adopt`.
    fn wrap(&mut self, rule: usize, adopts: bool) -> Result<(), Full>;
    fn unmark(&mut self);
    fn tail(&mut self, rule: usize, is_first: bool) -> Result<(), Full>;
    fn unwind(&mut self, end: Word) -> Result<(), Full>;
    fn note(&mut self, note: usize) -> Result<(), Full>;
}

/// The input as terminals: bytes, counted fields and the end.
struct Terminals<'a, S: TreeSource> {
    input: &'a [u8],
    /// The input up to the next field or the end.
    segment: &'a [u8],
    /// The length of the field that comes after it.
    field: Option<usize>,
    at: usize,
    witness: S::Witness,
}

impl<S: TreeSource> Terminals<'_, S> {
    /// Lets the witness run on to the next field.
    #[inline(always)]
    fn find_field(&mut self, source: &S) -> Result<(), Full> {
        if let (Some(_), Some(kernel)) = (source.transducer().field_class, self.witness.kernel()) {
            let (check, from) = (source.check(), self.segment.len());
            let (taken, field) =
                kernel.take_until_field(&check, self.input.get(from..).ok_or(Full)?);
            self.segment = self.input.get(..from + taken).ok_or(Full)?;
            self.field = field.map(|len| usize::try_from(len).unwrap_or(usize::MAX));
            if kernel.has_failed() || field.is_none() && !kernel.is_complete(&check) {
                return Err(Full);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn class(&self, source: &S) -> Class {
        let tables = source.transducer();
        match (self.segment.get(self.at), tables.field_class) {
            (Some(&byte), _) => tables.table.class(byte),
            (None, Some(class)) if self.field.is_some() => Class(class),
            (None, _) => Class(tables.end_class),
        }
    }

    #[inline(always)]
    fn advance(&mut self, source: &S) -> Result<(), Full> {
        match (source.transducer().field_class, self.field) {
            (Some(_), Some(len)) if self.at == self.segment.len() => {
                self.at = self
                    .at
                    .checked_add(len)
                    .filter(|&end| end <= self.input.len())
                    .ok_or(Full)?;
                self.find_field(source)
            }
            _ => {
                self.at += 1;
                Ok(())
            }
        }
    }
}

/// Gives `consumer` the nodes of `input`, and tells whether it has another tree. Whatever stops that,
/// the error is the offset: [`diagnose`] finds the cause.
#[inline(always)]
pub fn transduce<'a, S: TreeSource>(
    source: &S,
    input: &[u8],
    consumer: &mut impl Consumer<'a>,
) -> Result<bool, usize> {
    // Positions are stored in a word.
    if Word::try_from(input.len()).is_err() {
        return Err(Word::MAX as usize);
    }
    let mut terminals = Terminals {
        input,
        segment: if source.transducer().field_class.is_some() {
            &[]
        } else {
            input
        },
        field: None,
        at: 0,
        witness: S::Witness::NEW,
    };
    run(source, &mut terminals, consumer).map_err(|Full| terminals.at)
}

/// What lasts from one step to the next.
#[derive(Clone, Copy)]
struct Memory {
    top: Frame,
    /// Where the open leaf started.
    leaf: Word,
    is_ambiguous: bool,
}

#[inline(always)]
fn run<'a, S: TreeSource>(
    source: &S,
    terminals: &mut Terminals<'_, S>,
    consumer: &mut impl Consumer<'a>,
) -> Result<bool, Full> {
    let tables = source.transducer();
    let table = tables.table;
    let mut state = State(table.start);
    let mut registers = Registers::ZERO;
    let mut memory = Memory {
        top: Frame::BOTTOM,
        leaf: 0,
        is_ambiguous: false,
    };
    terminals.find_field(source)?;
    'terminals: loop {
        let cell = match table.shift_along(&mut state, terminals.segment, &mut terminals.at) {
            Some((_, cell)) => cell,
            None => table.cell(state, terminals.class(source)),
        };
        let Some(mut index) = table.escape(cell) else {
            state = tables
                .field_class
                .and(table.only_shift(state, cell))
                .ok_or(Full)?;
            terminals.advance(source)?;
            continue;
        };
        loop {
            let step = tables.steps.get(index).ok_or(Full)?;
            let rule = usize::from(step.operand);
            let position = registers.of(&tables, step, terminals.at as Word);
            let uses = |op| tables.uses(op);
            match step.op {
                Op::Open if uses(Op::Open) => consumer.open(rule, position)?,
                Op::Close if uses(Op::Close) => consumer.close(rule, position)?,
                Op::OpenLeaf => memory.leaf = position,
                Op::CloseLeaf if uses(Op::CloseLeaf) => {
                    consumer.leaf(rule, memory.leaf, position)?
                }
                Op::Mark if uses(Op::Mark) => consumer.mark(position)?,
                Op::Wrap | Op::Adopt if uses(Op::Mark) => {
                    consumer.wrap(rule, step.op == Op::Adopt)?
                }
                Op::WrapLeaf if uses(Op::WrapLeaf) => memory.leaf = consumer.marked(),
                Op::Unmark if uses(Op::Mark) => consumer.unmark(),
                Op::FirstTail | Op::Tail if uses(Op::Unwind) => {
                    consumer.tail(rule, step.op == Op::FirstTail)?
                }
                Op::Unwind if uses(Op::Unwind) => consumer.unwind(position)?,
                Op::Switch if uses(Op::Switch) => {
                    index = memory.top.case(&tables, step);
                    continue;
                }
                Op::Push if uses(Op::Push) => {
                    push(consumer.arena(), &mut memory.top, Frame(step.operand))?
                }
                Op::Pop if uses(Op::Pop) => {
                    consumer.before_pop();
                    pop(consumer.arena(), &mut memory.top);
                }
                Op::Copy if uses(Op::Copy) => registers.set(step.operand, position),
                Op::Note if uses(Op::Note) => consumer.note(rule - tables.notes)?,
                Op::Ambiguous if uses(Op::Ambiguous) => memory.is_ambiguous = true,
                Op::Shift => {}
                Op::Stay if uses(Op::Stay) => {
                    state = State(step.next.into());
                    continue 'terminals;
                }
                Op::Doubt | Op::DoubtAtStart if tables.has_doubts() => {
                    let fork = (State(rule), step.op == Op::DoubtAtStart);
                    let Some(settled) = settle(source, terminals, consumer, &mut memory, fork)?
                    else {
                        return Ok(memory.is_ambiguous);
                    };
                    state = tables.resume(settled);
                    break;
                }
                Op::Accept if tables.is_exact || terminals.class(source).0 == tables.end_class => {
                    return Ok(memory.is_ambiguous);
                }
                _ => return Err(Full),
            }
            index = step.next.into();
            if step.is_last {
                state = State(index);
                break;
            }
        }
        terminals.advance(source)?;
    }
}

#[inline(always)]
fn push(arena: &mut Arena<'_>, top: &mut Frame, frame: Frame) -> Result<(), Full> {
    arena.high = arena
        .high
        .checked_sub(1)
        .filter(|&high| high >= arena.low)
        .ok_or(Full)?;
    arena.write(arena.high, [core::mem::replace(top, frame).0.into()]);
    Ok(())
}

#[inline(always)]
fn pop(arena: &mut Arena<'_>, top: &mut Frame) {
    *top = Frame(arena.word(arena.high) as u16);
    arena.high += 1;
}

/// Runs the forest between the two stacks for as long as a doubt lasts, and hands on its nodes. Gives
/// its state after the last terminal, which is not passed yet; or `None` if the input ended.
#[inline(never)]
fn settle<'a, S: TreeSource, C: Consumer<'a>>(
    source: &S,
    terminals: &mut Terminals<'_, S>,
    consumer: &mut C,
    memory: &mut Memory,
    (state, is_at_start): (State, bool),
) -> Result<Option<State>, Full> {
    let tables = source.transducer();
    consumer.before_pop();
    let arena = consumer.arena();
    let (low, high, len) = (arena.low, arena.high, arena.len());
    let (below, frames) = arena.words.split_at_mut_checked(high).ok_or(Full)?;
    let chart = below.get_mut(low..).ok_or(Full)?;
    let fork = Fork {
        calls: memory
            .top
            .calls(frames.iter().rev().map(|&frame| frame as u16)),
        empty: is_at_start.into(),
        state,
    };
    let mut forest = Forest::EMPTY;
    let mut progress = forest.begin(
        source,
        chart,
        fork,
        terminals.class(source),
        terminals.at as Word,
    )?;
    let (settled, is_ambiguous) = loop {
        match progress {
            Progress::Doubtful => terminals.advance(source)?,
            Progress::Settled {
                state,
                kept,
                is_ambiguous,
            } => {
                (kept..len - high).for_each(|_| pop(arena, &mut memory.top));
                break (Some(state), is_ambiguous);
            }
            Progress::Accepted { is_ambiguous } => break (None, is_ambiguous),
            Progress::Rejected => return Err(Full),
        }
        progress = forest.step(source, chart, terminals.class(source), terminals.at as Word)?;
    };
    memory.is_ambiguous |= is_ambiguous;

    while let Some(output) = forest.next(consumer.arena().words.get(low..high).ok_or(Full)?) {
        let (words, frames) = match output {
            Output::Open(rule, _) => (
                if tables.is_leaf(rule) {
                    0
                } else {
                    C::NODE_WORDS
                },
                0,
            ),
            Output::Close(rule, _) => (
                if tables.is_leaf(rule) {
                    C::NODE_WORDS
                } else {
                    0
                },
                0,
            ),
            Output::Call(_) => (0, 1),
        };
        let arena = consumer.arena();
        let taken = (
            (arena.low + words).saturating_sub(low),
            (high + frames).saturating_sub(arena.high),
        );
        forest.make_room(
            arena.words.get_mut(low..high).ok_or(Full)?,
            taken.0,
            taken.1,
        )?;
        match output {
            Output::Open(rule, _) if rule >= tables.notes => consumer.note(rule - tables.notes)?,
            Output::Close(rule, _) if rule >= tables.notes => {}
            Output::Open(rule, start) if tables.is_leaf(rule) => memory.leaf = start,
            Output::Close(rule, end) if tables.is_leaf(rule) => {
                consumer.leaf(rule, memory.leaf, end)?
            }
            Output::Open(rule, start) => consumer.open(rule, start)?,
            Output::Close(rule, end) => consumer.close(rule, end)?,
            Output::Call(call) => push(arena, &mut memory.top, Frame::of_call(call))?,
        }
    }
    let arena = consumer.arena();
    arena.most_used = arena
        .most_used
        .max(len - (high - low) + forest.words_needed());
    Ok(settled)
}

/// The error for an `input` whose tree was given up at `offset`: the one that a fresh `kernel` finds,
/// or else `Capacity`.
#[cold]
pub fn diagnose<S: Source>(
    kernel: &mut Kernel<S>,
    source: &S,
    input: &[u8],
    offset: usize,
) -> Error {
    let (before, after) = input.split_at_checked(offset).unwrap_or((input, &[]));
    if let Err(error) = kernel.feed(source, before) {
        return error;
    }
    let out_of_memory = kernel.capacity_error(source);
    match kernel
        .feed(source, after)
        .and_then(|()| kernel.finish(source))
    {
        Ok(()) => Error::new(
            Cause::Slots,
            out_of_memory.offset(),
            out_of_memory.expected(),
        ),
        Err(error) if error.kind() == ErrorKind::Capacity => out_of_memory,
        Err(error) => error,
    }
}
