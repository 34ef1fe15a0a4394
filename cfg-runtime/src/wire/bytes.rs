//! Slices and copies that link no panic.

use core::cell::Cell;

/// What follows the first `count` of `bytes`.
#[inline(always)]
pub fn after(bytes: &[u8], count: usize) -> &[u8] {
    bytes.get(count..).unwrap_or(&[])
}

/// Copies as many bytes as fit, and tells how many. On the short, unaligned pieces of a frame this
/// takes far fewer instructions than `memcpy`.
#[inline(always)]
pub fn copy(to: &mut [u8], from: &[u8]) -> usize {
    let len = to.len().min(from.len());
    let (Some(to), Some(from)) = (to.get_mut(..len), from.get(..len)) else {
        return 0;
    };
    if let (Some(last_to), Some(last_from)) = (to.last_chunk_mut(), from.last_chunk()) {
        copy_block(last_to, last_from);
        for (to, from) in to.as_chunks_mut().0.iter_mut().zip(from.as_chunks().0) {
            copy_block(to, from);
        }
    } else {
        to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
    }
    len
}

/// A word at a time, or the optimiser would call `memcpy` after all.
#[inline(always)]
fn copy_block(to: &mut [u8; 8], from: &[u8; 8]) {
    if let ([a, b], [c, d]) = (to.as_chunks_mut::<4>().0, from.as_chunks().0) {
        (*a, *b) = (*c, *d);
    }
}

/// Moves the bytes from `start` on to the front. `copy_within` would link a large `memmove`.
pub fn move_to_front(bytes: &mut [u8], start: usize) {
    let cells = Cell::from_mut(bytes).as_slice_of_cells();
    for (to, from) in cells.iter().zip(cells.get(start..).unwrap_or(&[])) {
        to.set(from.get());
    }
}
