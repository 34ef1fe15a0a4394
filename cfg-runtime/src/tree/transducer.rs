//! What the transducer remembers besides its state and its stack.

use super::source::Transducer;
use super::step::Step;
use crate::bits::Word;
use crate::table::CallId;

/// The registers: positions at which a node may turn out to have started or ended.
pub trait Positions: Copy + AsRef<[Word]> + AsMut<[Word]> {
    /// Before any input.
    const ZERO: Self;

    /// The position that `step` is about, when the transducer is at `now`, which is register 0.
    #[inline(always)]
    fn of(&self, step: &Step, now: Word) -> Word {
        let kept = self.as_ref().get(step.register().wrapping_sub(1));
        kept.copied().unwrap_or(now)
    }

    /// Keeps `position` in `register`.
    #[inline(always)]
    fn set(&mut self, register: u16, position: Word) {
        if let Some(kept) = self.as_mut().get_mut(usize::from(register).wrapping_sub(1)) {
            *kept = position;
        }
    }
}

impl<const N: usize> Positions for [Word; N] {
    const ZERO: Self = [0; N];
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
