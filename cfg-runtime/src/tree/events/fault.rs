//! Works out the error of a stream that has stopped.

use super::{Owner, Stream, Task};
use crate::byte_set::ByteSet;
use crate::error::{Cause, Error};
use crate::tree::source::{TreeSource, Witness};
use crate::tree::step::Op;

impl<S: TreeSource> Stream<S> {
    /// Why there are no more events: for want of input, or for this error. `rest` is then left at the fault.
    #[inline(always)]
    pub(crate) fn outcome(owner: &mut impl Owner<S>, rest: &mut &[u8]) -> Result<(), Error> {
        let (stream, source, _) = owner.parts();
        match stream.task == Task::Failed || stream.task == Task::Accepted && !rest.is_empty() {
            true => Err(stream.diagnose(&source, rest)),
            false => Ok(()),
        }
    }

    #[cold]
    fn diagnose(&mut self, source: &S, rest: &mut &[u8]) -> Error {
        self.window.advance(rest);
        let (mut cause, is_exact) = (self.cause, source.transducer().is_exact);
        if let (Task::Accepted, Some(&byte)) = (self.task, rest.first()) {
            cause = Cause::Byte(byte);
        } else if !is_exact {
            // The witness is ahead by as much as the chunk allowed, so it cannot place `Capacity`.
            if let Some(kernel) = self.witness.kernel().filter(|_| cause != Cause::Capacity)
                && let Some(cause) = kernel.fault_at_end(&source.check())
            {
                return kernel.error(&source.check(), cause);
            }
            cause = Cause::Capacity;
        }
        let can_tell = is_exact && self.task == Task::Failed;
        let expected = ByteSet::of(|byte| can_tell && self.expects(source, byte));
        Error::new(cause, self.window.offset(), expected)
    }

    /// Every return of an exact transducer is a switch before all else in its chain.
    #[inline(always)]
    fn expects(&self, source: &S, byte: u8) -> bool {
        let tables = source.transducer();
        let state = tables.table.in_bounds(self.state(source));
        let (popped, position) = self.popped;
        let has_popped = position == self.window.position() && position != 0;
        let top = if has_popped { popped } else { self.stack.top };
        let begins = |chain: usize, op: Op| {
            let [first, target] = *tables.chains.get(chain)?;
            (tables.uses(op) && tables.steps.get(usize::from(first))?.op == op).then_some(target)
        };
        let cell = tables.table.cell_for(state, byte);
        let chain = tables.table.escape(cell);
        let switch = chain.and_then(|chain| begins(chain, Op::Switch));
        let rejection = switch.and_then(|target| begins(top.case(&tables, target), Op::Reject));
        !tables.table.is_miss(cell) && rejection.is_none()
    }
}
