//! The entries of the chart that trees are chosen from.
//!
//! The low stack holds the calls that were open when the doubt began, and then a column for each
//! position at which a machine is called or finishes: a header, then the records that later ones may point to. The high stack holds the other records of
//! the current position.

use super::arena::{Arena, Full};
use crate::bits::Word;
use crate::table::{Class, Machine, State};

pub const RECORD_WORDS: usize = 6;
pub const HEADER_WORDS: usize = 2;

/// The first slot of a record. Slot 0 is in a header, and so stands for none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link(pub usize);

impl Link {
    pub const NONE: Self = Self(0);
}

/// Marks the first word of a header, which ends the column before it.
const HEADER: Word = 1 << 31;

/// Where a machine started: the word after a column's header, or, if that was before the doubt, how
/// many calls it is inside. A later or deeper start is greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin(pub usize);

/// A list of nodes: those of the item `before`, and then the match `last`, or its list if it is hidden.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Children {
    pub before: Link,
    pub last: Link,
}

impl Children {
    pub const NONE: Self = Self {
        before: Link::NONE,
        last: Link::NONE,
    };
}

/// A machine that has come as far as a state (an item), or has finished (a match).
#[derive(Clone, Copy)]
pub struct Record {
    /// The state or machine, and flags.
    pub head: Word,
    /// Where the machine started.
    pub origin: Origin,
    /// How many of `children` are empty and at the current position. If one list is another with more
    /// of these, which is better depends on what follows, so both are kept. A shown match holds its column here.
    pub empties: Word,
    /// The counted nodes, at any depth.
    pub cost: Word,
    /// The best list so far.
    pub children: Children,
}

impl Record {
    pub const MATCH: Word = 1 << 16;
    /// Another list, or another tree below this one, leads here too.
    pub const AMBIGUOUS: Word = 1 << 17;
    /// What follows from this record has yet to be worked out.
    pub const PENDING: Word = 1 << 18;
    /// Another record is better whatever follows. This one stays only for the links to it.
    pub const BEATEN: Word = 1 << 19;

    /// The machine is known to have more than one chain of callers.
    pub const SHARED: Word = 1 << 20;

    /// An item with no children.
    #[inline(always)]
    pub fn start(entry: State, origin: Origin) -> Self {
        Self {
            head: entry.0 as Word,
            origin,
            empties: 0,
            cost: 0,
            children: Children::NONE,
        }
    }

    #[inline(always)]
    pub fn has(&self, flag: Word) -> bool {
        self.head & flag != 0
    }

    /// The head without the flags that change.
    #[inline(always)]
    pub fn symbol(&self) -> Word {
        self.head & (Self::AMBIGUOUS - 1)
    }

    #[inline(always)]
    pub fn state(&self) -> State {
        State(usize::from(self.head as u16))
    }

    #[inline(always)]
    pub fn machine(&self) -> Machine {
        Machine(usize::from(self.head as u16))
    }

    #[inline(always)]
    pub fn words(&self) -> [Word; RECORD_WORDS] {
        let Children { before, last } = self.children;
        let (origin, before, last) = (self.origin.0 as Word, before.0 as Word, last.0 as Word);
        [self.head, origin, self.empties, self.cost, before, last]
    }
}

impl Arena<'_> {
    #[inline(always)]
    pub fn record(&self, link: Link) -> Record {
        let [head, origin, empties, cost, before, last] = self.read(link.0);
        Record {
            head,
            origin: Origin(origin as usize),
            empties,
            cost,
            children: Children {
                before: Link(before as usize),
                last: Link(last as usize),
            },
        }
    }

    #[inline(always)]
    pub fn position(&self, column: Origin) -> Word {
        self.word(column.0 - 1)
    }

    /// The terminal that follows `column`.
    #[inline(always)]
    pub fn class(&self, column: Origin) -> Class {
        Class((self.word(column.0 - HEADER_WORDS) & !HEADER) as usize)
    }

    pub fn push_column(&mut self, class: Class, position: Word) -> Result<Origin, Full> {
        self.push_low([HEADER | class.0 as Word, position])?;
        Ok(Origin(self.low))
    }

    /// Where the records of `column` end.
    pub fn end(&self, column: Origin) -> usize {
        let mut all = links(column.0, self.low);
        all.find(|link| self.word(link.0) & HEADER != 0)
            .map_or(self.low, |link| link.0)
    }
}

/// The records from slot `start` up to `end`.
#[inline(always)]
pub fn links(mut start: usize, end: usize) -> impl Iterator<Item = Link> {
    core::iter::from_fn(move || {
        let link = (start < end).then_some(Link(start))?;
        start += RECORD_WORDS;
        Some(link)
    })
}
