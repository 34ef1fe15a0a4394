//! Works out the error of a stream that has stopped.

use super::{Stream, Task};
use crate::byte_set::ByteSet;
use crate::error::{Cause, Error};
use crate::tree::source::{TreeSource, Witness};
use crate::tree::step::Op;

impl<S: TreeSource> Stream<S> {
    /// The answer to every call after the last event. `rest` is left at the fault.
    #[cold]
    pub(super) fn stop<T>(&mut self, source: &S, rest: &mut &[u8]) -> Result<Option<T>, Error> {
        self.window.advance(rest);
        let cause = match (self.task, rest.first()) {
            (Task::Failed(cause), _) => cause,
            (_, None) => return Ok(None),
            (_, Some(&byte)) => {
                return Err(Error::new(
                    Cause::Byte(byte),
                    self.window.offset(),
                    ByteSet::EMPTY,
                ));
            }
        };
        if let Some(kernel) = self
            .witness
            .kernel()
            .filter(|_| !source.transducer().is_exact)
        {
            // The witness is ahead by as much as the chunk allowed, so it cannot place `Capacity`.
            let error = kernel.finish(&source.check()).err();
            let out_of_memory = Error::new(Cause::Capacity, self.window.offset(), ByteSet::EMPTY);
            return Err(error
                .filter(|_| cause != Cause::Capacity)
                .unwrap_or(out_of_memory));
        }
        Err(Error::new(
            cause,
            self.window.offset(),
            self.expected(source),
        ))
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
