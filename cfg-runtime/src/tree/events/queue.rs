//! Holds back the nodes after a mark, since others may yet open before them.

use crate::bits::Word;
use crate::tree::forest::Full;
use crate::tree::step::Op;

/// The start or the end of a node.
#[derive(Clone, Copy)]
pub struct Boundary {
    /// `Open`, `Close`, `OpenLeaf` or `CloseLeaf`.
    pub op: Op,
    pub rule: u16,
    pub position: Word,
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
const BOUNDARIES: [Op; 4] = [Op::Open, Op::Close, Op::OpenLeaf, Op::CloseLeaf];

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
        self.insert(
            slots,
            self.len,
            entry(boundary.op, boundary.rule.into(), boundary.position),
        )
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

    /// Whether there is a boundary that no mark comes before.
    #[inline(always)]
    pub fn is_ready(&self, slots: &[Word]) -> bool {
        !self.is_empty()
            && slots
                .get(2 * self.head)
                .is_some_and(|tag| tag >> OP_SHIFT != Op::Mark as Word)
    }

    /// The next boundary, unless a mark comes before it.
    #[inline(always)]
    pub fn pop(&mut self, slots: &[Word]) -> Option<Boundary> {
        let [tag, position] = *slots.as_chunks().0.get(..self.len)?.get(self.head)?;
        let op = *BOUNDARIES.get((tag >> OP_SHIFT) as usize)?;
        self.head += 1;
        self.clear_if_delivered();
        Some(Boundary {
            op,
            rule: tag as u16,
            position,
        })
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

const _: () = assert!(Op::Open as u8 == 0 && Op::CloseLeaf as u8 == 3);
