//! Validation from an `embedded-io` reader.

use super::{CHUNK_BYTES, ReadError};
use crate::{Grammar, Recognizer};
use embedded_io::Read;

impl<G: Grammar> Recognizer<G> {
    /// Feeds all that `reader` has, and tells whether the input so far is then a sentence. Needs
    /// the feature `embedded-io`.
    ///
    /// A serial port has no end: [`feed`](Self::feed) what arrives from one instead.
    ///
    /// ```
    /// cfg_runtime::cfg_grammar! { grammar brackets { s -> ("[" s "]")*; } }
    ///
    /// let file: &[u8] = b"[[][]]";
    /// assert!(brackets::Recognizer::new().read_to_end(file).is_ok());
    /// ```
    ///
    /// # Errors
    ///
    /// The reader's, or those of [`feed`](Self::feed) and [`finish`](Self::finish). Reading stops
    /// within 64 bytes of a bad one.
    pub fn read_to_end<R: Read>(&mut self, mut reader: R) -> Result<(), ReadError<R::Error>> {
        let mut buffer = [0; CHUNK_BYTES];
        loop {
            match reader.read(&mut buffer).map_err(ReadError::Io)? {
                0 => return Ok(self.finish()?),
                count => self.feed(buffer.get(..count).unwrap_or(&buffer))?,
            }
        }
    }
}
