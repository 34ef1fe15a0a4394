//! Why an input was not accepted.

use crate::byte_set::{ByteSet, CLASS_WORDS, Quoted};
use crate::table::Alphabet;
use core::fmt;
use core::hash::{Hash, Hasher};

/// A rejection, a match without a value, or the lack of memory to reach a verdict.
///
/// ```
/// use cfg_runtime::ErrorKind;
///
/// cfg_runtime::cfg_grammar! { grammar list { l -> "[" ['0'..='9']* "]"; } }
///
/// let error = list::check("[12,]").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::UnexpectedByte);
/// assert_eq!((error.offset(), error.found()), (3, Some(b',')));
/// assert_eq!(error.to_string(), "unexpected ',' at byte 3, expected '0'..'9' or ']'");
/// ```
#[derive(Clone, Copy)]
pub struct Error {
    packed: Packed,
    offset: usize,
}

/// A [`Detail`] in the room that a cause and a bit for each byte take.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "the fillers are only copied")]
enum Packed {
    Bytes(Cause, Filler, [u32; 8]),
    Classes(Cause, Filler, [u32; CLASS_WORDS + 1], &'static Alphabet),
    Value(Invalid),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Detail {
    Input(Cause, ByteSet),
    Value(Invalid),
}

/// Stands where padding would, which the optimiser copies along with the set: unaligned, and so by
/// a `memcpy` of several hundred bytes of flash.
type Filler = [u8; align_of::<u32>().saturating_sub(1 + size_of::<Cause>())];

/// Why a match has no value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Invalid {
    /// An action said so.
    Message(&'static str),
    /// The text of this rule spells none.
    Rule(&'static str),
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence has this byte here. The offset is the length of the longest prefix of the input
    /// that some sentence begins with.
    UnexpectedByte,
    /// The input stops before a sentence is complete. The offset is the input's length.
    UnexpectedEnd,
    /// Memory ran out at the offset. This is no verdict: the input may or may not be a sentence.
    Capacity,
    /// The text fits the grammar, but what it says was refused. The offset is where that match
    /// starts.
    Invalid,
}

/// An [`ErrorKind`] with its details.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    Byte(u8),
    End,
    Capacity,
    /// The input is a sentence, and a parser's slots are too few for its tree.
    Slots,
    /// The caller turned a frame down.
    Rejected,
}

impl Error {
    #[inline(always)]
    pub(crate) const fn new(cause: Cause, offset: usize, expected: ByteSet) -> Self {
        let filler = [0; size_of::<Filler>()];
        let packed = match expected.into_parts() {
            ([classes @ .., _, _], Some(alphabet)) => {
                Packed::Classes(cause, filler, classes, alphabet)
            }
            (bytes, None) => Packed::Bytes(cause, filler, bytes),
        };
        Self { packed, offset }
    }

    pub(crate) const fn of_value(invalid: Invalid, offset: usize) -> Self {
        let packed = Packed::Value(invalid);
        Self { packed, offset }
    }

    #[inline(always)]
    pub(crate) const fn detail(&self) -> Detail {
        match self.packed {
            Packed::Bytes(cause, _, bytes) => {
                Detail::Input(cause, ByteSet::from_parts(bytes, None))
            }
            Packed::Classes(cause, _, [a, b, c, d, e, f], alphabet) => Detail::Input(
                cause,
                ByteSet::from_parts([a, b, c, d, e, f, 0, 0], Some(alphabet)),
            ),
            Packed::Value(invalid) => Detail::Value(invalid),
        }
    }

    /// What went wrong.
    #[must_use]
    pub const fn kind(&self) -> ErrorKind {
        match self.detail() {
            Detail::Input(Cause::Byte(_), _) => ErrorKind::UnexpectedByte,
            Detail::Input(Cause::End, _) => ErrorKind::UnexpectedEnd,
            Detail::Input(Cause::Capacity | Cause::Slots, _) => ErrorKind::Capacity,
            Detail::Input(Cause::Rejected, _) | Detail::Value(_) => ErrorKind::Invalid,
        }
    }

    /// How many bytes came before the fault. It stays at `usize::MAX` on a longer stream.
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// The byte at [`offset`](Self::offset), for an [`UnexpectedByte`](ErrorKind::UnexpectedByte).
    #[must_use]
    pub const fn found(&self) -> Option<u8> {
        match self.detail() {
            Detail::Input(Cause::Byte(byte), _) => Some(byte),
            _ => None,
        }
    }

    /// Exactly the bytes that some sentence has at [`offset`](Self::offset), after the input
    /// before it. Empty if the input had to end there, or if it is a sentence whose value could
    /// not be computed.
    #[must_use]
    pub const fn expected(&self) -> ByteSet {
        match self.detail() {
            Detail::Input(_, expected) => expected,
            Detail::Value(_) => ByteSet::EMPTY,
        }
    }

    /// What a failed `=>?` action said, for an [`Invalid`](ErrorKind::Invalid) that comes from one.
    #[must_use]
    pub const fn message(&self) -> Option<&'static str> {
        match self.detail() {
            Detail::Value(Invalid::Message(message)) => Some(message),
            _ => None,
        }
    }

    /// Why a match has no value, if that is the fault.
    pub(crate) const fn invalid(&self) -> Option<Invalid> {
        match self.detail() {
            Detail::Value(invalid) => Some(invalid),
            Detail::Input(..) => None,
        }
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.offset == other.offset && self.detail() == other.detail()
    }
}

impl Eq for Error {}

impl Hash for Error {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.offset, self.detail()).hash(state);
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (cause, expected) = match self.detail() {
            Detail::Input(cause, expected) => (cause, expected),
            Detail::Value(invalid) => return write!(f, "{invalid} at byte {}", self.offset),
        };
        match cause {
            Cause::Byte(byte) => write!(f, "unexpected {}", Quoted(byte))?,
            Cause::End => f.write_str("unexpected end of input")?,
            Cause::Capacity => return write!(f, "out of capacity at byte {}", self.offset),
            Cause::Slots => return write!(f, "out of parser slots at byte {}", self.offset),
            Cause::Rejected => return f.write_str("the frame was rejected"),
        }
        write!(f, " at byte {}, expected ", self.offset)?;
        if expected.is_empty() {
            f.write_str("end of input")
        } else {
            expected.fmt(f)
        }
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Message(message) => f.write_str(message),
            Self::Rule(rule) => f.write_str("invalid ").and_then(|()| f.write_str(rule)),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl core::error::Error for Error {}
