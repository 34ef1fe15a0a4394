//! Packs sparse rows into one array, each in the gaps of the others.

use std::collections::HashMap;

/// An offset for each row, given as its sorted columns, such that no two rows share a cell or an
/// offset, and the rows marked `low` come before all others. `None` if one would pass `limit`.
pub fn pack(rows: &[Vec<usize>], low: &[bool], limit: usize) -> Option<Vec<usize>> {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&row| (!low[row], usize::MAX - rows[row].len()));
    let mut offsets = vec![0; rows.len()];
    let mut cells = Occupancy::new(limit);
    let mut taken = Occupancy::new(limit);
    // Where the last row of the same shape went: nothing before that can fit.
    let mut resume_at: HashMap<&[usize], usize> = HashMap::new();
    let mut floor = 0;
    for row in order {
        let hint = resume_at.entry(&rows[row]).or_default();
        let mut start = if low[row] { *hint } else { floor.max(*hint) };
        let offset = loop {
            if start > limit {
                return None;
            }
            // Tries 64 offsets at once.
            let mut blocked = taken.window(start);
            let mut columns = rows[row].iter();
            while let (true, Some(column)) = (blocked != u64::MAX, columns.next()) {
                blocked |= cells.window(start + column);
            }
            if blocked != u64::MAX {
                break start + blocked.trailing_ones() as usize;
            }
            start += 64;
        };
        taken.set(offset);
        rows[row]
            .iter()
            .for_each(|column| cells.set(offset + column));
        (offsets[row], *hint) = (offset, offset);
        if low[row] {
            floor = floor.max(offset + 1);
        }
    }
    Some(offsets)
}

struct Occupancy(Vec<u64>);

impl Occupancy {
    /// With room for a row of every class at the last offset tried.
    fn new(limit: usize) -> Self {
        Self(vec![0; (limit + 512) / 64])
    }

    fn set(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    /// The 64 bits from `start`.
    fn window(&self, start: usize) -> u64 {
        let pair = u128::from(self.0[start / 64]) | u128::from(self.0[start / 64 + 1]) << 64;
        (pair >> (start % 64)) as u64
    }
}
