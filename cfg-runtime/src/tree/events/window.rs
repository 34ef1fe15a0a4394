//! The input that a stream still has at hand.

use crate::bits::Word;
use crate::tree::forest::Full;

/// Where some text is.
#[derive(Clone, Copy)]
pub struct Piece {
    buffer: Buffer,
    start: usize,
    pub len: usize,
}

/// A whole word, since padding would be copied by `memcpy`.
#[derive(Clone, Copy)]
#[repr(usize)]
enum Buffer {
    Text,
    Held,
    Chunk,
}

impl Piece {
    /// The first `len` bytes of the buffer for a short leaf.
    #[inline(always)]
    pub fn stored(len: usize) -> Self {
        Self {
            buffer: Buffer::Text,
            start: 0,
            len,
        }
    }

    #[inline(always)]
    pub fn of<'a>(self, text: &'a [u8], held: &'a [u8], chunk: &'a [u8]) -> &'a [u8] {
        let buffer = match self.buffer {
            Buffer::Text => text,
            Buffer::Held => held,
            Buffer::Chunk => chunk,
        };
        buffer
            .get(self.start..)
            .and_then(|rest| rest.get(..self.len))
            .unwrap_or_default()
    }
}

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

    /// Where `position` is in the chunk, or a place far past it.
    #[inline(always)]
    pub fn place(&self, position: Word) -> usize {
        position.wrapping_sub(self.origin) as usize
    }

    /// How many bytes ago `position` was.
    #[inline(always)]
    pub fn age(&self, position: Word) -> usize {
        usize::try_from(self.position().wrapping_sub(position)).unwrap_or(usize::MAX)
    }

    /// Up to `len` bytes from `position` on, as far as they lie together.
    #[inline(always)]
    pub fn piece(&self, position: Word, len: usize) -> Piece {
        let age = self.age(position);
        let (buffer, start, available) = match age.checked_sub(self.read) {
            Some(back @ 1..) => (Buffer::Held, self.held.wrapping_sub(back), back),
            _ => (Buffer::Chunk, self.read - age, age),
        };
        Piece {
            buffer,
            start,
            len: len.min(available),
        }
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
