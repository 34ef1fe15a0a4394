//! Lets `cfg-tool` read a table back through the lookups that the kernel makes.

use super::{Class, Code, Move, State, Table};

impl<C: Code> Table<'_, C> {
    /// Each move from `state` on `byte`: the callee's entry if it is a call, and the state after it.
    pub fn moves_on(&self, state: usize, byte: u8) -> impl Iterator<Item = (Option<usize>, usize)> {
        (self.moves(State(state), self.class(byte))).map(|step| match step {
            Move::Shift(target) => (None, target.0),
            Move::Call(call) => (Some(self.call(call).entry.0), self.call(call).resume.0),
        })
    }

    /// The words of the instruction that `state` has in place of moves.
    #[inline(always)]
    pub fn instruction_words(&self, state: usize) -> Option<[u32; 4]> {
        let index = self.escape(self.cell(State(state), Class(0)))?;
        self.instructions.get(index).copied()
    }
}
