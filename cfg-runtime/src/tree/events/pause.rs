//! What a stream seldom meets: the end of a chunk or of the input, a field, a fault, or a leaf in pieces.

use super::leaf::{Due, Kind, Phase};
use super::queue::Boundary;
use super::{Buffers, Doubts, Stream, Task, chunk_of};
use crate::bits::Word;
use crate::tree::forest::Full;
use crate::tree::source::TreeSource;
use crate::tree::step::Op;
use crate::tree::transducer::Positions;

/// What came of [`Stream::attend`].
pub enum Attended {
    Due(Due),
    /// The stream can run on.
    Ready,
    /// The chunk is used up, or the stream has stopped for good.
    Spent,
}

/// What keeps a stream from running on.
pub enum Pause {
    /// A node ends, or one that is no leaf starts.
    At(Boundary),
    /// A leaf's text is certain up to here. Either it ends here, or the chunk is used up.
    TextUpTo(Word),
}

impl<S: TreeSource> Stream<S> {
    /// Deals with the `boundary` that [`run`](Self::run) has just given, or else with what it stopped at.
    #[inline(always)]
    pub(super) fn attend(
        &mut self,
        source: &S,
        mut buffers: Buffers<'_>,
        boundary: Option<Boundary>,
        rest: &mut &[u8],
        at_end: bool,
    ) -> Attended {
        let (tables, chunk) = (source.transducer(), chunk_of(rest));
        let pause = match self.task {
            _ if boundary.is_some() => boundary.map(Pause::At),
            Task::Deliver => Some(Pause::TextUpTo(self.leaf_end)),
            Task::Failed => return Attended::Spent,
            _ if tables.has_doubts() && self.doubts.is_open() => self
                .follow_doubt(source, &mut buffers, chunk, at_end)
                .unwrap_or_else(|Full| {
                    self.fail_as_full();
                    None
                }),
            Task::Stall => self.after_scan(source, buffers.slots, chunk, at_end),
            Task::Halt => self.after_chain(source, buffers.slots, chunk, at_end),
            _ => return Attended::Spent,
        };
        let end = match pause {
            None => return Attended::Ready,
            Some(Pause::At(boundary)) if boundary.is(Op::Open) => {
                self.depth = self.depth.wrapping_add(1);
                return Attended::Due(Due::without_text(Kind::Enter, boundary.rule()));
            }
            Some(Pause::At(boundary)) if boundary.is(Op::Close) => {
                self.depth = self.depth.wrapping_sub(1);
                return self.after_node(Due::without_text(Kind::Exit, boundary.rule()), rest);
            }
            Some(Pause::At(boundary)) => {
                (self.leaf_end, self.after_leaf) = (boundary.position, self.task);
                self.task = Task::Deliver;
                boundary.position
            }
            Some(Pause::TextUpTo(end)) => end,
        };
        self.take_text(source, buffers, rest, end)
    }

    /// Once the root has ended, `rest` is what follows it.
    #[inline(always)]
    fn after_node(&mut self, due: Due, rest: &mut &[u8]) -> Attended {
        if self.depth == 0 {
            self.window.advance(rest);
        }
        Attended::Due(due)
    }

    /// Stores or delivers the leaf's text up to `end`. Unless the leaf ends there, the chunk is then used up.
    #[inline(always)]
    fn take_text(
        &mut self,
        source: &S,
        buffers: Buffers<'_>,
        rest: &mut &[u8],
        end: Word,
    ) -> Attended {
        let (stores, closes) = ((buffers.text, &*buffers.held), self.task == Task::Deliver);
        if let Some(due) = self.leaf.take(&self.window, stores, rest, end, closes) {
            if self.leaf.phase != Phase::Closed {
                return Attended::Due(due);
            }
            self.task = self.after_leaf;
            return self.after_node(due, rest);
        }
        if !source.transducer().holds_text {
            self.window.advance(rest);
        } else if self
            .window
            .advance_holding(buffers.held, rest, end)
            .is_err()
        {
            self.fail_as_full();
        }
        // Only on a host can it be longer than a chunk.
        match usize::BITS > Word::BITS && !rest.is_empty() {
            true => Attended::Ready,
            false => Attended::Spent,
        }
    }

    /// Takes the end or a field, or else delivers what is certain without the next byte.
    #[inline(always)]
    fn after_scan(
        &mut self,
        source: &S,
        slots: &[Word],
        chunk: &[u8],
        at_end: bool,
    ) -> Option<Pause> {
        let tables = source.transducer();
        let (table, state) = (tables.table, self.state(source));
        let class = self.class_after_segment(source, at_end);
        self.is_idle = class.is_none();
        let cell = table.cell(state, class.unwrap_or(tables.idle_class()));
        if let Some(chain) = table.escape(cell) {
            self.begin_chain(source, chain);
        } else if self.is_idle {
            self.task = Task::Scan;
            return self.wait(slots, self.window.position());
        } else if let Some(next) = tables.field_class.and(table.only_shift(state, cell)) {
            (self.task, self.target) = (Task::Take, next.0 as u16);
        } else {
            self.reject(chunk);
        }
        None
    }

    /// Ends a chain that takes no terminal: a doubt, the end, a rejection, or the chain for a pause.
    #[inline(always)]
    fn after_chain(
        &mut self,
        source: &S,
        slots: &[Word],
        chunk: &[u8],
        at_end: bool,
    ) -> Option<Pause> {
        let tables = source.transducer();
        let was_idle = core::mem::take(&mut self.is_idle);
        let mut held = self.window.position();
        self.task = Task::Scan;
        let step = tables.steps.get(usize::from(self.step.wrapping_sub(1)))?;
        match step.op {
            Op::Doubt | Op::DoubtAtStart if tables.has_doubts() => {
                self.doubts
                    .begin(self.target, step.op == Op::DoubtAtStart, held);
                return None;
            }
            Op::Accept if at_end => {
                self.task = Task::Accepted;
                return None;
            }
            Op::Wait => {
                self.taken_early = if self.payload > 0 { 0 } else { step.operand };
                held = self.registers.of(step, held);
            }
            _ => {}
        }
        if !was_idle {
            self.reject(chunk);
        }
        self.scan_on();
        // The caller may have gone on to another chunk, or to the end, between two events.
        let must_wait = self.is_rejected || !at_end && self.window.read >= chunk.len();
        (was_idle && must_wait).then(|| self.wait(slots, held))?
    }

    /// All that is certain has been delivered, bar the text from `held` on.
    #[inline(always)]
    pub(super) fn wait(&mut self, slots: &[Word], held: Word) -> Option<Pause> {
        if self.is_rejected {
            self.task = Task::Failed;
            return None;
        }
        let is_older = |&mark: &Word| self.window.age(mark) > self.window.age(held);
        let marked = self.queue.start(slots).filter(is_older);
        Some(Pause::TextUpTo(marked.unwrap_or(held)))
    }
}
