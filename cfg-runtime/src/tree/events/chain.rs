//! Scans up to a chain of steps, and takes those up to the next event.

use super::queue::Boundary;
use super::text::Leaf;
use super::{Buffers, Doubts, Pause, Stream, Task};
use crate::error::Cause;
use crate::table::State;
use crate::tree::forest::Full;
use crate::tree::source::TreeSource;
use crate::tree::step::{Op, Step};
use crate::tree::transducer::{Frame, Positions};

impl<S: TreeSource> Stream<S> {
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        source: &S,
        buffers: &mut Buffers<'_>,
        chunk: &[u8],
        at_end: bool,
    ) -> Pause {
        let tables = source.transducer();
        loop {
            let pause = match self.task {
                Task::Failed(_) => return Pause::Stopped,
                _ if tables.uses(Op::Mark) && self.queue.is_ready(buffers.slots) => Ok(self
                    .queue
                    .pop(buffers.slots)
                    .and_then(|it| self.announce(it))),
                _ if tables.has_doubts() && self.doubts.is_open() => {
                    self.follow_doubt(source, buffers, chunk, at_end)
                }
                Task::Accepted => return Pause::Stopped,
                task => 'chain: {
                    if task == Task::Take {
                        self.task = Task::Scan;
                        self.take_terminal(source);
                    }
                    if self.task == Task::Scan {
                        let pause = self.scan(source, buffers, chunk, at_end);
                        if pause.is_some() || self.task == Task::Scan {
                            break 'chain Ok(pause);
                        }
                    }
                    self.take_steps(source, buffers, chunk, at_end)
                }
            };
            match pause {
                Ok(None) => {}
                Ok(Some(pause)) => return pause,
                Err(Full) => self.task = Task::Failed(Cause::Capacity),
            }
        }
    }

    #[inline(always)]
    pub(super) fn state(&self, source: &S) -> State {
        State(usize::from(self.state) ^ source.transducer().table.start)
    }

    #[inline(always)]
    pub(super) fn go_to(&mut self, source: &S, state: State) {
        self.state = (state.0 ^ source.transducer().table.start) as u16;
    }

    #[inline(always)]
    fn begin_chain(&mut self, source: &S, chain: usize) {
        [self.step, self.target] = source
            .transducer()
            .chains
            .get(chain)
            .copied()
            .unwrap_or([u16::MAX; 2]);
    }

    #[inline(always)]
    fn scan(
        &mut self,
        source: &S,
        buffers: &Buffers<'_>,
        chunk: &[u8],
        at_end: bool,
    ) -> Option<Pause> {
        let tables = source.transducer();
        let (segment, mut state) = (self.segment(source, chunk), self.state(source));
        let mut read = self.window.read;
        let stopped = tables.table.shift_along(&mut state, segment, &mut read);
        self.window.read = read;
        self.go_to(source, state);
        let cell = match stopped {
            Some((_, cell)) => Some(cell),
            None => self
                .class_after_segment(source, at_end)
                .map(|class| tables.table.cell(state, class)),
        };
        if let Some(cell) = cell.filter(|_| !self.is_rejected) {
            if let Some(chain) = tables.table.escape(cell) {
                self.task = Task::Step;
                self.begin_chain(source, chain);
                return None;
            }
            if let Some(next) = tables.field_class.and(tables.table.only_shift(state, cell)) {
                self.go_to(source, next);
                self.take_terminal(source);
                return None;
            }
            self.is_rejected = true;
        }
        match tables
            .table
            .escape(tables.table.cell(state, tables.idle_class()))
        {
            Some(chain) => {
                self.task = Task::Idle;
                self.begin_chain(source, chain);
            }
            None => return Some(self.wait(buffers.slots, chunk, self.window.position())),
        }
        None
    }

    /// Goes on with the chain until it ends or has something to deliver.
    #[inline(always)]
    fn take_steps(
        &mut self,
        source: &S,
        buffers: &mut Buffers<'_>,
        chunk: &[u8],
        at_end: bool,
    ) -> Result<Option<Pause>, Full> {
        let tables = source.transducer();
        loop {
            let step = tables.steps.get(usize::from(self.step)).ok_or(Full)?;
            let pause = self.take_step(source, buffers, step, chunk, at_end)?;
            // Any step can release what a mark holds back.
            if pause.is_some()
                || tables.uses(Op::Mark)
                || !matches!(self.task, Task::Step | Task::Idle)
            {
                return Ok(pause);
            }
        }
    }

    #[inline(always)]
    fn take_step(
        &mut self,
        source: &S,
        buffers: &mut Buffers<'_>,
        step: &Step,
        chunk: &[u8],
        at_end: bool,
    ) -> Result<Option<Pause>, Full> {
        let tables = source.transducer();
        let uses = |op| tables.uses(op);
        let now = self.window.position();
        let position = self.registers.of(step, now);
        // Within a field nothing is certain, and a pause only tells which text to hold.
        let is_in_field = tables.field_class.is_some() && self.payload > 0;
        let mut boundary = Boundary {
            op: step.op,
            rule: step.operand,
            position,
        };
        let mut pause = None;
        match step.op {
            op if (self.taken_early > 0 || is_in_field) && op.is_visible() => {
                self.taken_early = self.taken_early.saturating_sub(1)
            }
            Op::Open | Op::Close | Op::OpenLeaf | Op::CloseLeaf => {
                pause = self.emit(source, buffers, boundary)?
            }
            Op::Mark if uses(Op::Mark) => self.queue.mark(buffers.slots, position)?,
            Op::Wrap | Op::WrapLeaf | Op::Adopt if uses(Op::Mark) => {
                self.queue.wrap(buffers.slots, step.op, step.operand)?
            }
            Op::Unmark if uses(Op::Mark) => self.queue.unmark(buffers.slots),
            Op::FirstTail | Op::Tail if uses(Op::Unwind) => {
                self.stack
                    .push_tail(buffers.stack, step.operand, step.op == Op::FirstTail)?
            }
            Op::Unwind if uses(Op::Unwind) => {
                let is_last;
                (boundary.op, (boundary.rule, is_last)) =
                    (Op::Close, self.stack.pop_tail(buffers.stack));
                pause = self.emit(source, buffers, boundary)?;
                if !is_last {
                    return Ok(pause);
                }
            }
            Op::Switch if uses(Op::Switch) => {
                self.begin_chain(source, self.stack.top.case(&tables, self.target));
                return Ok(None);
            }
            Op::Push if uses(Op::Push) && !is_in_field => {
                self.stack.push(buffers.stack, Frame(step.operand))?
            }
            Op::Pop if uses(Op::Pop) && !is_in_field => {
                self.popped = (self.stack.top, now);
                self.stack.pop(buffers.stack);
            }
            Op::Copy if uses(Op::Copy) => self.registers.set(step.operand, position),
            Op::Shift | Op::Note | Op::Ambiguous => {}
            Op::Stay if uses(Op::Stay) && !is_in_field => {
                self.task = Task::Scan;
                self.go_to(source, State(self.target.into()));
                return Ok(None);
            }
            Op::Doubt | Op::DoubtAtStart if tables.has_doubts() => {
                self.task = Task::Scan;
                self.doubts
                    .begin(self.target, step.op == Op::DoubtAtStart, now);
                return Ok(None);
            }
            Op::Accept if at_end => {
                self.task = Task::Accepted;
                return Ok(None);
            }
            _ => return Ok(self.end_chain(buffers, step, chunk, at_end)),
        }
        self.step = self.step.wrapping_add(1);
        if step.is_last() {
            self.task = Task::Take;
            self.go_to(source, State(self.target.into()));
        }
        Ok(pause)
    }

    /// Ends a chain that takes no terminal: a rejection, or the chain for a pause.
    #[inline(always)]
    fn end_chain(
        &mut self,
        buffers: &Buffers<'_>,
        step: &Step,
        chunk: &[u8],
        at_end: bool,
    ) -> Option<Pause> {
        let was_idle = core::mem::replace(&mut self.task, Task::Scan) == Task::Idle;
        self.is_rejected |= !was_idle;
        let mut held = self.window.position();
        if step.op == Op::Wait {
            self.taken_early = if self.payload > 0 { 0 } else { step.operand };
            held = self.registers.of(step, held);
        }
        // The caller may have gone on to another chunk, or to the end, between two events.
        let is_hungry = self.is_rejected || !at_end && self.window.read >= chunk.len();
        (was_idle && is_hungry).then(|| self.wait(buffers.slots, chunk, held))
    }

    /// Announces `boundary`, unless a mark holds it back.
    #[inline(always)]
    fn emit(
        &mut self,
        source: &S,
        buffers: &mut Buffers<'_>,
        boundary: Boundary,
    ) -> Result<Option<Pause>, Full> {
        if source.transducer().uses(Op::Mark) && !self.queue.is_empty() {
            return self.queue.append(buffers.slots, boundary).map(|()| None);
        }
        Ok(self.announce(boundary))
    }

    #[inline(always)]
    pub(super) fn announce(&mut self, boundary: Boundary) -> Option<Pause> {
        if boundary.op == Op::OpenLeaf {
            self.leaf = Leaf::open(boundary.rule, boundary.position);
            return None;
        }
        Some(Pause::At(boundary))
    }
}
