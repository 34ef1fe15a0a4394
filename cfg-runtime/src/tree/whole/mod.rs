//! Runs the transducer over an input that is all at hand.

mod doubt;
mod terminals;

use super::forest::{Arena, Full};
use super::source::{Ending, Stepper, Transducer, TreeSource, Witness};
use super::step::{Op, Step};
use super::transducer::{Frame, Positions};
use crate::bits::Word;
use crate::cyk::Kernel;
use crate::cyk::storage::Config;
use crate::error::{Cause, Error};
use crate::table::{self, State};
use doubt::settle;
use terminals::Terminals;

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
    fn unmark(&mut self) -> Result<(), Full>;
    /// Keeps `tail` with the innermost node, for the `Unwind` that closes it.
    fn tail(&mut self, tail: Word) -> Result<(), Full>;
    /// Gives that back.
    fn take_tail(&mut self) -> Result<Word, Full>;
    fn note(&mut self, note: usize) -> Result<(), Full>;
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
    let mut registers = S::Positions::ZERO;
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
        let Some(mut chain) = table.escape(cell) else {
            state = tables
                .field_class
                .and(table.only_shift(state, cell))
                .ok_or(Full)?;
            terminals.advance(source)?;
            continue;
        };
        state = loop {
            let [first, target] = *tables.chains.get(chain).ok_or(Full)?;
            let mut stepper = Chain {
                tables: &tables,
                consumer,
                registers: &mut registers,
                memory: &mut memory,
                now: terminals.at as Word,
            };
            match source.take_steps(first.into(), &mut stepper)? {
                Ending::Shift => break State(target.into()),
                Ending::Switch => chain = memory.top.case(&tables, target),
                Ending::Stay => {
                    state = State(target.into());
                    continue 'terminals;
                }
                Ending::Doubt { .. } if !tables.has_doubts() => return Err(Full),
                Ending::Doubt { is_at_start } => {
                    let fork = (State(target.into()), is_at_start);
                    match settle(source, terminals, consumer, &mut memory, fork)? {
                        Some(settled) => break tables.resume(settled),
                        None => return Ok(memory.is_ambiguous),
                    }
                }
                Ending::Accept
                    if tables.is_exact || terminals.class(source).0 == tables.end_class =>
                {
                    return Ok(memory.is_ambiguous);
                }
                Ending::Accept => return Err(Full),
            }
        };
        terminals.advance(source)?;
    }
}

/// What the steps of one chain work on.
struct Chain<'m, Code, C, P> {
    tables: &'m Transducer<'m, Code>,
    consumer: &'m mut C,
    registers: &'m mut P,
    memory: &'m mut Memory,
    now: Word,
}

impl<'a, Code: table::Code, C: Consumer<'a>, P: Positions> Stepper for Chain<'_, Code, C, P> {
    // Unoptimised, each copy would keep every arm.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, step: Step) -> Result<Ending, Full> {
        let (tables, consumer, memory) = (self.tables, &mut *self.consumer, &mut *self.memory);
        let rule = usize::from(step.operand);
        let position = self.registers.of(&step, self.now);
        let uses = |op| tables.uses(op);
        match step.op {
            Op::Open if uses(Op::Open) => consumer.open(rule, position)?,
            Op::Close if uses(Op::Close) => consumer.close(rule, position)?,
            Op::OpenLeaf => memory.leaf = position,
            Op::CloseLeaf if uses(Op::CloseLeaf) => consumer.leaf(rule, memory.leaf, position)?,
            Op::Mark if uses(Op::Mark) => consumer.mark(position)?,
            Op::Wrap | Op::Adopt if uses(Op::Mark) => consumer.wrap(rule, step.op == Op::Adopt)?,
            Op::WrapLeaf if uses(Op::WrapLeaf) => memory.leaf = consumer.marked(),
            Op::Unmark if uses(Op::Mark) => consumer.unmark()?,
            Op::FirstTail | Op::Tail if uses(Op::Unwind) => {
                let is_first = Word::from(step.op == Op::FirstTail);
                consumer.tail(Word::from(step.operand) << 1 | is_first)?
            }
            Op::Unwind if uses(Op::Unwind) => loop {
                let tail = consumer.take_tail()?;
                consumer.close((tail >> 1) as usize, position)?;
                if tail & 1 != 0 {
                    break;
                }
            },
            Op::Switch if uses(Op::Switch) => return Ok(Ending::Switch),
            Op::Push if uses(Op::Push) => {
                push(consumer.arena(), &mut memory.top, Frame(step.operand))?
            }
            Op::Pop if uses(Op::Pop) => {
                consumer.before_pop();
                pop(consumer.arena(), &mut memory.top);
            }
            Op::Copy if uses(Op::Copy) => self.registers.set(step.operand, position),
            Op::Note if uses(Op::Note) => consumer.note(rule - tables.notes)?,
            Op::Ambiguous if uses(Op::Ambiguous) => memory.is_ambiguous = true,
            Op::Shift => {}
            Op::Stay if uses(Op::Stay) => return Ok(Ending::Stay),
            Op::Doubt | Op::DoubtAtStart if tables.has_doubts() => {
                let is_at_start = step.op == Op::DoubtAtStart;
                return Ok(Ending::Doubt { is_at_start });
            }
            Op::Accept => return Ok(Ending::Accept),
            _ => return Err(Full),
        }
        Ok(Ending::Shift)
    }
}

#[inline(always)]
fn push(arena: &mut Arena<'_>, top: &mut Frame, frame: Frame) -> Result<(), Full> {
    *arena.take_high()? = [core::mem::replace(top, frame).0.into()];
    Ok(())
}

#[inline(always)]
fn pop(arena: &mut Arena<'_>, top: &mut Frame) {
    *top = Frame(arena.word(arena.high) as u16);
    arena.high += 1;
}

/// The error for an `input` whose tree was given up at `offset`: the one that a fresh `kernel` finds,
/// or else `Capacity`.
#[cold]
pub fn diagnose<S: Config>(
    kernel: &mut Kernel<S>,
    source: &S,
    input: &[u8],
    offset: usize,
) -> Error {
    // One call of the kernel for both passes, since each call is a copy of its loop.
    let (mut part, mut shortage) = (input, None);
    let cause = loop {
        kernel.take(source, part);
        shortage = Some(match (kernel.fault(), shortage) {
            (fault, Some(shortage)) => break fault.unwrap_or(shortage),
            (Some(Cause::Capacity), None) => Cause::Capacity,
            (Some(fault), None) => break fault,
            (None, None) if kernel.is_complete(source) => Cause::Slots,
            (None, None) => break Cause::End,
        });
        kernel.reset(source);
        part = input.get(..offset).unwrap_or(input);
    };
    kernel.error(source, cause)
}
