//! Validation from an `embedded-io-async` reader.

use super::{CHUNK_BYTES, ReadError};
use crate::{Grammar, Recognizer};
use embedded_io_async::Read;

impl<G: Grammar> Recognizer<G> {
    /// Feeds all that `reader` has, and tells whether the input so far is then a sentence. Needs
    /// the feature `embedded-io-async`.
    ///
    /// Bytes are fed as soon as they are read, so dropping the future loses none, unless the
    /// reader's own future does.
    ///
    /// ```
    /// cfg_runtime::cfg_grammar! { grammar brackets { s -> ("[" s "]")*; } }
    ///
    /// async fn is_balanced(socket: impl embedded_io_async::Read) -> bool {
    ///     brackets::Recognizer::new().read_to_end_async(socket).await.is_ok()
    /// }
    /// ```
    ///
    /// # Errors
    ///
    /// The reader's, or those of [`feed`](Self::feed) and [`finish`](Self::finish). Reading stops
    /// within 64 bytes of a bad one.
    pub async fn read_to_end_async<R: Read>(
        &mut self,
        mut reader: R,
    ) -> Result<(), ReadError<R::Error>> {
        let mut buffer = [0; CHUNK_BYTES];
        loop {
            match reader.read(&mut buffer).await.map_err(ReadError::Io)? {
                0 => return Ok(self.finish()?),
                count => self.feed(buffer.get(..count).unwrap_or(&buffer))?,
            }
        }
    }
}
