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
        let (cause, offset) = (self.cause, self.window.offset());
        if let (Task::Accepted, Some(&byte)) = (self.task, rest.first()) {
            return Error::new(Cause::Byte(byte), offset, ByteSet::EMPTY);
        }
        if let Some(kernel) = self
            .witness
            .kernel()
            .filter(|_| !source.transducer().is_exact)
        {
            // The witness is ahead by as much as the chunk allowed, so it cannot place `Capacity`.
            let error = kernel.finish(&source.check()).err();
            let out_of_memory = Error::new(Cause::Capacity, offset, ByteSet::EMPTY);
            return error
                .filter(|_| cause != Cause::Capacity)
                .unwrap_or(out_of_memory);
        }
        Error::new(cause, offset, self.expected(source))
    }

    /// Every return of an exact transducer is a switch before all else in its chain.
    fn expected(&self, source: &S) -> ByteSet {
        let tables = source.transducer();
        let state = tables.table.in_bounds(self.state(source));
        let (popped, position) = self.popped;
        let top = if position == self.window.position() && position != 0 {
            popped
        } else {
            self.stack.top
        };
        let mut bytes = ByteSet::EMPTY;
        bytes.add_where(|byte| {
            let cell = tables.table.cell(state, tables.table.class(byte));
            let begins = |chain: usize, op: Op| {
                let [first, target] = *tables.chains.get(chain)?;
                (tables.uses(op) && tables.steps.get(usize::from(first))?.op == op)
                    .then_some(target)
            };
            let switch = tables
                .table
                .escape(cell)
                .and_then(|chain| begins(chain, Op::Switch));
            let is_rejected =
                switch.and_then(|target| begins(top.case(&tables, target), Op::Reject));
            !tables.table.is_miss(cell) && is_rejected.is_none()
        });
        bytes
    }
}
