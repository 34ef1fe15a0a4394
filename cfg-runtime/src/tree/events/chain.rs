//! Scans up to a chain of steps, and takes those up to the next event.

use super::leaf::Leaf;
use super::queue::Boundary;
use super::{Buffers, Doubts, Stream, Task};
use crate::table::State;
use crate::tree::forest::Full;
use crate::tree::source::TreeSource;
use crate::tree::step::Op;
use crate::tree::transducer::{Frame, Positions};

impl<S: TreeSource> Stream<S> {
    /// The next boundary that makes an event, unless there is something to [attend](Self::attend) to first.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        source: &S,
        mut buffers: Buffers<'_>,
        chunk: &[u8],
    ) -> Option<Boundary> {
        let tables = source.transducer();
        loop {
            while tables.uses(Op::Mark)
                && self.task < Task::Deliver
                && let Some(boundary) = self.queue.pop(buffers.slots)
            {
                if let Some(boundary) = self.pass(boundary) {
                    return Some(boundary);
                }
            }
            if tables.has_doubts() && self.doubts.is_open() {
                return None;
            }
            if self.task != Task::Step {
                self.scan(source, chunk)?;
            }
            match self.take_steps(source, &mut buffers) {
                Ok(None) => {}
                Ok(boundary) => return boundary,
                Err(Full) => self.fail_as_full(),
            }
        }
    }

    #[inline(always)]
    pub(super) fn state(&self, source: &S) -> State {
        State(usize::from(self.state) ^ source.transducer().table.start)
    }

    #[inline(always)]
    fn go_to(&mut self, source: &S, state: State) {
        self.state = (state.0 ^ source.transducer().table.start) as u16;
    }

    #[inline(always)]
    pub(super) fn begin_chain(&mut self, source: &S, chain: usize) {
        let chain = source.transducer().chains.get(chain);
        let &[step, target] = chain.unwrap_or(&[u16::MAX; 2]);
        (self.task, self.step, self.target) = (Task::Step, step, target);
    }

    /// Begins the next chain, if that is the task and a byte of `chunk` leads to one.
    #[inline(always)]
    fn scan(&mut self, source: &S, chunk: &[u8]) -> Option<()> {
        let table = source.transducer().table;
        let mut state = match self.task {
            Task::Take => {
                self.take_terminal(source);
                State(self.target.into())
            }
            Task::Scan => self.state(source),
            _ => return None,
        };
        let segment = self.segment(source, chunk);
        let mut read = self.window.read;
        let stop = table.shift_along(&mut state, segment, &mut read);
        self.window.read = read;
        self.go_to(source, state);
        if let Some((_, cell)) = stop {
            if let Some(chain) = table.escape(cell) {
                self.begin_chain(source, chain);
                return Some(());
            }
            self.reject(chunk);
        }
        self.task = Task::Stall;
        None
    }

    /// Goes on with the chain until it ends or there may be an event.
    #[inline(always)]
    fn take_steps(
        &mut self,
        source: &S,
        buffers: &mut Buffers<'_>,
    ) -> Result<Option<Boundary>, Full> {
        let tables = source.transducer();
        let uses = |op| tables.uses(op);
        // Within a field nothing is certain, and a pause only tells which text to hold.
        let is_in_field = tables.field_class.is_some() && self.payload > 0;
        loop {
            let step = tables.steps.get(usize::from(self.step)).ok_or(Full)?;
            self.step = self.step.wrapping_add(1);
            if step.is_last() {
                self.task = Task::Take;
            }
            let position = |stream: &Self| stream.registers.of(step, stream.window.position());
            let mut emit = |stream: &mut Self, op, rule| {
                let boundary = Boundary::new(op, rule, position(stream));
                match uses(Op::Mark) && !stream.queue.is_empty() {
                    true => stream.queue.append(buffers.slots, boundary).map(|()| None),
                    false if op == Op::OpenLeaf => Ok(stream.pass(boundary)),
                    false => Ok(Some(boundary)),
                }
            };
            match step.op {
                op if (self.taken_early > 0 || is_in_field) && op.is_visible() => {
                    self.taken_early = self.taken_early.saturating_sub(1)
                }
                Op::OpenLeaf => _ = emit(self, Op::OpenLeaf, step.operand)?,
                op @ (Op::Open | Op::Close | Op::CloseLeaf) => return emit(self, op, step.operand),
                Op::Mark if uses(Op::Mark) => self.queue.mark(buffers.slots, position(self))?,
                Op::Wrap | Op::WrapLeaf | Op::Adopt if uses(Op::Mark) => {
                    self.queue.wrap(buffers.slots, step.op, step.operand)?
                }
                Op::Unmark if uses(Op::Mark) => self.queue.unmark(buffers.slots),
                Op::FirstTail | Op::Tail if uses(Op::Unwind) => {
                    let is_first = step.op == Op::FirstTail;
                    self.stack
                        .push_tail(buffers.stack, step.operand, is_first)?
                }
                Op::Unwind if uses(Op::Unwind) => {
                    let (rule, is_last) = self.stack.pop_tail(buffers.stack);
                    if !is_last {
                        (self.task, self.step) = (Task::Step, self.step.wrapping_sub(1));
                    }
                    return emit(self, Op::Close, rule);
                }
                Op::Switch if uses(Op::Switch) => {
                    self.begin_chain(source, self.stack.top.case(&tables, self.target));
                    continue;
                }
                Op::Push if uses(Op::Push) && !is_in_field => {
                    self.stack.push(buffers.stack, Frame(step.operand))?
                }
                Op::Pop if uses(Op::Pop) && !is_in_field => {
                    self.popped = (self.stack.top, self.window.position());
                    self.stack.pop(buffers.stack);
                }
                Op::Copy if uses(Op::Copy) => self.registers.set(step.operand, position(self)),
                Op::Shift | Op::Note | Op::Ambiguous => {}
                Op::Stay if uses(Op::Stay) && !is_in_field => {
                    self.is_idle = false;
                    self.go_to(source, State(self.target.into()));
                    self.scan_on();
                    return Ok(None);
                }
                _ => {
                    self.task = Task::Halt;
                    return Ok(None);
                }
            }
            // Any step can release what a mark holds back.
            if step.is_last() || uses(Op::Mark) {
                return Ok(None);
            }
        }
    }

    /// Goes back to scanning, unless the input is known to be wrong.
    #[inline(always)]
    pub(super) fn scan_on(&mut self) {
        self.task = if self.is_rejected {
            Task::Stall
        } else {
            Task::Scan
        };
    }

    /// Gives `boundary` back, unless it opens a leaf, which makes no event yet.
    #[inline(always)]
    pub(super) fn pass(&mut self, boundary: Boundary) -> Option<Boundary> {
        if boundary.is(Op::OpenLeaf) {
            self.leaf = Leaf::open(boundary.rule(), boundary.position);
            return None;
        }
        Some(boundary)
    }
}
