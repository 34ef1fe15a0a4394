//! Runs the transducer over input that comes in chunks, pausing for each event.

mod chain;
mod doubt;
mod fault;
mod queue;
mod stack;
mod terminals;
mod text;

use super::source::{TreeSource, Witness};
use super::step::Op;
use super::transducer::{Frame, Positions};
use crate::bits::Word;
use crate::error::{Cause, Error};
pub use doubt::{Doubt, Doubts};
use queue::{Boundary, Queue};
use stack::Stack;
pub use text::Due;
use text::{Leaf, Phase, Window};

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

/// The state of one stream of events. It is all zeroes at the start.
pub struct Stream<S: TreeSource> {
    task: Task,
    /// The state, told from the start state so that it starts at zero.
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
    registers: S::Positions,
    stack: Stack,
    /// The top frame before the last pop, and where that was, for the error of a broken chain.
    popped: (Frame, Word),
    window: Window,
    leaf: Leaf,
    /// Where the leaf ends, while the last of it is delivered.
    leaf_end: Option<Word>,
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

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Task {
    /// To take terminals up to the next chain.
    Scan,
    /// To pass the terminal whose chain is done, and then scan. Until the events before a byte have
    /// been delivered, it stays in the caller's chunk.
    Take,
    /// To go on with the chain of a terminal.
    Step,
    /// To go on with the chain for a pause in the input.
    Idle,
    Accepted,
    Failed(Cause),
}

/// Why [`Stream::run`] came back.
enum Pause {
    /// A node ends, or one that is no leaf starts.
    At(Boundary),
    /// The chunk is used up, and the text from this position on is in doubt.
    Hungry(Word),
    /// For good.
    Stopped,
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
        registers: S::Positions::ZERO,
        stack: Stack::EMPTY,
        popped: (Frame::BOTTOM, 0),
        window: Window::EMPTY,
        leaf: Leaf::CLOSED,
        leaf_end: None,
        queue: Queue::EMPTY,
        doubts: S::Doubts::NONE,
        witness: S::Witness::NEW,
        vouched: 0,
        field: None,
        payload: 0,
    };

    /// The next event of the chunk `rest`, which is empty if the input is `at_end`. After `None` the chunk
    /// is used up, unless it has over a gigabyte or [`outcome`](Self::outcome) fails.
    #[inline(always)]
    pub fn next(
        &mut self,
        source: &S,
        mut buffers: Buffers<'_>,
        rest: &mut &[u8],
        at_end: bool,
    ) -> Option<Due> {
        /// Positions within one chunk must differ by less than they can count.
        const LONGEST: usize = if usize::BITS > Word::BITS {
            Word::MAX as usize / 4
        } else {
            usize::MAX
        };
        let chunk = rest.get(..LONGEST).unwrap_or(rest);
        let due = loop {
            let end = match self.leaf_end {
                Some(end) => end,
                None => match self.run(source, &mut buffers, chunk, at_end) {
                    Pause::At(Boundary {
                        op: Op::Open, rule, ..
                    }) => {
                        self.depth = self.depth.wrapping_add(1);
                        break Due::Enter(rule);
                    }
                    Pause::At(Boundary {
                        op: Op::Close,
                        rule,
                        ..
                    }) => {
                        self.depth = self.depth.wrapping_sub(1);
                        break Due::Exit(rule);
                    }
                    Pause::At(Boundary { position, .. }) => {
                        match self
                            .leaf
                            .take_from_chunk(&self.window, position, buffers.text.len())
                        {
                            Some(leaf) => break leaf,
                            None => *self.leaf_end.insert(position),
                        }
                    }
                    Pause::Hungry(certain) => certain,
                    Pause::Stopped => return None,
                },
            };
            let closes = self.leaf_end.is_some();
            if let Some(due) = self.leaf.take(
                &self.window,
                (buffers.text, buffers.held),
                chunk,
                end,
                closes,
            ) {
                if self.leaf.phase != Phase::Closed {
                    return Some(due);
                }
                self.leaf_end = None;
                break due;
            }
            if !source.transducer().holds_text {
                self.window.advance(rest);
            } else if self
                .window
                .advance_holding(buffers.held, rest, end)
                .is_err()
            {
                self.task = Task::Failed(Cause::Capacity);
                continue;
            }
            return None;
        };
        self.release(source, rest);
        Some(due)
    }

    /// `None`, or the error, once there is no event. It is apart from [`next`](Self::next), so that an
    /// error takes neither time nor stack there.
    #[inline(always)]
    pub fn outcome<T>(&mut self, source: &S, rest: &mut &[u8]) -> Result<Option<T>, Error> {
        match self.has_stopped() {
            true => self.stop(source, rest),
            false => Ok(None),
        }
    }

    /// Whether there will be no more events.
    #[inline(always)]
    pub fn has_stopped(&self) -> bool {
        matches!(self.task, Task::Accepted | Task::Failed(_))
    }

    /// Takes what has been read off `rest`, unless a leaf may still need it.
    #[inline(always)]
    fn release(&mut self, source: &S, rest: &mut &[u8]) {
        if !source.transducer().holds_text || self.depth == 0 {
            self.window.advance(rest);
        }
    }
}

impl<S: TreeSource> Clone for Stream<S> {
    fn clone(&self) -> Self {
        Self {
            witness: self.witness.clone(),
            ..*self
        }
    }
}
