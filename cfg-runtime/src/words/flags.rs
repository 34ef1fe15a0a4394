//! Sets of small numbers, in storage that each grammar sizes.

/// A bit for each number. One that there is no room for is never a member.
#[derive(Clone, Copy)]
pub struct Flags<S>(pub S);

impl<S: AsRef<[u8]> + AsMut<[u8]>> Flags<S> {
    #[inline]
    pub fn contains(&self, number: impl Into<usize>) -> bool {
        let number = number.into();
        (self.0.as_ref().get(number / 8)).is_some_and(|bits| bits >> (number % 8) & 1 != 0)
    }

    #[inline]
    pub fn insert(&mut self, number: impl Into<usize>) {
        let number = number.into();
        if let Some(bits) = self.0.as_mut().get_mut(number / 8) {
            *bits |= 1 << (number % 8);
        }
    }

    pub fn clear(&mut self) {
        self.0.as_mut().fill(0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.as_ref().iter().all(|&bits| bits == 0)
    }
}
