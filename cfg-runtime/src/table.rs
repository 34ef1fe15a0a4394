//! The format of the rule table. It is private to one version of the runtime and the compiler.
//!
//! Each rule that still nests is a *machine*: an automaton over bytes and other machines. A state
//! is the CNF nonterminal for a prefix of the machine's body, and a move `Q —X→ R` is the rule
//! `R → Q X`. Machine 0 derives the sentences.
//!
//! The cell for a state and a byte class holds a code:
//!
//! | Code | Meaning |
//! |---|---|
//! | below `finals` | Shift to this state, in which its machine may finish. |
//! | below `states` | Shift to this state. |
//! | below `states + calls.len()` | Make this call. |
//! | up to `MISS` | A choice. Its shifts and calls are listed in `forks`, from this offset up to a `MISS`. If the state is final, finishing is a choice too. |
//! | `MISS` | No move. If the state is final, finish. |

/// An integer wide enough for every code of a table.
pub trait Code: Copy + Send + Sync + 'static {
    /// The code for "no move".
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

/// A decoded cell.
#[derive(Clone, Copy)]
pub(crate) enum Action {
    Only(Move),
    Fork,
    Miss,
}

/// A grammar's rules.
#[derive(Clone, Copy)]
pub struct Table<'a, C> {
    /// The class of each byte.
    pub classes: &'a [u8; 256],
    /// The codes. Without `labels`, a column of `states` cells for each class in turn.
    pub cells: &'a [C],
    /// If not empty, rows overlap: a state's code is the offset of its row, and each cell is
    /// labelled with the class that it is for.
    pub labels: &'a [u8],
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
}

impl<C: Code> Table<'_, C> {
    #[inline(always)]
    pub(crate) fn class(&self, byte: u8) -> Class {
        Class(self.classes[usize::from(byte)].into())
    }

    #[inline(always)]
    pub(crate) fn code(&self, state: State, class: Class) -> usize {
        let cell = if self.labels.is_empty() {
            self.cells.get(class.0 * self.states + state.0)
        } else {
            let index = state.0 + class.0;
            match self.labels.get(index) {
                Some(&label) if usize::from(label) == class.0 => self.cells.get(index),
                _ => None,
            }
        };
        cell.map_or(C::MISS, |code| code.widen())
    }

    #[inline(always)]
    pub(crate) fn action(&self, state: State, class: Class) -> Action {
        self.decode(self.code(state, class))
    }

    #[inline(always)]
    pub(crate) fn decode(&self, code: usize) -> Action {
        if code < self.states {
            Action::Only(Move::Shift(State(code)))
        } else if code - self.states < self.calls.len() {
            Action::Only(Move::Call(CallId(code - self.states)))
        } else if self.has_forks() && code != C::MISS {
            Action::Fork
        } else {
            Action::Miss
        }
    }

    /// Takes bytes for as long as each is a plain shift, and returns the rest.
    #[inline(always)]
    pub(crate) fn shift_along<'i>(&self, state: &mut State, mut input: &'i [u8]) -> &'i [u8] {
        while let [byte, rest @ ..] = input {
            let code = self.code(*state, self.class(*byte));
            if code >= self.states {
                break;
            }
            (*state, input) = (State(code), rest);
        }
        input
    }

    /// Every move that `class` allows from `state`.
    #[inline(always)]
    pub(crate) fn moves(&self, state: State, class: Class) -> impl Iterator<Item = Move> {
        let mut code = self.code(state, class);
        let mut rest: &[C] = &[];
        if let Action::Fork = self.decode(code) {
            let offset = code - self.states - self.calls.len();
            if let Some([first, others @ ..]) = self.forks.get(offset..) {
                (code, rest) = (first.widen(), others);
            }
        }
        let mut rest = rest.iter();
        core::iter::from_fn(move || {
            let Action::Only(only) = self.decode(code) else {
                return None;
            };
            code = rest.next().map_or(C::MISS, |next| next.widen());
            Some(only)
        })
    }

    #[inline(always)]
    pub(crate) fn is_final(&self, state: State) -> bool {
        state.0 < self.finals
    }

    /// Whether it can be of use to finish in `state` when `class` comes next.
    #[inline(always)]
    pub(crate) fn finishes_before(&self, state: State, class: Class) -> bool {
        self.is_final(state) && !matches!(self.action(state, class), Action::Only(_))
    }

    #[inline(always)]
    pub(crate) fn owner(&self, state: State) -> Machine {
        Machine(self.code(state, Class(self.owner_class)))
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
        size_of_val(self.classes)
            + size_of_val(self.cells)
            + size_of_val(self.labels)
            + size_of_val(self.calls)
            + size_of_val(self.callers)
            + size_of_val(self.forks)
    }
}
