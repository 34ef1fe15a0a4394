//! The steps of the transducer. The runtime is built from this file too.

/// Register 0 holds the present position, and the others hold earlier ones.
pub const REGISTERS: usize = 8;

/// The slots of a parser that a node takes.
pub const NODE_SLOTS: usize = 3;
/// The slots of a parser that a mark takes.
pub const MARK_SLOTS: usize = 3;
/// The slots of an item or a match in the forest.
pub const RECORD_SLOTS: usize = 6;
/// The slots of the header of a column there.
pub const HEADER_SLOTS: usize = 2;
/// With at most this many columns in use at once, the forest prunes nothing.
pub const FEW_COLUMNS: usize = 16;

/// One link in the chain that a cell of the table leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// What it does.
    pub op: Op,
    /// Where, for an operation that has a position.
    pub register: u8,
    /// Whether a leaf that is yet to be announced may need earlier text.
    pub holds_text: bool,
    /// Whether the byte is then taken.
    pub is_last: bool,
    /// A rule, unless `op` says otherwise.
    pub operand: u16,
    /// The next step, or after the last one the next state.
    pub next: u16,
}

macro_rules! ops {
    ($($(#[$doc:meta])* $op:ident,)*) => {
        /// What a [`Step`] does. A *mark* is a place at which nodes can be opened later.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($(#[$doc])* $op,)*
        }

        impl Op {
            const ALL: &[Self] = &[$(Self::$op),*];
        }
    };
}

ops! {
    /// Opens a node.
    Open,
    /// Closes the innermost node.
    Close,
    /// Opens a node that can hold no other.
    OpenLeaf,
    /// Closes it.
    CloseLeaf,
    /// Sets a mark.
    Mark,
    /// Opens a node at the top mark, which stays outside it.
    Wrap,
    /// The same for a leaf.
    WrapLeaf,
    /// Opens a node at the top mark, which is then inside it.
    Adopt,
    /// Drops the top mark.
    Unmark,
    /// Leaves the innermost node for the next `Unwind` to close, as the last that it does.
    FirstTail,
    /// Leaves it one more.
    Tail,
    /// Closes the nodes of tail recursion.
    Unwind,
    /// Goes to the case at the operand plus the top frame.
    Switch,
    /// Pushes the frame in the operand.
    Push,
    /// Pops a frame.
    Pop,
    /// Sets the register in the operand.
    Copy,
    /// Passes a note.
    Note,
    /// Tells that the input has another tree.
    Ambiguous,
    /// Does nothing.
    Shift,
    /// Goes to the next state without taking the byte.
    Stay,
    /// Hands over to the forest, in the state that the operand is its code for.
    Doubt,
    /// The same before any input.
    DoubtAtStart,
    /// Ends the chain for no input, whose visible steps the next chain repeats. The operand counts
    /// them, and the text from the register on is still in doubt.
    Wait,
    /// Ends a sentence, if the input ends here.
    Accept,
    /// No sentence goes on so.
    Reject,
}

impl Op {
    /// Whether it can lead to an event.
    #[inline(always)]
    pub const fn is_visible(self) -> bool {
        (self as u8) < Self::Switch as u8
    }

    /// Its bit in a set of operations.
    #[inline(always)]
    pub const fn bit(self) -> u32 {
        1 << self as u8
    }
}

impl Step {
    /// The step as a number, in which form generated code holds it.
    pub const fn pack(self) -> u64 {
        (self.op as u64)
            | (self.register as u64) << 8
            | (self.holds_text as u64) << 16
            | (self.is_last as u64) << 17
            | (self.operand as u64) << 32
            | (self.next as u64) << 48
    }

    /// The inverse of [`pack`](Self::pack), for compile time.
    pub const fn unpack(number: u64) -> Self {
        Self {
            op: Op::ALL[number as u8 as usize],
            register: (number >> 8) as u8,
            holds_text: number >> 16 & 1 != 0,
            is_last: number >> 17 & 1 != 0,
            operand: (number >> 32) as u16,
            next: (number >> 48) as u16,
        }
    }

    /// Unpacks all of `numbers`.
    pub const fn unpack_all<const N: usize>(numbers: &[u64; N]) -> [Self; N] {
        let mut steps = [Self::unpack(0); N];
        let mut index = 0;
        while index < N {
            steps[index] = Self::unpack(numbers[index]);
            index += 1;
        }
        steps
    }
}
