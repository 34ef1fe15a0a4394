//! Holds back the nodes after a mark, since others may yet open before them.

use crate::bits::Word;
use crate::tree::forest::Full;
use crate::tree::step::Op;
use core::num::NonZero;

/// The start or the end of a node, in two words so that it is returned in registers.
#[derive(Clone, Copy)]
pub struct Boundary {
    /// As in an entry.
    tag: NonZero<Word>,
    pub position: Word,
}

impl Boundary {
    /// `op` is `Open`, `Close`, `OpenLeaf` or `CloseLeaf`.
    #[inline(always)]
    pub fn new(op: Op, rule: u16, position: Word) -> Self {
        Self::of_entry(entry(op, rule.into(), position))
    }

    #[inline(always)]
    fn of_entry([tag, position]: Entry) -> Self {
        let tag = PRESENT | tag;
        Self { tag, position }
    }

    #[inline(always)]
    pub fn is(self, op: Op) -> bool {
        self.tag.get() >> OP_SHIFT == op as Word
    }

    #[inline(always)]
    pub fn rule(self) -> u16 {
        self.tag.get() as u16
    }
}

/// An entry is two words: an operation above a rule, and a position. A mark has, in place of the
/// rule, how far before it the mark below is.
#[derive(Clone, Copy)]
pub struct Queue {
    /// The first entry that is yet to be delivered.
    head: usize,
    len: usize,
    /// The entry of the top mark.
    mark: usize,
}

type Entry = [Word; 2];

const OP_SHIFT: u32 = 24;
/// A bit between the operation and the rule, which leaves `Option` a niche.
const PRESENT: NonZero<Word> = NonZero::new(1 << u16::BITS).unwrap();

fn entry(op: Op, operand: usize, position: Word) -> Entry {
    [(op as Word) << OP_SHIFT | operand as Word, position]
}

impl Queue {
    pub const EMPTY: Self = Self {
        head: 0,
        len: 0,
        mark: 0,
    };

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Where the oldest mark is, once all before it has been delivered.
    pub fn start(&self, slots: &[Word]) -> Option<Word> {
        slots
            .get(2 * self.head + 1)
            .copied()
            .filter(|_| !self.is_empty())
    }

    pub fn append(&mut self, slots: &mut [Word], boundary: Boundary) -> Result<(), Full> {
        self.insert(slots, self.len, [boundary.tag.get(), boundary.position])
    }

    pub fn mark(&mut self, slots: &mut [Word], position: Word) -> Result<(), Full> {
        let (place, distance) = (self.len, self.len - self.mark);
        self.insert(slots, place, entry(Op::Mark, distance, position))?;
        self.mark = place;
        Ok(())
    }

    /// Opens a node at the top mark, for a `Wrap`, a `WrapLeaf` or an `Adopt`.
    pub fn wrap(&mut self, slots: &mut [Word], op: Op, rule: u16) -> Result<(), Full> {
        let [tag, position] = *slots.as_chunks().0.get(self.mark).ok_or(Full)?;
        let opens = if op == Op::WrapLeaf {
            Op::OpenLeaf
        } else {
            Op::Open
        };
        let node = entry(opens, rule.into(), position);
        if op != Op::Adopt {
            return self.insert(slots, self.mark + 1, node);
        }
        self.insert(slots, self.mark + 1, [tag + 1, position])?;
        *slots.as_chunks_mut().0.get_mut(self.mark).ok_or(Full)? = node;
        self.mark += 1;
        Ok(())
    }

    pub fn unmark(&mut self, slots: &mut [Word]) {
        let entries = slots
            .as_chunks_mut::<2>()
            .0
            .get_mut(self.mark..self.len)
            .unwrap_or_default();
        let removed = entries
            .iter_mut()
            .rev()
            .fold([0; 2], |later, place| core::mem::replace(place, later));
        self.mark = self
            .mark
            .saturating_sub((removed[0] % (1 << OP_SHIFT)) as usize);
        self.len = self.len.saturating_sub(1);
        self.clear_if_delivered();
    }

    /// The next boundary, unless a mark comes before it.
    #[inline(always)]
    pub fn pop(&mut self, slots: &[Word]) -> Option<Boundary> {
        let next = Boundary::of_entry(*slots.as_chunks().0.get(..self.len)?.get(self.head)?);
        if next.is(Op::Mark) {
            return None;
        }
        self.head += 1;
        self.clear_if_delivered();
        Some(next)
    }

    fn clear_if_delivered(&mut self) {
        if self.head >= self.len {
            *self = Self::EMPTY;
        }
    }

    fn insert(&mut self, slots: &mut [Word], place: usize, new: Entry) -> Result<(), Full> {
        let entries = slots
            .as_chunks_mut()
            .0
            .get_mut(place..self.len + 1)
            .ok_or(Full)?;
        if self.len as Word >> OP_SHIFT != 0 {
            return Err(Full);
        }
        entries
            .iter_mut()
            .fold(new, |earlier, place| core::mem::replace(place, earlier));
        self.len += 1;
        Ok(())
    }
}
