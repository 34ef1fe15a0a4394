//! The format of the rule table. It is private to one version of the runtime and the compiler.
//!
//! Each rule that still nests is a *machine*: an automaton over bytes and other machines. A state
//! is the CNF nonterminal for a prefix of the machine's body, and a move `Q —X→ R` is the rule
//! `R → Q X`. Machine 0 derives the sentences.
//!
//! The cell for a state and a byte class holds a code. In ascending order, these stand for:
//!
//! | How many | Meaning |
//! |---|---|
//! | `states` | Shift to this state. Below `finals`, its machine may finish there. |
//! | `runs` | Stay in the state, for this byte and for all that follow with this run's flag. |
//! | `escapes` | Leave the loop of shifts. What then happens is up to the table's user. |
//! | `calls.len()` | Make this call. |
//! | `forks.len()` | A choice. Its shifts and calls are listed in `forks`, from this offset up to a miss. If the state is final, finishing is a choice too. |
//! | the rest | A miss: no move. If the state is final, finish. |

mod shifts;

/// An integer wide enough for every code of a table.
pub trait Code: Copy + Send + Sync + 'static {
    /// A code that is a miss in every table.
    const MISS: usize;
    /// The code as an index.
    fn widen(self) -> usize;
    /// The inverse of [`widen`](Self::widen).
    fn narrow(code: usize) -> Self;
}

macro_rules! impl_code {
    ($($integer:ty),*) => {$(
        impl Code for $integer {
            const MISS: usize = Self::MAX as usize;
            #[inline(always)]
            fn widen(self) -> usize {
                self.into()
            }
            #[inline(always)]
            fn narrow(code: usize) -> Self {
                code as Self
            }
        }
    )*};
}
impl_code!(u8, u16);

/// A CNF nonterminal: a place in a machine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct State(pub usize);

/// A set of bytes that the grammar does not tell apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Class(pub usize);

/// A rule that was not inlined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Machine(pub usize);

impl Machine {
    pub const ROOT: Self = Self(0);
}

/// A place in [`Table::calls`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct CallId(pub usize);

/// A move over a whole machine.
#[derive(Clone, Copy)]
pub(crate) struct Call {
    pub callee: Machine,
    /// Where the callee starts.
    pub entry: State,
    /// Where the caller goes on.
    pub resume: State,
}

/// One way to go on from a state.
#[derive(Clone, Copy)]
pub(crate) enum Move {
    Shift(State),
    Call(CallId),
}

/// The code for a state and a class.
#[derive(Clone, Copy)]
pub(crate) struct Cell(usize);

/// Where the cell for a state and a class is.
#[derive(Clone, Copy)]
pub enum Layout<'a> {
    /// Whole rows, one after another. A state's starts at its code times this.
    Dense(usize),
    /// Rows overlap, and a state's code is the offset of its row. From this bit up, a cell holds the
    /// class that it is for.
    Tagged(u32),
    /// The same for codes that leave no room: here is the class of each cell.
    Labelled(&'a [u8]),
    /// The same, but the cell for this extra class may name a row that has the cells left out.
    Inherited(&'a [u8], usize),
}

/// A grammar's rules.
#[derive(Clone, Copy)]
pub struct Table<'a, C> {
    /// For each byte, its class above `flag_bits` bits that tell which runs it belongs to.
    pub classes: &'a [u8; 256],
    /// At least `runs`.
    pub flag_bits: u32,
    /// How many sets of bytes have a flag.
    pub runs: usize,
    /// How many codes are escapes.
    pub escapes: usize,
    /// The codes.
    pub cells: &'a [C],
    /// Their order.
    pub layout: Layout<'a>,
    /// The callee, entry and resume state of each call, sorted by callee.
    pub calls: &'a [[C; 3]],
    /// For each machine, and one past the last, the first of its `calls`. Only with `forks`.
    pub callers: &'a [C],
    /// The moves of the cells that have a choice.
    pub forks: &'a [C],
    /// The entry of machine 0.
    pub start: usize,
    /// The first code that is not a final state.
    pub finals: usize,
    /// The first code that is not a state.
    pub states: usize,
    /// The extra class whose cell holds a state's machine. Only with `forks`.
    pub owner_class: usize,
    /// The most states that one byte can lead to.
    pub most_items: usize,
    /// The most calls that can be open, if nothing nests and there are no forks. They take no capacity.
    pub depth: Option<usize>,
}

impl<C: Code> Table<'_, C> {
    #[inline(always)]
    pub(crate) fn class(&self, byte: u8) -> Class {
        Class(self.flagged_class(byte) >> self.flag_bits)
    }

    #[inline(always)]
    fn flagged_class(&self, byte: u8) -> usize {
        self.classes[usize::from(byte)].into()
    }

    #[inline(always)]
    pub(crate) fn cell(&self, state: State, class: Class) -> Cell {
        // The class is known sooner than the state, so it is added first.
        let at = |row: usize| {
            let code = self.cells.get(class.0..).and_then(|column| column.get(row));
            code.map_or(C::MISS, |code| code.widen())
        };
        let labelled = |labels: &[u8], row: usize, class: usize| {
            let index = row.checked_add(class)?;
            let is_own = usize::from(*labels.get(index)?) == class;
            Some(self.cells.get(index).filter(|_| is_own)?.widen())
        };
        Cell(match self.layout {
            Layout::Dense(stride) => at(state.0 * stride),
            // Another class's tag is left standing, which makes the code a miss.
            Layout::Tagged(bit) => at(state.0) ^ class.0 << bit,
            Layout::Labelled(labels) => labelled(labels, state.0, class.0).unwrap_or(C::MISS),
            Layout::Inherited(labels, parent_class) => labelled(labels, state.0, class.0)
                .or_else(|| labelled(labels, labelled(labels, state.0, parent_class)?, class.0))
                .unwrap_or(C::MISS),
        })
    }

    /// The same state, but the optimiser knows that its lookups need no bounds check.
    #[inline(always)]
    pub(crate) fn in_bounds(&self, state: State) -> State {
        State(state.0.min(self.states - 1))
    }

    /// Where `state` goes, if its `cell` has a shift and no other choice.
    #[inline(always)]
    pub(crate) fn only_shift(&self, state: State, cell: Cell) -> Option<State> {
        let target = if cell.0 < self.states {
            cell.0
        } else {
            state.0
        };
        (cell.0 < self.first_escape()).then_some(State(target))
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
        cell.0 >= self.first_fork() + self.forks.len()
    }

    #[inline(always)]
    fn first_escape(&self) -> usize {
        self.states + self.runs
    }

    #[inline(always)]
    fn first_call(&self) -> usize {
        self.first_escape() + self.escapes
    }

    #[inline(always)]
    fn first_fork(&self) -> usize {
        self.first_call() + self.calls.len()
    }

    /// Every move that `class` allows from `state`.
    #[inline(always)]
    pub(crate) fn moves(&self, state: State, class: Class) -> impl Iterator<Item = Move> {
        let mut cell = self.cell(state, class);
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

    #[inline(always)]
    pub(crate) fn is_final(&self, state: State) -> bool {
        state.0 < self.finals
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

    #[inline(always)]
    pub(crate) fn callers(&self, machine: Machine) -> impl Iterator<Item = CallId> + use<C> {
        let bound = |index: usize| self.callers.get(index).map_or(0, |call| call.widen());
        (bound(machine.0)..bound(machine.0 + 1)).map(CallId)
    }
}

impl<C> Table<'_, C> {
    /// Whether more than one item can be live, which takes a chart.
    #[inline(always)]
    pub const fn has_forks(&self) -> bool {
        !self.forks.is_empty()
    }

    /// The size of the arrays.
    pub const fn bytes(&self) -> usize {
        let labels = match self.layout {
            Layout::Labelled(labels) | Layout::Inherited(labels, _) => labels.len(),
            _ => 0,
        };
        size_of_val(self.classes)
            + size_of_val(self.cells)
            + labels
            + size_of_val(self.calls)
            + size_of_val(self.callers)
            + size_of_val(self.forks)
    }
}
