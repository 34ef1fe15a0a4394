//! Keeps the text of leaves across chunks.

use crate::bits::Word;
use crate::tree::forest::Full;

/// The input that is still at hand: some held bytes, and then the chunk.
#[derive(Clone, Copy)]
pub struct Window {
    /// The position of the chunk's first byte. Positions wrap, and offsets stop at the top.
    origin: Word,
    offset: usize,
    /// How many of the chunk's bytes have been read.
    pub read: usize,
    /// How many bytes before the chunk are held.
    held: usize,
}

impl Window {
    pub const EMPTY: Self = Self {
        origin: 0,
        offset: 0,
        read: 0,
        held: 0,
    };

    #[inline(always)]
    pub fn position(&self) -> Word {
        self.origin.wrapping_add(self.read as Word)
    }

    pub fn offset(&self) -> usize {
        self.offset.saturating_add(self.read)
    }

    /// How many bytes ago `position` was.
    #[inline(always)]
    pub fn age(&self, position: Word) -> usize {
        usize::try_from(self.position().wrapping_sub(position)).unwrap_or(usize::MAX)
    }

    /// Up to `len` bytes from `position` on, as far as they lie together.
    #[inline(always)]
    fn piece<'a>(&self, held: &'a [u8], chunk: &'a [u8], position: Word, len: usize) -> &'a [u8] {
        let age = self.age(position);
        let rest = match age.checked_sub(self.read) {
            Some(back @ 1..) => held.get(self.held.wrapping_sub(back)..self.held),
            _ => chunk.get(self.read - age..),
        };
        let rest = rest.unwrap_or_default();
        rest.get(..len).unwrap_or(rest)
    }

    /// Takes what has been read off `chunk`, and holds nothing.
    #[inline(always)]
    pub fn advance(&mut self, chunk: &mut &[u8]) {
        *chunk = chunk.get(self.read..).unwrap_or_default();
        *self = Self {
            origin: self.position(),
            offset: self.offset(),
            ..Self::EMPTY
        };
    }

    /// The same, but holds the text from `position` on.
    #[inline(always)]
    pub fn advance_holding(
        &mut self,
        held: &mut [u8],
        chunk: &mut &[u8],
        position: Word,
    ) -> Result<(), Full> {
        let len = self.age(position).min(self.read + self.held);
        let (old, new) = (len.saturating_sub(self.read), len.min(self.read));
        if len > held.len() {
            return Err(Full);
        }
        let cells = core::cell::Cell::from_mut(&mut *held).as_slice_of_cells();
        let kept = cells
            .iter()
            .skip(self.held - old)
            .take(old)
            .map(core::cell::Cell::get);
        let added = chunk.iter().skip(self.read - new).take(new).copied();
        cells
            .iter()
            .zip(kept.chain(added))
            .for_each(|(cell, byte)| cell.set(byte));
        self.advance(chunk);
        self.held = len;
        Ok(())
    }
}

/// The leaf that is being delivered.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub phase: Phase,
    pub rule: u16,
    /// Its first byte that is neither stored nor delivered.
    from: Word,
    /// How many of its bytes are stored.
    stored: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// There is none.
    Closed,
    /// It may still come whole.
    Short,
    /// It has been entered, and comes in pieces.
    Long,
}

/// What is due of a leaf.
pub enum Part<'a> {
    Whole(&'a [u8]),
    Enter,
    Text(&'a [u8]),
    Exit,
}

impl Leaf {
    pub const CLOSED: Self = Self {
        phase: Phase::Closed,
        rule: 0,
        from: 0,
        stored: 0,
    };

    #[inline(always)]
    pub fn open(rule: u16, from: Word) -> Self {
        Self {
            phase: Phase::Short,
            rule,
            from,
            stored: 0,
        }
    }

    /// All of its text, if that is in `chunk` and has at most `most` bytes. Then it is closed.
    #[inline(always)]
    pub fn take_from_chunk<'a>(
        &mut self,
        window: &Window,
        chunk: &'a [u8],
        end: Word,
        most: usize,
    ) -> Option<&'a [u8]> {
        let [start, end] =
            [self.from, end].map(|position| position.wrapping_sub(window.origin) as usize);
        let text = chunk.get(start..end)?;
        let is_whole = self.phase == Phase::Short && self.stored == 0 && text.len() <= most;
        is_whole.then(|| {
            self.phase = Phase::Closed;
            text
        })
    }

    /// Stores its text up to `end` if that fits, and tells whether something is to be delivered.
    pub fn store(
        &mut self,
        window: &Window,
        buffers: (&mut [u8], &[u8]),
        chunk: &[u8],
        end: Word,
    ) -> bool {
        let (text, held) = buffers;
        let len = |from| window.age(from).saturating_sub(window.age(end));
        if self.phase == Phase::Long || len(self.from) > text.len() - self.stored {
            return self.stored > 0 || len(self.from) > 0;
        }
        while let piece @ [_, ..] = window.piece(held, chunk, self.from, len(self.from)) {
            let free = text.iter_mut().skip(self.stored);
            free.zip(piece).for_each(|(place, &byte)| *place = byte);
            self.stored += piece.len();
            self.from = self.from.wrapping_add(piece.len() as Word);
        }
        false
    }

    /// The next part up to `end`, after [`store`](Self::store) has told whether it `overflows`. Unless
    /// it does, the leaf ends there.
    pub fn deliver<'a>(
        &mut self,
        window: &Window,
        (text, held): (&'a [u8], &'a [u8]),
        chunk: &'a [u8],
        end: Word,
        overflows: bool,
    ) -> Part<'a> {
        let stored = text.get(..self.stored).unwrap_or_default();
        let (phase, part) = match (self.phase, overflows, stored) {
            (Phase::Long, false, _) => (Phase::Closed, Part::Exit),
            (Phase::Long, true, []) => {
                let len = window.age(self.from).saturating_sub(window.age(end));
                let piece = window.piece(held, chunk, self.from, len);
                // No text is missing unless the caller has swapped the chunk. Then this still ends.
                self.from = if piece.is_empty() {
                    end
                } else {
                    self.from.wrapping_add(piece.len() as Word)
                };
                (Phase::Long, Part::Text(piece))
            }
            (Phase::Long, true, _) => {
                self.stored = 0;
                (Phase::Long, Part::Text(stored))
            }
            (_, true, _) => (Phase::Long, Part::Enter),
            (_, false, _) => (Phase::Closed, Part::Whole(stored)),
        };
        self.phase = phase;
        part
    }
}
