//! What the codes of a table stand for.

/// An integer wide enough for every code of a table.
pub trait Code: Copy + Send + Sync + 'static {
    /// A code that is a miss in every table.
    const MISS: usize;
    /// The first code.
    const ZERO: Self;
    /// The code as an index.
    fn widen(self) -> usize;
    /// The inverse of [`widen`](Self::widen).
    fn narrow(code: usize) -> Self;
}

macro_rules! impl_code {
    ($($integer:ty),*) => {$(
        impl Code for $integer {
            const MISS: usize = Self::MAX as usize;
            const ZERO: Self = 0;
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
pub(crate) struct Cell(pub(super) usize);

impl Cell {
    /// Whether this is a plain shift to `state`, and no run.
    #[inline(always)]
    pub fn is_shift_to(self, state: State) -> bool {
        self.0 == state.0
    }
}
