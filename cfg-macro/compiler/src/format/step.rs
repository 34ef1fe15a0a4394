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

/// One link in the chain that a cell of the table leads to. A chain is the place of its first step, and
/// a *target*: the next state, unless its last step says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// What it does.
    pub op: Op,
    /// The register, and in the top bit whether it is the last of its chain.
    flags: u8,
    /// A rule, unless `op` says otherwise.
    pub operand: u16,
}

macro_rules! ops {
    ($($(#[$doc:meta])* $op:ident,)*) => {
        /// What a [`Step`] does. A *mark* is a place at which nodes can be opened later.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// Goes to the chain that is listed at the target plus the top frame.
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
    /// Goes to the target without taking the byte.
    Stay,
    /// Hands over to the forest, in the state that the target is its code for.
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
    /// The position is in `register`, if `op` has one.
    pub const fn new(op: Op, register: u8, operand: u16, is_last: bool) -> Self {
        Self {
            op,
            flags: register | (is_last as u8) << 7,
            operand,
        }
    }

    /// Where its position is.
    #[inline(always)]
    pub const fn register(self) -> usize {
        self.flags as usize % REGISTERS
    }

    /// Whether the byte is then taken.
    #[inline(always)]
    pub const fn is_last(self) -> bool {
        (self.flags as i8) < 0
    }

    /// The step as a number, in which form generated code holds it.
    pub const fn pack(self) -> u32 {
        (self.op as u32) | (self.flags as u32) << 8 | (self.operand as u32) << 16
    }

    /// The inverse of [`pack`](Self::pack), for compile time.
    pub const fn unpack(number: u32) -> Self {
        Self {
            op: Op::ALL[number as u8 as usize],
            flags: (number >> 8) as u8,
            operand: (number >> 16) as u16,
        }
    }

    /// Unpacks all of `numbers`.
    pub const fn unpack_all<const N: usize>(numbers: &[u32; N]) -> [Self; N] {
        let mut steps = [Self::unpack(0); N];
        let mut index = 0;
        while index < N {
            steps[index] = Self::unpack(numbers[index]);
            index += 1;
        }
        steps
    }
}
