//! Finds the text of `#[resync]` in a stream, however it is cut into chunks.

/// The longest beginning of the text that the stream so far ends with.
#[derive(Clone, Copy)]
pub struct Matched(u8);

impl Matched {
    pub const NOTHING: Self = Self(0);

    #[inline(always)]
    pub fn is_all(self, text: &[u8]) -> bool {
        usize::from(self.0) == text.len()
    }

    /// Takes `bytes` up to the end of the next `text`, and tells how many that were.
    #[inline(always)]
    pub fn find(&mut self, text: &[u8], bytes: &[u8]) -> usize {
        let mut taken = 0;
        while !self.is_all(text)
            && let Some(&byte) = bytes.get(taken)
        {
            self.push(text, byte);
            taken += 1;
        }
        taken
    }

    /// Takes all of `bytes`. Only the last few can matter.
    #[inline(always)]
    pub fn pass(&mut self, text: &[u8], bytes: &[u8]) {
        for &byte in bytes.iter().rev().take(text.len()).rev() {
            self.push(text, byte);
        }
    }

    #[inline(always)]
    fn push(&mut self, text: &[u8], byte: u8) {
        let mut seen = text.get(..self.0.into()).unwrap_or(&[]);
        self.0 = loop {
            if text.get(seen.len()) == Some(&byte) && seen.iter().zip(text).all(|(a, b)| a == b) {
                break seen.len() as u8 + 1;
            }
            let [_, shorter @ ..] = seen else { break 0 };
            seen = shorter;
        };
    }
}
