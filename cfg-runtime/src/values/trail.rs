//! What kinds of children the open nodes have so far.

use crate::tree::private::Halt;
use heapless::Vec;

/// Up to `N` tags, each for a note or for the rule of a waiting value. `Tag` is `u8` or `u16`.
pub struct Trail<Tag, const N: usize>(Vec<Tag, N>);

impl<Tag: Copy + TryFrom<usize>, const N: usize> Trail<Tag, N> {
    /// An empty trail.
    #[inline(always)]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// How many tags there are.
    #[inline(always)]
    pub fn height(&self) -> usize {
        if N == 0 { 0 } else { self.0.len() }
    }

    /// Adds a tag.
    #[inline(always)]
    pub fn push(&mut self, tag: usize) -> Result<(), Halt> {
        let tag = Tag::try_from(tag).map_err(|_| Halt)?;
        self.0.push(tag).map_err(|_| Halt)
    }

    /// Removes the tags above `floor`.
    #[inline(always)]
    pub fn truncate(&mut self, floor: usize) {
        self.0.truncate(floor);
    }

    /// The tags above `floor`, oldest first.
    #[inline(always)]
    pub fn above(&self, floor: usize) -> &[Tag] {
        self.0.get(floor..).unwrap_or_default()
    }

    /// The newest tag above `floor` that is `wanted`.
    #[inline(always)]
    pub fn find(&self, floor: usize, wanted: impl Fn(Tag) -> bool) -> Option<Tag> {
        let mut tags = self.above(floor);
        while let [earlier @ .., tag] = tags {
            if wanted(*tag) {
                return Some(*tag);
            }
            tags = earlier;
        }
        None
    }

    /// How many tags above `floor` are `wanted`.
    #[inline(always)]
    pub fn count(&self, floor: usize, wanted: impl Fn(Tag) -> bool) -> usize {
        let mut count: usize = 0;
        for &tag in self.above(floor) {
            count = count.wrapping_add(usize::from(wanted(tag)));
        }
        count
    }
}
