//! Runs the transducer over input that comes in chunks, pausing for each event.
//!
//! Most events come from [`Stream::run`], which stops at anything rare for [`Stream::attend`] to deal
//! with. They are called in turn, so that the one keeps its registers and neither adds to the other's stack.

mod chain;
mod doubt;
mod fault;
mod leaf;
mod pause;
mod queue;
mod stack;
mod terminals;
mod window;

use super::source::{TreeSource, Witness};
use super::step::Op;
use super::transducer::{Frame, Positions};
use crate::bits::Word;
use crate::error::{Cause, Error};
use crate::events::Event;
use core::hint::black_box;
use core::num::NonZero;
pub use doubt::{Doubt, Doubts};
pub use leaf::Due;
use leaf::Leaf;
use pause::Attended;
use queue::{Boundary, Queue};
use stack::Stack;
use window::Window;

/// The memory of a [`Stream`], which must be the same on every call.
pub struct Buffers<'a> {
    /// For the text of a short leaf.
    pub text: &'a mut [u8],
    /// For the text of a doubt.
    pub held: &'a mut [u8],
    /// For the nodes of a doubt.
    pub slots: &'a mut [Word],
    /// For frames and tail calls.
    pub stack: &'a mut [u16],
}

/// What holds a stream.
pub trait Owner<S: TreeSource> {
    /// What events call a rule.
    type Rule;
    /// The shown rule at `place`.
    fn rule(&self, place: u16) -> Self::Rule;
    /// The stream, its tables and its memory.
    fn parts(&mut self) -> (&mut Stream<S>, S, Buffers<'_>);
}

/// The state of one stream of events. It is all zeroes at the start.
pub struct Stream<S: TreeSource> {
    task: Task,
    /// The state XOR the start state, so that it starts at zero.
    state: u16,
    /// The next step, if the task is to take it.
    step: u16,
    /// The target of its chain.
    target: u16,
    /// How many visible steps of the next chain were taken while the input paused.
    taken_early: u16,
    /// How many nodes have been entered and not left.
    depth: Word,
    /// Whether the input is known to be wrong here. What is certain is still delivered.
    is_rejected: bool,
    /// Whether the chain is the one for a pause in the input.
    is_idle: bool,
    /// Why it is rejected or has failed.
    cause: Cause,
    registers: S::Positions,
    stack: Stack,
    /// The top frame before the last pop, and where that was, for the error of a broken chain.
    popped: (Frame, Word),
    window: Window,
    leaf: Leaf,
    /// Where the leaf ends and what comes after, if the task is to deliver it.
    leaf_end: Word,
    after_leaf: Task,
    queue: Queue,
    doubts: S::Doubts,
    witness: S::Witness,
    /// How far the witness has come.
    vouched: Word,
    /// The length of the counted field that starts there.
    field: Option<Word>,
    /// What is left of the present field.
    payload: Word,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
#[repr(u8)]
enum Task {
    /// To take terminals up to the next chain.
    Scan,
    /// To go on with a chain.
    Step,
    /// To pass the terminal whose chain is done, and then scan. Until the events before a byte have
    /// been delivered, it stays in the caller's chunk.
    Take,
    /// To see why the scan has come to no chain.
    Stall,
    /// To see why the step before the next one has ended its chain without taking a terminal.
    Halt,
    Accepted,
    /// To deliver the last of a leaf that is not all in the chunk, or is too long.
    Deliver,
    Failed,
}

impl<S: TreeSource> Stream<S> {
    /// Before any input.
    pub const NEW: Self = Self {
        task: Task::Scan,
        state: 0,
        step: 0,
        target: 0,
        taken_early: 0,
        depth: 0,
        is_rejected: false,
        is_idle: false,
        cause: Cause::Byte(0),
        registers: S::Positions::ZERO,
        stack: Stack::EMPTY,
        popped: (Frame::BOTTOM, 0),
        window: Window::EMPTY,
        leaf: Leaf::CLOSED,
        leaf_end: 0,
        after_leaf: Task::Scan,
        queue: Queue::EMPTY,
        doubts: S::Doubts::NONE,
        witness: S::Witness::NEW,
        vouched: 0,
        field: None,
        payload: 0,
    };

    /// The next event of the chunk `rest`, or `None` once that is used up.
    #[inline(always)]
    pub fn next<'a, 'chunk: 'a, O: Owner<S>>(
        owner: &'a mut O,
        rest: &mut &'chunk [u8],
    ) -> Result<Option<Event<'a, O::Rule>>, Error>
    where
        S: 'a,
    {
        loop {
            let chunk = *rest;
            let boundary = run(owner, chunk);
            if let Some(event) = boundary.and_then(|it| Self::at_hand(owner, it, chunk)) {
                return Ok(Some(event));
            }
            match attend(owner, boundary, rest, false) {
                Attended::Due(due) => return Ok(Some(due.event(owner, chunk))),
                Attended::Ready => {}
                Attended::Spent => return Self::outcome(owner, rest).map(|()| None),
            }
        }
    }

    /// Ends the input, and gives the next of the events that are left.
    #[inline(always)]
    pub fn finish<'a, O: Owner<S>>(owner: &'a mut O) -> Result<Option<Event<'a, O::Rule>>, Error>
    where
        S: 'a,
    {
        let rest = &mut &[][..];
        match Self::advance(owner, rest, true) {
            Some(due) => Ok(Some(due.event(owner, &[]))),
            None => Self::outcome(owner, rest).map(|()| None),
        }
    }

    /// The next event of `rest`, which is empty if the input is `at_end`, in a form that borrows nothing.
    /// After `None`, ask for the [`outcome`](Self::outcome).
    #[inline(always)]
    pub(crate) fn advance(
        owner: &mut impl Owner<S>,
        rest: &mut &[u8],
        at_end: bool,
    ) -> Option<Due> {
        loop {
            let boundary = run(owner, rest);
            match attend(owner, boundary, rest, at_end) {
                Attended::Due(due) => return Some(due),
                Attended::Ready => {}
                Attended::Spent => return None,
            }
        }
    }

    /// The event for `boundary`, unless it ends the root, or a leaf that is not whole in `chunk`.
    #[inline(always)]
    fn at_hand<'chunk, O: Owner<S>>(
        owner: &mut O,
        boundary: Boundary,
        chunk: &'chunk [u8],
    ) -> Option<Event<'chunk, O::Rule>> {
        let rule = owner.rule(boundary.rule());
        let (stream, _, buffers) = owner.parts();
        if boundary.is(Op::Open) {
            stream.depth = stream.depth.wrapping_add(1);
            Some(Event::Enter(rule))
        } else if boundary.is(Op::Close) {
            stream.depth = NonZero::new(stream.depth.wrapping_sub(1))?.get();
            Some(Event::Exit(rule))
        } else {
            NonZero::new(stream.depth)?;
            let (window, end) = (&stream.window, boundary.position);
            let text = stream
                .leaf
                .take_from(chunk, window, end, buffers.text.len())?;
            Some(Event::Leaf(rule, text))
        }
    }

    /// Notes that no sentence goes on with what is next in `chunk`.
    #[inline(always)]
    fn reject(&mut self, chunk: &[u8]) {
        let found = chunk.get(self.window.read);
        self.cause = found.map_or(Cause::End, |&byte| Cause::Byte(byte));
        self.is_rejected = true;
    }

    #[inline(always)]
    fn fail_as_full(&mut self) {
        (self.task, self.cause) = (Task::Failed, Cause::Capacity);
    }
}

#[inline(never)]
fn run<S: TreeSource>(owner: &mut impl Owner<S>, rest: &[u8]) -> Option<Boundary> {
    // Otherwise the optimiser loads every field up front, only to spill it.
    let (stream, source, buffers) = black_box(owner).parts();
    stream.run(&source, buffers, chunk_of(rest))
}

#[cold]
#[inline(never)]
fn attend<S: TreeSource>(
    owner: &mut impl Owner<S>,
    boundary: Option<Boundary>,
    rest: &mut &[u8],
    at_end: bool,
) -> Attended {
    let (stream, source, buffers) = owner.parts();
    stream.attend(&source, buffers, boundary, rest, at_end)
}

/// As much of `rest` as positions can tell apart.
#[inline(always)]
fn chunk_of(rest: &[u8]) -> &[u8] {
    const LONGEST: usize = if usize::BITS > Word::BITS {
        Word::MAX as usize / 4
    } else {
        usize::MAX
    };
    rest.get(..LONGEST).unwrap_or(rest)
}

impl<S: TreeSource> Clone for Stream<S> {
    fn clone(&self) -> Self {
        Self {
            witness: self.witness.clone(),
            ..*self
        }
    }
}
