//! Lookups in the rule table, whose format `cfg-compiler` defines in its `format` module.

mod alphabet;
mod codes;
mod inspect;
mod shifts;

#[allow(dead_code, reason = "the compiler's half of the format comes along")]
mod format {
    cfg_macro::table_format!();
}

pub use alphabet::Alphabet;
pub use codes::Code;
pub(crate) use codes::{Call, CallId, Cell, Class, Machine, Move, State};
pub use format::{Encoding, Instruction, NUMBER_BYTES, Table};
use shifts::IS_HOST;

impl<C: Code> Table<'_, C> {
    #[inline(always)]
    pub(crate) fn class(&self, byte: u8) -> Class {
        Class(self.flagged_class(byte) >> self.flag_bits)
    }

    #[inline(always)]
    fn flagged_class(&self, byte: u8) -> usize {
        (self.classes.get(usize::from(byte)))
            .map_or(byte, |&class| class)
            .into()
    }

    #[inline(always)]
    pub(crate) fn cell(&self, state: State, class: Class) -> Cell {
        // No closure here may hold `self`: one that is not inlined copies the table to the stack.
        Cell(match (self.tag_bit, self.labels) {
            (None, []) => self.unlabelled(state.0 * self.stride, class.0),
            // Another class's tag is left standing, which makes the code a miss.
            (Some(bit), _) => self.unlabelled(state.0, class.0) ^ class.0 << bit,
            (None, _) => match self.labelled(state.0, class.0) {
                Some(code) => code,
                None => self.inherited(state.0, class.0).unwrap_or(C::MISS),
            },
        })
    }

    /// The cell for the class of `byte`.
    #[inline(always)]
    pub(crate) fn cell_for(&self, state: State, byte: u8) -> Cell {
        self.cell(state, self.class(byte))
    }

    #[inline(always)]
    fn unlabelled(&self, row: usize, class: usize) -> usize {
        let code = match IS_HOST || size_of::<C>() == 1 {
            // The class is known sooner than the state, so it is added first.
            true => self.cells.get(class..).and_then(|column| column.get(row)),
            false => self.cells.get(row.wrapping_add(class)),
        };
        code.map_or(C::MISS, |code| code.widen())
    }

    #[inline(always)]
    fn labelled(&self, row: usize, class: usize) -> Option<usize> {
        let index = row.wrapping_add(class);
        match usize::from(*self.labels.get(index)?) == class {
            true => Some(self.cells.get(index)?.widen()),
            false => None,
        }
    }

    #[inline(always)]
    fn inherited(&self, row: usize, class: usize) -> Option<usize> {
        self.labelled(self.labelled(row, self.parent_class?)?, class)
    }

    /// The same state, but the optimiser knows that its lookups need no bounds check.
    #[inline(always)]
    pub(crate) fn in_bounds(&self, state: State) -> State {
        State(state.0.min(self.states - 1))
    }

    /// The same with a branch that is never taken.
    #[inline(always)]
    pub(crate) fn if_in_bounds(&self, state: State) -> Option<State> {
        (state.0 < self.states).then_some(state)
    }

    /// Where `state` goes, if its `cell` has a shift and no other choice.
    #[inline(always)]
    pub(crate) fn only_shift(&self, state: State, cell: Cell) -> Option<State> {
        let target = if cell.0 < self.states {
            cell.0
        } else {
            state.0
        };
        (cell.0 < self.first_call()).then_some(State(target))
    }

    /// Whether `cell` keeps the state, as part of a run.
    #[inline(always)]
    pub(crate) fn is_run(&self, cell: Cell) -> bool {
        cell.0.wrapping_sub(self.states) < self.runs
    }

    /// The number of the escape, if `cell` is one.
    #[inline(always)]
    pub(crate) fn escape(&self, cell: Cell) -> Option<usize> {
        let index = cell.0.wrapping_sub(self.first_escape());
        (index < self.escapes).then_some(index)
    }

    /// The call, if `cell` has one and no other choice.
    #[inline(always)]
    pub(crate) fn only_call(&self, cell: Cell) -> Option<CallId> {
        let index = cell.0.wrapping_sub(self.first_call());
        (index < self.calls.len()).then_some(CallId(index))
    }

    #[inline(always)]
    pub(crate) fn is_miss(&self, cell: Cell) -> bool {
        cell.0 >= self.first_escape() + self.escapes
    }

    /// Whether `cell` has a shift or a call.
    #[inline(always)]
    pub(crate) fn has_move(&self, cell: Cell) -> bool {
        cell.0 < self.first_escape()
    }

    #[inline(always)]
    const fn first_escape(&self) -> usize {
        self.first_fork() + self.forks.len()
    }

    #[inline(always)]
    const fn first_call(&self) -> usize {
        self.states + self.runs
    }

    #[inline(always)]
    const fn first_fork(&self) -> usize {
        self.first_call() + self.calls.len()
    }

    /// Every move that `class` allows from `state`.
    #[inline(always)]
    pub(crate) fn moves(&self, state: State, class: Class) -> impl Iterator<Item = Move> {
        self.moves_in(state, self.cell(state, class))
    }

    /// Every move in a `cell` of `state`.
    #[inline(always)]
    pub(crate) fn moves_in(&self, state: State, mut cell: Cell) -> impl Iterator<Item = Move> {
        let fork = self.forks.get(cell.0.wrapping_sub(self.first_fork())..);
        let mut rest = fork.unwrap_or(&[]).iter();
        if let Some(first) = rest.next() {
            cell = Cell(first.widen());
        }
        core::iter::from_fn(move || {
            let step = match self.only_shift(state, cell) {
                Some(target) => Move::Shift(target),
                None => Move::Call(self.only_call(cell)?),
            };
            cell = Cell(rest.next().map_or(C::MISS, |next| next.widen()));
            Some(step)
        })
    }

    /// What `state` does in place of moves, and the two states that may follow.
    #[inline(always)]
    pub(crate) fn instruction(&self, state: State) -> Option<(Instruction, [State; 2])> {
        self.instructions.first()?;
        let (instruction, next) = Instruction::from_words(self.instruction_words(state.0)?);
        Some((instruction, next.map(|code| State(code.into()))))
    }

    #[inline(always)]
    pub(crate) fn is_final(&self, state: State) -> bool {
        state.0 < self.finals
    }

    /// Whether `state` is known to be final and to have no move.
    #[inline(always)]
    pub(crate) fn is_dead_end(&self, state: State) -> bool {
        self.dead_ends.unbounded_shr(state.0 as u32) & 1 != 0
    }

    /// Whether it can be of use to finish in `state` when `class` comes next.
    #[inline(always)]
    pub(crate) fn finishes_before(&self, state: State, class: Class) -> bool {
        self.is_final(state) && self.cell(state, class).0 >= self.first_fork()
    }

    #[inline(always)]
    pub(crate) fn owner(&self, state: State) -> Machine {
        Machine(self.cell(state, Class(self.owner_class)).0)
    }

    #[inline(always)]
    pub(crate) fn call(&self, id: CallId) -> Call {
        let codes = self.calls.get(id.0);
        let [callee, entry, resume] = codes.copied().unwrap_or([C::narrow(0); 3]);
        Call {
            callee: Machine(callee.widen()),
            entry: State(entry.widen()),
            resume: State(resume.widen()),
        }
    }

    /// The state after the first byte of a call, if the table lists those.
    #[inline(always)]
    pub(crate) fn opening(&self, id: CallId) -> Option<State> {
        let &[opening, ..] = self.calls.get(id.0).filter(|_| self.has_openings)?;
        Some(State(opening.widen()))
    }

    /// The places in `calls` that call `machine`.
    #[inline(always)]
    pub(crate) fn calls_of(&self, machine: Machine) -> core::ops::Range<usize> {
        let bound = |index: usize| self.callers.get(index).map_or(0, |call| call.widen());
        bound(machine.0)..bound(machine.0 + 1)
    }
}

impl<C> Table<'_, C> {
    /// Whether more than one item can be live, which takes a chart.
    #[inline(always)]
    pub const fn has_forks(&self) -> bool {
        !self.forks.is_empty()
    }
}
