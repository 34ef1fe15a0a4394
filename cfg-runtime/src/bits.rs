//! Sets of positions, packed into words. Out-of-range access yields nothing rather than a panic.

use core::cell::Cell;
use core::num::NonZero;

/// A machine word on the 32-bit cores that this is made for.
pub type Word = u32;

pub const WORD_BITS: usize = Word::BITS as usize;

/// Row `index` of a matrix whose rows are `width` words long.
#[inline(always)]
pub fn row(matrix: &[Word], index: usize, width: usize) -> &[Word] {
    let rest = matrix.get(index * width..);
    rest.and_then(|rest| rest.get(..width)).unwrap_or(&[])
}

#[inline(always)]
pub fn row_mut(matrix: &mut [Word], index: usize, width: usize) -> &mut [Word] {
    let rest = matrix.get_mut(index * width..);
    rest.and_then(|rest| rest.get_mut(..width))
        .unwrap_or(&mut [])
}

/// Both sets have `width` words. Saying so lets the loop be unrolled.
#[inline(always)]
pub fn union(set: &mut [Word], other: &[Word], width: usize) {
    match (set.get_mut(..width), other.get(..width)) {
        // A pool's width is not a constant, but it is nearly always 1.
        (Some([word]), Some([other])) => *word |= other,
        (Some(set), Some(other)) => set.iter_mut().zip(other).for_each(|it| *it.0 |= *it.1),
        _ => {}
    }
}

/// Makes `set` a copy of `other`, or empty if `other` is an empty slice.
#[inline(always)]
pub fn assign(set: &mut [Word], other: &[Word], width: usize) {
    match (set.get_mut(..width), other.get(..width)) {
        (Some([word]), _) => *word = other.first().copied().unwrap_or(0),
        (Some(set), Some(other)) => set.iter_mut().zip(other).for_each(|it| *it.0 = *it.1),
        (Some(set), None) => set.fill(0),
        (None, _) => {}
    }
}

/// Copies `count` words within `words`.
#[inline(always)]
pub fn move_words(words: &mut [Word], from: usize, to: usize, count: usize) {
    // `copy_within` can panic, and links a `memmove` that is larger than this whole module.
    let Some(words) = words.get_mut(from.min(to)..from.max(to) + count) else {
        return;
    };
    let cells = Cell::from_mut(words).as_slice_of_cells();
    let pairs = cells
        .iter()
        .zip(cells.get(from.abs_diff(to)..).unwrap_or_default());
    if to < from {
        pairs.for_each(|(lower, upper)| lower.set(upper.get()));
    } else {
        pairs
            .rev()
            .for_each(|(lower, upper)| upper.set(lower.get()));
    }
}

/// Sets `new` to what `all` has beyond `seen`, and `seen` to `all`. Tells whether there was any.
#[inline(always)]
pub fn take_new(new: &mut [Word], all: &[Word], seen: &mut [Word], width: usize) -> bool {
    let (Some(new), Some(all), Some(seen)) = (
        new.get_mut(..width),
        all.get(..width),
        seen.get_mut(..width),
    ) else {
        return false;
    };
    for ((new, &all), seen) in new.iter_mut().zip(all).zip(seen) {
        *new = all & !core::mem::replace(seen, all);
    }
    !is_empty(new)
}

/// Adds to `set` some `rows` of a matrix, which start `stride` words apart. No row has a member above
/// its own index.
#[inline(always)]
pub fn gather(set: &mut [Word], matrix: &[Word], rows: &[Word], stride: usize) {
    /// As many words as stay in registers.
    const BLOCK: usize = 8;

    #[inline(always)]
    fn gather_part<const N: usize>(
        part: &mut [Word; N],
        matrix: &[Word],
        rows: Word,
        stride: usize,
    ) {
        let mut sum = *part;
        for row in ones(rows) {
            if let Some(words) = matrix.get(row * stride..row * stride + N) {
                union(&mut sum, words, N);
            }
        }
        *part = sum;
    }

    let (blocks, tail) = set.as_chunks_mut::<BLOCK>();
    let tail_start = blocks.len() * BLOCK;
    for (word, &rows) in rows.iter().enumerate().filter(|(_, rows)| **rows != 0) {
        let from = |offset: usize| {
            matrix
                .get(word * WORD_BITS * stride + offset..)
                .unwrap_or(&[])
        };
        for (index, block) in blocks.iter_mut().enumerate() {
            if index * BLOCK <= word {
                gather_part(block, from(index * BLOCK), rows, stride);
            }
        }
        for (index, part) in (tail_start..word + 1).zip(&mut *tail) {
            gather_part(core::array::from_mut(part), from(index), rows, stride);
        }
    }
}

#[inline(always)]
pub fn is_empty(set: &[Word]) -> bool {
    set.iter().fold(0, |any, word| any | word) == 0
}

#[inline(always)]
pub fn contains(set: &[Word], bit: usize) -> bool {
    set.get(bit / WORD_BITS)
        .is_some_and(|word| word >> (bit % WORD_BITS) & 1 != 0)
}

/// Adds `bit` and tells whether it is new.
#[inline(always)]
pub fn insert(set: &mut [Word], bit: usize) -> bool {
    let mask = 1 << (bit % WORD_BITS);
    set.get_mut(bit / WORD_BITS)
        .is_some_and(|word| core::mem::replace(word, *word | mask) & mask == 0)
}

/// The members of one word, ascending.
#[inline(always)]
pub fn ones(mut word: Word) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = NonZero::new(word)?.trailing_zeros() as usize;
        word &= word - 1;
        Some(bit)
    })
}

/// The members of `set`, ascending.
#[inline(always)]
pub fn members(set: &[Word]) -> impl Iterator<Item = usize> {
    let mut words = set.iter();
    let (mut word, mut end): (Word, usize) = (0, 0);
    core::iter::from_fn(move || {
        loop {
            if let Some(bit) = ones(word).next() {
                word &= word - 1;
                return Some(end - WORD_BITS + bit);
            }
            (word, end) = (*words.next()?, end + WORD_BITS);
        }
    })
}

#[inline(always)]
pub fn highest(set: &[Word]) -> Option<usize> {
    let mut words = set.iter().enumerate().rev();
    words.find_map(|(index, word)| Some(index * WORD_BITS + word.checked_ilog2()? as usize))
}

/// Deletes position `bit`, so that every higher member moves down by one.
pub fn delete(set: &mut [Word], bit: usize) {
    let mut carry = 0;
    for (index, word) in set.iter_mut().enumerate().rev() {
        let shifted = *word >> 1 | carry << (WORD_BITS - 1);
        carry = *word & 1;
        if index == bit / WORD_BITS {
            let lower = (1 << (bit % WORD_BITS)) - 1;
            *word = *word & lower | shifted & !lower;
            return;
        }
        *word = shifted;
    }
}
