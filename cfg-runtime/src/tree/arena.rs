//! A parser's slots, as two stacks that grow towards each other.

use super::Full;
use crate::bits::Word;
use core::ops::Range;

pub struct Arena<'a> {
    words: &'a mut [Word],
    /// The end of the stack that starts at the first word.
    pub low: usize,
    /// The start of the stack that ends at the last word.
    pub high: usize,
    least_free: usize,
}

impl<'a> Arena<'a> {
    #[inline]
    pub fn new(words: &'a mut [Word]) -> Self {
        // Links between slots are stored in a word.
        let len = words.len().min(Word::MAX as usize);
        Self {
            words: words.get_mut(..len).unwrap_or_default(),
            low: 0,
            high: len,
            least_free: len,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub fn most_used(&self) -> usize {
        self.len() - self.least_free
    }

    #[inline]
    pub fn clear(&mut self) {
        (self.low, self.high) = (0, self.len());
    }

    #[inline]
    pub fn into_words(self, range: Range<usize>) -> &'a [Word] {
        self.words.get(range).unwrap_or_default()
    }

    #[inline(always)]
    pub fn read<const N: usize>(&self, at: usize) -> [Word; N] {
        let words = self.words.get(at..).and_then(<[Word]>::first_chunk);
        words.copied().unwrap_or([0; N])
    }

    #[inline(always)]
    pub fn write<const N: usize>(&mut self, at: usize, words: [Word; N]) {
        if let Some(place) = self.words.get_mut(at..).and_then(<[Word]>::first_chunk_mut) {
            *place = words;
        }
    }

    #[inline(always)]
    fn claim(&mut self, words: usize) -> Result<(), Full> {
        let free = (self.high - self.low).checked_sub(words).ok_or(Full)?;
        self.least_free = self.least_free.min(free);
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

    #[inline(always)]
    pub fn pop_high(&mut self) -> Option<Word> {
        let word = *self.words.get(self.high)?;
        self.high += 1;
        Some(word)
    }

    /// Removes the bottom of the high stack, from `start` on.
    #[inline]
    pub fn drop_high_from(&mut self, start: usize) {
        let gap = self.len() - start;
        for from in (self.high..start).rev() {
            self.write(from + gap, self.read::<1>(from));
        }
        self.high += gap;
    }
}
