//! What a move of the transducer does, before it is encoded as steps.

use super::Kind;
use super::frames::FrameId;
use super::reading::Time;

/// What the transducer does at run time. The runtime's `Op` says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Output {
    Open(Kind, Time),
    Close(Kind, Time),
    Mark(Time),
    Wrap(Kind),
    Adopt(Kind),
    Unmark,
    Tail(Kind, bool),
    Unwind(Time),
    Note(Kind),
    Ambiguous,
    Push(FrameId),
    Pop,
    /// Sets the first register to the second.
    Copy(Time, Time),
}

impl Output {
    /// The same with `time` for the present position.
    pub fn at(mut self, time: Time) -> Self {
        if let Self::Open(_, at) | Self::Close(_, at) | Self::Mark(at) | Self::Unwind(at) =
            &mut self
        {
            *at = time;
        }
        self
    }
}
