//! Frames from an `embedded-io` reader or its async twin.

use super::frames::Frames;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::integrations::{CHUNK_BYTES, ReadError};
use core::fmt;

/// [`Frames`] with a reader, and room for 64 bytes that were read ahead. [`Frames::read_from`] makes one.
pub struct FrameReader<G: Grammar, R, const N: usize> {
    frames: Frames<G, N>,
    reader: R,
    chunk: [u8; CHUNK_BYTES],
    /// `chunk[start..end]` is yet to be cut.
    start: u8,
    end: u8,
    /// No more is read until `frames` has been finished.
    is_finishing: bool,
}

impl<G: Grammar, const N: usize> Frames<G, N> {
    /// Takes the bytes from `reader`. Needs the feature `embedded-io` or `embedded-io-async`.
    pub const fn read_from<R>(self, reader: R) -> FrameReader<G, R, N> {
        FrameReader {
            frames: self,
            reader,
            chunk: [0; CHUNK_BYTES],
            start: 0,
            end: 0,
            is_finishing: false,
        }
    }
}

/// A frame, or why there is none, or `None` at the reader's end.
type Next<'a, E> = Option<Result<&'a [u8], ReadError<E>>>;

impl<G: Grammar, R, const N: usize> FrameReader<G, R, N> {
    /// Reads until there is a frame or an error, or gives `None` at the reader's end. Reading can go on
    /// after any error. Needs the feature `embedded-io`.
    ///
    /// ```
    /// cfg_runtime::cfg_grammar! { grammar reading { frame -> "<" ['0'..='9']+ ">"; } }
    ///
    /// let port: &[u8] = b"<1>??<23>";
    /// let mut frames = reading::Frames::<16>::new().read_from(port);
    /// assert_eq!(frames.read(), Some(Ok(&b"<1>"[..])));
    /// assert!(frames.read().is_some_and(|noise| noise.is_err()));
    /// assert_eq!(frames.read(), Some(Ok(&b"<23>"[..])));
    /// assert_eq!(frames.read(), None);
    /// ```
    #[cfg(feature = "embedded-io")]
    pub fn read(&mut self) -> Next<'_, R::Error>
    where
        R: embedded_io::Read,
    {
        loop {
            if let Some(found) = self.cut() {
                return self.deliver(found);
            } else if core::mem::take(&mut self.is_finishing) {
                return None;
            }
            match self.reader.read(&mut self.chunk) {
                Ok(count) => self.fill(count),
                Err(error) => return Some(Err(ReadError::Io(error))),
            }
        }
    }

    /// Reads until there is a frame or an error, or gives `None` at the reader's end. Dropping the
    /// future, as a timeout does, loses no byte unless the reader's own future does. Needs the feature
    /// `embedded-io-async`.
    #[cfg(feature = "embedded-io-async")]
    pub async fn read_async(&mut self) -> Next<'_, R::Error>
    where
        R: embedded_io_async::Read,
    {
        loop {
            if let Some(found) = self.cut() {
                return self.deliver(found);
            } else if core::mem::take(&mut self.is_finishing) {
                return None;
            }
            match self.reader.read(&mut self.chunk).await {
                Ok(count) => self.fill(count),
                Err(error) => return Some(Err(ReadError::Io(error))),
            }
        }
    }

    /// As [`Frames::finish`], on all that has been read: for when the line goes idle.
    pub fn finish(&mut self) -> Option<Result<&[u8], Error>> {
        self.is_finishing = true;
        let found = self.cut();
        self.is_finishing = found.is_some();
        Some(found?.map(|len| self.frames.frame(len)))
    }

    /// As [`Frames::reject`].
    pub fn reject(&mut self) {
        self.frames.reject();
    }

    /// The reader, say to write to the same port.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// Gives the reader back. Bytes that were read and not yet cut into frames are lost.
    pub fn into_inner(self) -> R {
        self.reader
    }

    fn cut(&mut self) -> Option<Result<usize, Error>> {
        let unread = self.chunk.get(self.start.into()..self.end.into());
        let mut rest = unread.unwrap_or(&[]);
        let found = self.frames.advance(&mut rest, self.is_finishing);
        self.start = self.end - rest.len() as u8;
        found
    }

    fn fill(&mut self, count: usize) {
        (self.start, self.end) = (0, count.min(CHUNK_BYTES) as u8);
        self.is_finishing = count == 0;
    }

    fn deliver<E>(&self, found: Result<usize, Error>) -> Next<'_, E> {
        Some(
            found
                .map(|len| self.frames.frame(len))
                .map_err(ReadError::Input),
        )
    }
}

impl<G: Grammar, R, const N: usize> fmt::Debug for FrameReader<G, R, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameReader").finish_non_exhaustive()
    }
}
