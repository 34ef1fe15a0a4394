//! What a recognizer does to its registers. The runtime compiles this file too.
//!
//! The registers are one *count* of the rounds that remain, and the *numbers* that are being read or
//! kept. A state that has an instruction has no moves: it is left at once, without input.

/// The size of a number's register: its value, and how far it has got.
pub const NUMBER_BYTES: usize = 5;

/// How bytes spell a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Encoding {
    /// `@decimal`
    Decimal,
    /// `@hex`
    Hex,
    /// `@be`
    BigEndian,
    /// `@le`
    LittleEndian,
    /// `@varint`
    Varint,
}

/// A step between two bytes. The state that follows is the first or the second of a pair. A number is
/// given by its register, or is `None` if it has no bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Instruction {
    /// Appends the last byte to a number. The first state follows.
    Digit {
        /// How the byte is read.
        encoding: Encoding,
        /// The number so far.
        from: Option<u8>,
        /// Where the result goes.
        to: u8,
    },
    /// Starts a counted field by setting the count. The second state follows if that is zero, and none
    /// if it is negative.
    Field {
        /// The number that gives the length.
        number: Option<u8>,
        /// What that is multiplied by.
        factor: u32,
        /// Whether `offset` is then subtracted, not added.
        subtracts: bool,
        /// The difference.
        offset: u32,
    },
    /// Sets the count, and not to zero. The first state follows.
    Load(u32),
    /// Takes one from the count. The second state follows if that leaves zero.
    Decrement {
        /// Whether every byte leads from the first state back to this one.
        takes_any_byte: bool,
    },
}

impl Instruction {
    /// The words for this instruction and the codes of the `next` states.
    pub fn to_words(self, next: [u16; 2]) -> [u32; 4] {
        let register = |number: Option<u8>| number.unwrap_or(u8::MAX);
        let (head, first, second) = match self {
            Self::Digit { encoding, from, to } => ([0, encoding as u8, register(from), to], 0, 0),
            Self::Field {
                number,
                factor,
                subtracts,
                offset,
            } => ([1, subtracts.into(), register(number), 0], factor, offset),
            Self::Load(count) => ([2, 0, 0, 0], count, 0),
            Self::Decrement { takes_any_byte } => ([3, takes_any_byte.into(), 0, 0], 0, 0),
        };
        let next = u32::from(next[0]) | u32::from(next[1]) << 16;
        [u32::from_le_bytes(head), next, first, second]
    }

    /// The inverse of [`to_words`](Self::to_words).
    #[inline(always)]
    pub fn from_words([head, next, first, second]: [u32; 4]) -> (Self, [u16; 2]) {
        let [kind, mode, number, to] = head.to_le_bytes();
        let number = (number != u8::MAX).then_some(number);
        let instruction = match kind {
            0 => Self::Digit {
                encoding: match mode {
                    0 => Encoding::Decimal,
                    1 => Encoding::Hex,
                    2 => Encoding::BigEndian,
                    3 => Encoding::LittleEndian,
                    _ => Encoding::Varint,
                },
                from: number,
                to,
            },
            1 => Self::Field {
                number,
                factor: first,
                subtracts: mode != 0,
                offset: second,
            },
            2 => Self::Load(first),
            _ => Self::Decrement {
                takes_any_byte: mode != 0,
            },
        };
        (instruction, [next as u16, (next >> 16) as u16])
    }
}
