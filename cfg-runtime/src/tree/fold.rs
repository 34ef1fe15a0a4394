//! Hands the nodes of an input to a [`Reducer`], children first.

use super::forest::{Arena, Full};
use super::source::TreeSource;
use super::whole::{Consumer, transduce};
use crate::bits::Word;
use core::ops::Range;

/// A reducer cannot go on. It keeps the reason itself.
pub struct Halt;

/// Computes something from nodes, on a stack of its own.
pub trait Reducer {
    /// The height of the stack.
    fn height(&self) -> usize;

    /// The derivation passed a note. One that ends a rule may come before that rule's last child.
    fn note(&mut self, note: usize) -> Result<(), Halt>;

    /// A node of the shown rule at place `rule` is complete. What its children and notes left on
    /// the stack is above `floor`.
    fn reduce(&mut self, rule: usize, span: Range<usize>, floor: usize) -> Result<(), Halt>;
}

/// Reduces every node of `input`, or gives the offset at which that stopped.
pub fn fold<S: TreeSource>(
    source: &S,
    input: &[u8],
    slots: &mut [Word],
    reducer: &mut impl Reducer,
) -> Result<(), usize> {
    let arena = Arena::new(slots);
    transduce(source, input, &mut Folder { arena, reducer }).map(drop)
}

/// The low stack holds each open node and each mark as its position and the reducer's height there.
/// A node that waits for an `Unwind` has its tail above that.
struct Folder<'a, R> {
    arena: Arena<'a>,
    reducer: &'a mut R,
}

impl<R: Reducer> Folder<'_, R> {
    #[inline(always)]
    fn push<const N: usize>(&mut self, words: [Word; N]) -> Result<(), Full> {
        *self.arena.take_low()? = words;
        Ok(())
    }

    #[inline(always)]
    fn top<const N: usize>(&self) -> Result<[Word; N], Full> {
        let used = self.arena.words.get(..self.arena.low);
        used.and_then(<[Word]>::last_chunk).copied().ok_or(Full)
    }

    #[inline(always)]
    fn pop<const N: usize>(&mut self) -> Result<[Word; N], Full> {
        let words = self.top()?;
        self.arena.low -= N;
        Ok(words)
    }

    #[inline(always)]
    fn reduce(&mut self, rule: usize, start: Word, end: Word, floor: usize) -> Result<(), Full> {
        let reduced = self
            .reducer
            .reduce(rule, start as usize..end as usize, floor);
        reduced.map_err(|Halt| Full)
    }
}

impl<'a, R: Reducer> Consumer<'a> for Folder<'a, R> {
    const NODE_WORDS: usize = 2;

    #[inline(always)]
    fn arena(&mut self) -> &mut Arena<'a> {
        &mut self.arena
    }

    #[inline(always)]
    fn open(&mut self, _: usize, start: Word) -> Result<(), Full> {
        self.mark(start)
    }

    #[inline(always)]
    fn close(&mut self, rule: usize, end: Word) -> Result<(), Full> {
        let [start, floor] = self.pop()?;
        self.reduce(rule, start, end, floor as usize)
    }

    #[inline(always)]
    fn leaf(&mut self, rule: usize, start: Word, end: Word) -> Result<(), Full> {
        self.reduce(rule, start, end, self.reducer.height())
    }

    #[inline(always)]
    fn mark(&mut self, position: Word) -> Result<(), Full> {
        self.push([position, self.reducer.height() as Word])
    }

    #[inline(always)]
    fn marked(&self) -> Word {
        self.top::<2>().map_or(0, |mark| mark[0])
    }

    #[inline(always)]
    fn wrap(&mut self, _: usize, _: bool) -> Result<(), Full> {
        self.push(self.top::<2>()?)
    }

    #[inline(always)]
    fn unmark(&mut self) -> Result<(), Full> {
        self.arena.low -= 2;
        Ok(())
    }

    #[inline(always)]
    fn tail(&mut self, tail: Word) -> Result<(), Full> {
        self.push([tail])
    }

    #[inline(always)]
    fn take_tail(&mut self) -> Result<Word, Full> {
        self.pop().map(|[tail]| tail)
    }

    #[inline(always)]
    fn note(&mut self, note: usize) -> Result<(), Full> {
        self.reducer.note(note).map_err(|Halt| Full)
    }
}
