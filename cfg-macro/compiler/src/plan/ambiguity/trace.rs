//! Whether two derivations have made the same tree so far.

use crate::grammar::RuleId;
use crate::numbering::Numbering;

/// What a derivation adds to its tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Event {
    Open(RuleId),
    Close,
    Alternative(u16),
}

/// How two derivations compare. Other than the constants, it says that one is some events ahead of
/// the other at this place in the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Trace(pub usize);

impl Trace {
    pub const SAME: Self = Self(0);
    const DIFFERENT: Self = Self(1);
    const FIRST_LEAD: usize = 2;

    pub fn is_lead(self) -> bool {
        self.0 >= Self::FIRST_LEAD
    }

    /// Once both take a terminal, a lead can no longer be made up.
    pub fn after_input(self) -> Self {
        if self.is_lead() {
            Self::DIFFERENT
        } else {
            self
        }
    }
}

/// Which derivation is ahead, and by what.
type Lead = (usize, Vec<Event>);

#[derive(Default)]
pub struct Traces {
    leads: Numbering<Lead>,
}

impl Traces {
    /// The trace after derivation `side` adds `event`, and the work that it took.
    pub fn add(&mut self, trace: Trace, side: usize, event: Event) -> (Trace, usize) {
        let (ahead, mut events) = match trace {
            Trace::DIFFERENT => return (trace, 0),
            Trace::SAME => (side, Vec::new()),
            _ => self.leads[trace.0 - Trace::FIRST_LEAD].clone(),
        };
        let work = events.len();
        if ahead == side {
            events.push(event);
        } else if events.remove(0) != event {
            return (Trace::DIFFERENT, work);
        } else if events.is_empty() {
            return (Trace::SAME, work);
        }
        let lead = self.leads.number((ahead, events));
        (Trace(Trace::FIRST_LEAD + lead), work)
    }
}
