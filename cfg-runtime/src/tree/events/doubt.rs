//! Hands a stream to the forest for as long as a doubt lasts.

use super::pause::Pause;
use super::queue::Boundary;
use super::{Buffers, Stream, Task};
use crate::bits::Word;
use crate::table::State;
use crate::tree::forest::{Forest, Fork, Full, Output, Progress};
use crate::tree::source::TreeSource;
use crate::tree::step::Op;
use crate::tree::transducer::Frame;

/// A doubt in a stream.
#[derive(Clone, Copy)]
pub struct Doubt {
    phase: Phase,
    /// Where it began, and in which of the forest's states.
    start: Word,
    state: u16,
    forest: Forest,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    None,
    /// The forest has yet to see the first terminal.
    Met,
    /// The same, before any input.
    MetAtStart,
    Open,
    /// Its nodes are being delivered.
    Settled,
}

/// The room for a doubt, which takes no RAM unless there can be one.
pub trait Doubts: Copy + AsRef<[Doubt]> + AsMut<[Doubt]> {
    /// While there is no doubt.
    const NONE: Self;

    /// Whether the forest has the stream.
    #[inline(always)]
    fn is_open(&self) -> bool {
        self.as_ref().iter().any(|it| it.phase != Phase::None)
    }

    /// Hands the stream to the forest.
    fn begin(&mut self, state: u16, is_at_start: bool, position: Word) {
        for doubt in self.as_mut() {
            doubt.phase = if is_at_start {
                Phase::MetAtStart
            } else {
                Phase::Met
            };
            (doubt.start, doubt.state) = (position, state);
        }
    }
}

impl<const N: usize> Doubts for [Doubt; N] {
    const NONE: Self = [Doubt {
        phase: Phase::None,
        start: 0,
        state: 0,
        forest: Forest::EMPTY,
    }; N];
}

impl<S: TreeSource> Stream<S> {
    /// Gives the forest one terminal, or takes one output from it.
    #[inline(never)]
    pub(super) fn follow_doubt(
        &mut self,
        source: &S,
        buffers: &mut Buffers<'_>,
        chunk: &[u8],
        at_end: bool,
    ) -> Result<Option<Pause>, Full> {
        let mut doubts = self.doubts;
        let doubt = doubts.as_mut().first_mut().ok_or(Full)?;
        let pause = match doubt.phase {
            Phase::Settled => self.take_output(source, buffers, doubt),
            _ => self.give_terminal(source, buffers, doubt, chunk, at_end),
        };
        self.doubts = doubts;
        pause
    }

    fn give_terminal(
        &mut self,
        source: &S,
        buffers: &mut Buffers<'_>,
        doubt: &mut Doubt,
        chunk: &[u8],
        at_end: bool,
    ) -> Result<Option<Pause>, Full> {
        let tables = source.transducer();
        let class = match self.segment(source, chunk).get(self.window.read) {
            Some(&byte) => Some(tables.table.class(byte)),
            None => self.class_after_segment(source, at_end),
        };
        let Some(class) = class.filter(|_| !self.is_rejected) else {
            return Ok(self.wait(buffers.slots, doubt.start));
        };
        let (forest, position) = (&mut doubt.forest, self.window.position());
        let progress = match core::mem::replace(&mut doubt.phase, Phase::Open) {
            Phase::Open => forest.step(source, buffers.slots, class, position)?,
            phase => {
                let fork = Fork {
                    calls: self
                        .stack
                        .top
                        .calls(buffers.stack.iter().copied().take(self.stack.len)),
                    empty: (phase == Phase::MetAtStart).into(),
                    state: State(doubt.state.into()),
                };
                forest.begin(source, buffers.slots, fork, class, position)?
            }
        };
        match progress {
            Progress::Doubtful => self.take_terminal(source),
            Progress::Settled { state, kept, .. } => {
                (kept..self.stack.len).for_each(|_| self.stack.pop(buffers.stack));
                self.target = tables.resume(state).0 as u16;
                (doubt.phase, self.task) = (Phase::Settled, Task::Take);
            }
            Progress::Accepted { .. } => {
                (doubt.phase, self.task) = (Phase::Settled, Task::Accepted)
            }
            Progress::Rejected => self.is_rejected = true,
        }
        Ok(None)
    }

    fn take_output(
        &mut self,
        source: &S,
        buffers: &mut Buffers<'_>,
        doubt: &mut Doubt,
    ) -> Result<Option<Pause>, Full> {
        let is_leaf = |rule| source.transducer().is_leaf(rule);
        let (op, rule, position) = match doubt.forest.next(buffers.slots) {
            Some(Output::Open(rule, start)) => (
                if is_leaf(rule) {
                    Op::OpenLeaf
                } else {
                    Op::Open
                },
                rule,
                start,
            ),
            Some(Output::Close(rule, end)) => (
                if is_leaf(rule) {
                    Op::CloseLeaf
                } else {
                    Op::Close
                },
                rule,
                end,
            ),
            Some(Output::Call(call)) => {
                return self
                    .stack
                    .push(buffers.stack, Frame::of_call(call))
                    .map(|()| None);
            }
            None => {
                doubt.phase = Phase::None;
                return Ok(None);
            }
        };
        Ok(self
            .pass(Boundary::new(op, rule as u16, position))
            .map(Pause::At))
    }
}
