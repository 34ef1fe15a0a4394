//! What the transducer remembers besides its state and its stack.

use super::source::Transducer;
use super::step::{Op, REGISTERS, Step};
use crate::bits::Word;
use crate::table::CallId;

/// Positions at which a node may turn out to have started or ended.
#[derive(Clone, Copy)]
pub struct Registers([Word; REGISTERS]);

impl Registers {
    pub const ZERO: Self = Self([0; REGISTERS]);

    /// The position that `step` is about, when the transducer is at `now`.
    #[inline(always)]
    pub fn of<C>(&self, tables: &Transducer<'_, C>, step: &Step, now: Word) -> Word {
        match step.register() {
            register @ 1.. if tables.ops & Op::Copy.bit() != 0 => self.0[register],
            _ => now,
        }
    }

    #[inline(always)]
    pub fn set(&mut self, register: u16, position: Word) {
        self.0[usize::from(register) % REGISTERS] = position;
    }
}

/// The code of a frame. The top one is kept apart, and the stack holds those below it.
#[derive(Clone, Copy)]
pub struct Frame(pub u16);

impl Frame {
    /// Below the start rule.
    pub const BOTTOM: Self = Self(0);

    /// The chain that a switch with this `target` leads to.
    #[inline(always)]
    pub fn case<C>(self, tables: &Transducer<'_, C>, target: u16) -> usize {
        let case = tables.cases.get(usize::from(target.wrapping_add(self.0)));
        case.map_or(usize::MAX, |&chain| chain.into())
    }

    /// The frame for one of the forest's calls.
    pub fn of_call(call: CallId) -> Self {
        Self((call.0 as u16).wrapping_add(1))
    }

    /// The forest's calls, given the frames `below` this one from the bottom up.
    pub fn calls(self, below: impl Iterator<Item = u16>) -> impl Iterator<Item = CallId> {
        let frames = below.chain([self.0]);
        frames.filter_map(|frame| Some(CallId(frame.checked_sub(1)?.into())))
    }
}
