//! The text that values are made from.

use crate::error::Invalid;
use crate::tree::private::Halt;

/// Where the actions stopped, and why if it was a value's fault.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub offset: usize,
    pub invalid: Option<Invalid>,
}

impl Stop {
    pub const NONE: Self = Self {
        offset: 0,
        invalid: None,
    };
}

/// The input, and the first match in it that had no value.
pub struct Input<'input> {
    bytes: &'input [u8],
    pub(super) stop: Stop,
}

impl<'input> Input<'input> {
    /// Without a fault.
    #[inline(always)]
    pub fn new(bytes: &'input [u8]) -> Self {
        Self {
            bytes,
            stop: Stop::NONE,
        }
    }

    /// The bytes from `start` to `end`.
    #[inline(always)]
    pub fn text(&self, start: usize, end: usize) -> Result<&'input [u8], Halt> {
        self.bytes.get(start..end).ok_or(Halt)
    }

    /// The `value` that was read from a match of `rule` at `start`, if there is one.
    #[inline(always)]
    pub fn require<T>(
        &mut self,
        value: Option<T>,
        start: usize,
        rule: &'static str,
    ) -> Result<T, Halt> {
        value.ok_or_else(|| self.fail(start, Invalid::Rule(rule)))
    }

    /// The value in the `result` of an action for a match at `start`.
    #[inline(always)]
    pub fn accept<T>(&mut self, result: Result<T, &'static str>, start: usize) -> Result<T, Halt> {
        result.map_err(|message| self.fail(start, Invalid::Message(message)))
    }

    #[inline(always)]
    fn fail(&mut self, start: usize, invalid: Invalid) -> Halt {
        self.stop = Stop {
            offset: start,
            invalid: Some(invalid),
        };
        Halt
    }
}
