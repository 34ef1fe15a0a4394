//! Events from an `embedded-io` reader or its async twin.

use super::{CHUNK_BYTES, ReadError};
use crate::tree::events::{Due, Stream};
use crate::{Error, Event, Events, Grammar};
use core::fmt;

/// [`Events`] with a reader, and room for 64 bytes that were read ahead. [`Events::read_from`] makes one.
pub struct EventReader<G: Grammar, R, const TEXT: usize, const SLOTS: usize, const HELD: usize> {
    events: Events<G, TEXT, SLOTS, HELD>,
    reader: R,
    chunk: [u8; CHUNK_BYTES],
    /// `chunk[start..end]` is yet to be taken.
    start: u8,
    end: u8,
    at_end: bool,
}

impl<G: Grammar, const TEXT: usize, const SLOTS: usize, const HELD: usize>
    Events<G, TEXT, SLOTS, HELD>
{
    /// Takes the bytes from `reader`. Needs the feature `embedded-io` or `embedded-io-async`.
    pub const fn read_from<R>(self, reader: R) -> EventReader<G, R, TEXT, SLOTS, HELD> {
        EventReader {
            events: self,
            reader,
            chunk: [0; CHUNK_BYTES],
            start: 0,
            end: 0,
            at_end: false,
        }
    }
}

/// An event, or `None` after the last.
type Next<'a, G, E> = Result<Option<Event<'a, <G as Grammar>::Rule>>, ReadError<E>>;

impl<G: Grammar, R, const TEXT: usize, const SLOTS: usize, const HELD: usize>
    EventReader<G, R, TEXT, SLOTS, HELD>
{
    /// Reads until there is an event, or gives `None` after the last one at the reader's end. Needs the
    /// feature `embedded-io`.
    ///
    /// ```
    /// use cfg_runtime::Event;
    ///
    /// cfg_runtime::cfg_grammar! { grammar row { row -> cell ("," cell)*; pub cell -> ['0'..='9']+; } }
    ///
    /// let file: &[u8] = b"1,23";
    /// let mut events = row::Events::<8>::new().read_from(file);
    /// assert_eq!(events.read(), Ok(Some(Event::Enter(row::Rule::Row))));
    /// assert_eq!(events.read(), Ok(Some(Event::Leaf(row::Rule::Cell, &b"1"[..]))));
    /// ```
    ///
    /// # Errors
    ///
    /// The reader's, after which reading can go on, or those of [`Events::next`] and [`Events::finish`].
    #[cfg(feature = "embedded-io")]
    pub fn read(&mut self) -> Next<'_, G, R::Error>
    where
        R: embedded_io::Read,
    {
        loop {
            match self.advance()? {
                Some((due, start)) => return Ok(Some(self.event(due, start))),
                None if self.at_end => return Ok(None),
                None => {}
            }
            let count = self.reader.read(&mut self.chunk).map_err(ReadError::Io)?;
            self.fill(count);
        }
    }

    /// Reads until there is an event, or gives `None` after the last one at the reader's end. Dropping
    /// the future loses no byte unless the reader's own future does. Needs the feature `embedded-io-async`.
    ///
    /// # Errors
    ///
    /// The reader's, after which reading can go on, or those of [`Events::next`] and [`Events::finish`].
    #[cfg(feature = "embedded-io-async")]
    pub async fn read_async(&mut self) -> Next<'_, G, R::Error>
    where
        R: embedded_io_async::Read,
    {
        loop {
            match self.advance()? {
                Some((due, start)) => return Ok(Some(self.event(due, start))),
                None if self.at_end => return Ok(None),
                None => {}
            }
            let count = self
                .reader
                .read(&mut self.chunk)
                .await
                .map_err(ReadError::Io)?;
            self.fill(count);
        }
    }

    /// The bytes that were read and not taken. After the root's `Exit` they follow the sentence.
    pub fn rest(&self) -> &[u8] {
        self.chunk
            .get(self.start.into()..self.end.into())
            .unwrap_or_default()
    }

    /// The reader, say to write to the same port.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// Gives the reader back. The [`rest`](Self::rest) is lost.
    pub fn into_inner(self) -> R {
        self.reader
    }

    /// The next event of what has been read, and where the chunk started for it.
    fn advance(&mut self) -> Result<Option<(Due, u8)>, Error> {
        let start = self.start;
        let mut rest = self
            .chunk
            .get(start.into()..self.end.into())
            .unwrap_or_default();
        let due = Stream::advance(&mut self.events, &mut rest, self.at_end);
        let outcome = match due {
            Some(due) => Ok(Some((due, start))),
            None => Stream::outcome(&mut self.events, &mut rest).map(|()| None),
        };
        self.start = self.end - rest.len() as u8;
        outcome
    }

    fn event(&mut self, due: Due, start: u8) -> Event<'_, G::Rule> {
        due.event(
            &mut self.events,
            self.chunk.get(start.into()..).unwrap_or_default(),
        )
    }

    fn fill(&mut self, count: usize) {
        (self.start, self.end, self.at_end) = (0, count.min(CHUNK_BYTES) as u8, count == 0);
    }
}

impl<G: Grammar, R, const TEXT: usize, const SLOTS: usize, const HELD: usize> fmt::Debug
    for EventReader<G, R, TEXT, SLOTS, HELD>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EventReader").finish_non_exhaustive()
    }
}
