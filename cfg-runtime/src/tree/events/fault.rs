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
            let check = source.check();
            return Err(match kernel.finish(&check) {
                Err(error) if kernel.has_failed() || cause != Cause::Capacity => error,
                _ => kernel.error(&check, Cause::Capacity),
            });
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
            let step = tables
                .table
                .escape(cell)
                .and_then(|step| tables.steps.get(step));
            let switch = step.filter(|step| tables.uses(Op::Switch) && step.op == Op::Switch);
            let case = switch.and_then(|switch| tables.steps.get(top.case(&tables, switch)));
            !tables.table.is_miss(cell) && case.is_none_or(|step| step.op != Op::Reject)
        });
        bytes
    }
}
