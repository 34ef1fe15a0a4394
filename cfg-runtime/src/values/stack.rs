//! The values that wait for their parent's action.

use crate::tree::private::Halt;
use core::iter::FusedIterator;
use heapless::Vec;

/// Up to `N` values of one type.
pub struct Stack<T, const N: usize>(Vec<T, N>);

impl<T, const N: usize> Stack<T, N> {
    /// An empty stack.
    #[inline(always)]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Drops `value` if the stack is full.
    #[inline(always)]
    pub fn push(&mut self, value: T) -> Result<(), Halt> {
        self.0.push(value).map_err(|_| Halt)
    }

    /// The newest value.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    /// Takes the newest `count` values, if they are there and at most `limit`.
    #[inline(always)]
    pub fn take(&mut self, count: usize, limit: usize) -> Option<Taken<'_, T, N>> {
        let floor = self.0.len().checked_sub(count).filter(|_| count <= limit)?;
        Some(Taken {
            stack: &mut self.0,
            floor,
            is_reversed: false,
        })
    }

    /// Takes every value.
    #[inline(always)]
    pub fn take_all(&mut self) -> Taken<'_, T, N> {
        Taken {
            stack: &mut self.0,
            floor: 0,
            is_reversed: false,
        }
    }
}

/// The top of a [`Stack`], oldest first. What is not read is dropped with it.
///
/// It reverses the values in place and pops them, since heapless's `drain` can panic.
pub struct Taken<'a, T, const N: usize> {
    stack: &'a mut Vec<T, N>,
    floor: usize,
    is_reversed: bool,
}

impl<T, const N: usize> Taken<'_, T, N> {
    #[inline(always)]
    fn pop(&mut self, oldest: bool) -> Option<T> {
        if self.stack.len() <= self.floor {
            return None;
        }
        if self.is_reversed != oldest {
            self.is_reversed = oldest;
            reverse(self.stack.get_mut(self.floor..)?);
        }
        self.stack.pop()
    }
}

fn reverse<T>(mut values: &mut [T]) {
    while let [first, between @ .., last] = values {
        core::mem::swap(first, last);
        values = between;
    }
}

impl<T, const N: usize> Iterator for Taken<'_, T, N> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.pop(true)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len(), Some(self.len()))
    }
}

impl<T, const N: usize> DoubleEndedIterator for Taken<'_, T, N> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.pop(false)
    }
}

impl<T, const N: usize> ExactSizeIterator for Taken<'_, T, N> {
    #[inline]
    fn len(&self) -> usize {
        self.stack.len().saturating_sub(self.floor)
    }
}

impl<T, const N: usize> FusedIterator for Taken<'_, T, N> {}

impl<T, const N: usize> Drop for Taken<'_, T, N> {
    #[inline]
    fn drop(&mut self) {
        self.stack.truncate(self.floor);
    }
}
