//! Sets of positions, packed into words. Out-of-range access yields nothing rather than a panic.

use core::cell::Cell;
use core::num::NonZero;

/// A machine word on the 32-bit cores that this is made for.
pub type Word = u32;

pub const WORD_BITS: usize = Word::BITS as usize;

const HAS_SIMD: bool = cfg!(any(target_feature = "sse2", target_feature = "neon"));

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

/// Replaces each word of `set` by `operation` on it and that of `other`. Both have `width` words,
/// and saying so lets the loop be unrolled.
#[inline(always)]
fn combine(set: &mut [Word], other: &[Word], width: usize, operation: impl Fn(Word, Word) -> Word) {
    let (Some(set), Some(other)) = (set.get_mut(..width), other.get(..width)) else {
        return;
    };
    // Four words that are all read before any is written become one SIMD operation.
    let ((blocks, tail), (other_blocks, other_tail)) = match HAS_SIMD {
        true => (set.as_chunks_mut(), other.as_chunks()),
        false => ((&mut [][..], set), (&[][..], other)),
    };
    for (block, &[e, f, g, h]) in blocks.iter_mut().zip(other_blocks) {
        let [a, b, c, d] = *block;
        *block = [
            operation(a, e),
            operation(b, f),
            operation(c, g),
            operation(d, h),
        ];
    }
    for (word, &other) in tail.iter_mut().zip(other_tail) {
        *word = operation(*word, other);
    }
}

#[inline(always)]
pub fn union(set: &mut [Word], other: &[Word], width: usize) {
    combine(set, other, width, |word, other| word | other);
}

#[inline(always)]
pub fn assign(set: &mut [Word], other: &[Word], width: usize) {
    combine(set, other, width, |_, other| other);
}

#[inline(always)]
pub fn clear(set: &mut [Word], width: usize) {
    for word in set.get_mut(..width).unwrap_or(&mut []) {
        *word = 0;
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
    assign(new, all, width);
    combine(new, seen, width, |all, seen| all & !seen);
    assign(seen, all, width);
    !is_empty(new)
}

/// Adds to `set` some `rows` of a matrix, which start `stride` words apart. No row has a member above
/// its own index.
#[inline(always)]
pub fn gather(set: &mut [Word], matrix: &[Word], rows: &[Word], stride: usize) {
    /// As many words as stay in registers.
    const BLOCK: usize = 8;

    /// Gathers the words of `part`, the first of which is word `offset` of a row.
    #[inline(always)]
    fn gather_part<const N: usize>(
        part: &mut [Word; N],
        offset: usize,
        (matrix, rows, stride): (&[Word], &[Word], usize),
    ) {
        let mut sum = *part;
        for (word, &rows) in rows.iter().enumerate().skip(offset) {
            let Some(matrix) = matrix.get(word * WORD_BITS * stride + offset..) else {
                break;
            };
            for row in ones(rows) {
                if let Some(words) = matrix.get(row * stride..row * stride + N) {
                    union(&mut sum, words, N);
                }
            }
        }
        *part = sum;
    }

    let (blocks, tail) = set.as_chunks_mut::<BLOCK>();
    for (index, block) in blocks.iter_mut().enumerate() {
        gather_part(block, index * BLOCK, (matrix, rows, stride));
    }
    for (index, word) in tail.iter_mut().enumerate() {
        let offset = blocks.len() * BLOCK + index;
        gather_part(core::array::from_mut(word), offset, (matrix, rows, stride));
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

/// The member of `set`, if it has exactly one.
#[inline(always)]
pub fn only_member(set: &[Word]) -> Option<usize> {
    let mut only = None;
    for (index, &word) in set.iter().enumerate() {
        if let Some(bit) = ones(word).next() {
            if only.is_some() || word & (word - 1) != 0 {
                return None;
            }
            only = Some(index * WORD_BITS + bit);
        }
    }
    only
}

#[inline(always)]
pub fn lowest(set: &[Word]) -> Option<usize> {
    let mut words = set.iter().enumerate();
    words.find_map(|(index, &word)| Some(index * WORD_BITS + ones(word).next()?))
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
