//! What the optional features add.

#[cfg(feature = "defmt")]
mod defmt;
#[cfg(feature = "embedded-io")]
mod embedded_io;
#[cfg(feature = "embedded-io-async")]
mod embedded_io_async;
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
mod event_reader;
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
mod read_error;

#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
pub use {event_reader::EventReader, read_error::ReadError};

/// How many bytes are asked of a reader at once.
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
pub(crate) const CHUNK_BYTES: usize = 64;
