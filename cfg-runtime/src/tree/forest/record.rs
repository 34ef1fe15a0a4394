//! The entries of the chart that trees are chosen from.
//!
//! The low stack holds the calls that were open when the doubt began, and then a column for each
//! position at which a machine is called or finishes: a header, and the records that later ones may
//! point to. The high stack holds the other records of the current position.
//!
//! A header is the position and the link to the column's first record. The records are chained by
//! origin, latest first, and those of one origin are a *group*.

use crate::bits::Word;
use crate::table::{CallId, Class, Code, Machine, Move, State, Table};
use crate::tree::step::RECORD_SLOTS;

/// Where a record is, or the link in a header. Either starts with the link to the next record.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link(pub usize);

impl Link {
    pub const NONE: Self = Self(0);
}

/// Where a machine started: a column, as the place of the link in its header; or, if that was before
/// the doubt, how many calls it is inside. A later or deeper start is greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin(pub usize);

impl Origin {
    /// The start of this column's chain.
    #[inline(always)]
    pub fn head(self) -> Link {
        Link(self.0)
    }
}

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
    /// The next in its column's chain. Once the column is past, only callers stay in that, and a
    /// match links back to the header.
    pub next: Link,
    /// The state or machine, the flags, and above them the class of the terminal that follows.
    pub tag: Word,
    /// Where the machine started.
    pub origin: Origin,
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
    /// The item's machine is known to have more than one chain of callers.
    pub const SHARED: Word = 1 << 20;
    /// Other records may link to it.
    pub const BUILT_ON: Word = 1 << 21;
    /// Pruning has yet to find a use for it.
    pub const DOOMED: Word = 1 << 22;
    /// There are at most 256 classes of bytes, and a few others.
    const CLASS_SHIFT: u32 = 23;

    /// An item with no children.
    #[inline(always)]
    pub fn start(entry: State, origin: Origin) -> Self {
        Self {
            next: Link::NONE,
            tag: entry.0 as Word,
            origin,
            cost: 0,
            children: Children::NONE,
        }
    }

    /// This item, gone on to `state`.
    #[inline(always)]
    pub fn moved_to(self, state: State) -> Self {
        let tag = state.0 as Word | self.tag & (Self::AMBIGUOUS | Self::SHARED);
        Self { tag, ..self }
    }

    /// This item as a match of its `machine`.
    #[inline(always)]
    pub fn finished(self, machine: Machine) -> Self {
        let tag = machine.0 as Word | Self::MATCH | self.tag & Self::AMBIGUOUS;
        Self { tag, ..self }
    }

    /// This new record, as it enters a column that `class` follows.
    #[inline(always)]
    pub fn pending_before(self, class: Class) -> Self {
        let tag = self.tag | Self::PENDING | (class.0 as Word) << Self::CLASS_SHIFT;
        Self { tag, ..self }
    }

    /// Whether it has any of `flags`.
    #[inline(always)]
    pub fn has(&self, flags: Word) -> bool {
        self.tag & flags != 0
    }

    /// Whether both are items in one state, or matches of one machine.
    #[inline(always)]
    pub fn is_like(&self, other: &Self) -> bool {
        (self.tag ^ other.tag) & (Self::AMBIGUOUS - 1) == 0
    }

    #[inline(always)]
    pub fn state(&self) -> State {
        State(usize::from(self.tag as u16))
    }

    #[inline(always)]
    pub fn machine(&self) -> Machine {
        Machine(usize::from(self.tag as u16))
    }

    /// What this item does on the terminal that follows it.
    #[inline(always)]
    pub fn moves<C: Code>(self, table: &Table<'_, C>) -> impl Iterator<Item = Move> {
        table.moves(
            self.state(),
            Class((self.tag >> Self::CLASS_SHIFT) as usize),
        )
    }

    /// Its calls of `callee`, if it is an item that is not beaten.
    #[inline(always)]
    pub fn calls<C: Code>(
        self,
        table: &Table<'_, C>,
        callee: Machine,
    ) -> impl Iterator<Item = CallId> {
        let mut moves = (!self.has(Self::MATCH | Self::BEATEN)).then(|| self.moves(table));
        core::iter::from_fn(move || {
            moves.as_mut()?.find_map(|step| match step {
                Move::Call(call) if table.call(call).callee == callee => Some(call),
                _ => None,
            })
        })
    }

    #[inline(always)]
    pub fn to_words(self) -> [Word; RECORD_SLOTS] {
        let (next, origin) = (self.next.0 as Word, self.origin.0 as Word);
        let (before, last) = (self.children.before.0 as Word, self.children.last.0 as Word);
        [next, self.tag, origin, self.cost, before, last]
    }

    #[inline(always)]
    pub fn from_words([next, tag, origin, cost, before, last]: [Word; RECORD_SLOTS]) -> Self {
        Self {
            next: Link(next as usize),
            tag,
            origin: Origin(origin as usize),
            cost,
            children: Children {
                before: Link(before as usize),
                last: Link(last as usize),
            },
        }
    }
}
