//! Working memory, as two stacks that grow towards each other.

use crate::bits::Word;

/// The memory ran out.
pub struct Full;

/// What an [`Arena`] knows, without the borrow of its words.
#[derive(Clone, Copy)]
pub struct Extent {
    pub low: usize,
    pub high: usize,
    pub most_used: usize,
}

impl Extent {
    pub const EMPTY: Self = Self {
        low: 0,
        high: 0,
        most_used: 0,
    };
}

pub struct Arena<'a> {
    pub words: &'a mut [Word],
    /// The end of the stack that starts at the first word.
    pub low: usize,
    /// The start of the stack that ends at the last word.
    pub high: usize,
    pub most_used: usize,
}

impl<'a> Arena<'a> {
    #[inline]
    pub fn new(words: &'a mut [Word]) -> Self {
        let mut arena = Self::resume(words, Extent::EMPTY);
        arena.high = arena.len();
        arena
    }

    #[inline]
    pub fn resume(words: &'a mut [Word], extent: Extent) -> Self {
        // Links between words are stored in a word.
        let len = words.len().min(Word::MAX as usize);
        Self {
            words: words.get_mut(..len).unwrap_or_default(),
            low: extent.low,
            high: extent.high,
            most_used: extent.most_used,
        }
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        Extent {
            low: self.low,
            high: self.high,
            most_used: self.most_used,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    pub fn read<const N: usize>(&self, at: usize) -> [Word; N] {
        let words = self.words.get(at..).and_then(<[Word]>::first_chunk);
        words.copied().unwrap_or([0; N])
    }

    #[inline(always)]
    pub fn word(&self, at: usize) -> Word {
        self.words.get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn write<const N: usize>(&mut self, at: usize, words: [Word; N]) {
        if let Some(place) = self.words.get_mut(at..).and_then(<[Word]>::first_chunk_mut) {
            *place = words;
        }
    }

    /// Adds `N` words to the low stack, and leaves it to the caller to keep `most_used`.
    #[inline(always)]
    pub fn take_low<const N: usize>(&mut self) -> Result<&mut [Word; N], Full> {
        let (start, end) = (self.low, self.low.wrapping_add(N));
        let words = self.words.get_mut(start..end).filter(|_| end <= self.high);
        let words = words.and_then(<[Word]>::first_chunk_mut).ok_or(Full)?;
        self.low = end;
        Ok(words)
    }

    /// The same for the high stack.
    #[inline(always)]
    pub fn take_high<const N: usize>(&mut self) -> Result<&mut [Word; N], Full> {
        let (start, end) = (self.high.wrapping_sub(N), self.high);
        let words = self.words.get_mut(start..end).filter(|_| start >= self.low);
        let words = words.and_then(<[Word]>::first_chunk_mut).ok_or(Full)?;
        self.high = start;
        Ok(words)
    }

    /// The `N` words from `at` on.
    #[inline(always)]
    pub fn get_mut<const N: usize>(&mut self, at: usize) -> Result<&mut [Word; N], Full> {
        let words = self.words.get_mut(at..at.wrapping_add(N));
        words.and_then(<[Word]>::first_chunk_mut).ok_or(Full)
    }

    #[inline(always)]
    fn claim(&mut self, words: usize) -> Result<(), Full> {
        let free = (self.high - self.low).checked_sub(words).ok_or(Full)?;
        self.most_used = self.most_used.max(self.len() - free);
        Ok(())
    }

    /// Returns where the words went.
    #[inline(always)]
    pub fn push_low<const N: usize>(&mut self, words: [Word; N]) -> Result<usize, Full> {
        self.claim(N)?;
        self.write(self.low, words);
        self.low += N;
        Ok(self.low - N)
    }

    #[inline(always)]
    pub fn push_high<const N: usize>(&mut self, words: [Word; N]) -> Result<(), Full> {
        self.claim(N)?;
        self.high -= N;
        self.write(self.high, words);
        Ok(())
    }

    /// The top of the low stack, unless that is down to `floor`.
    #[inline(always)]
    pub fn pop_low<const N: usize>(&mut self, floor: usize) -> Option<[Word; N]> {
        self.low = self.low.checked_sub(N).filter(|&low| low >= floor)?;
        Some(self.read(self.low))
    }

    /// Moves the words from the top of the high stack up to `end`, so that they start at `start`.
    pub fn move_high(&mut self, end: usize, start: usize) {
        let len = end - self.high;
        for count in 0..len {
            let index = if start > self.high {
                len - 1 - count
            } else {
                count
            };
            self.write(start + index, [self.word(self.high + index)]);
        }
        self.high = start;
    }
}
