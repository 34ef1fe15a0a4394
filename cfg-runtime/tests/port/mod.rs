//! A mock of a serial port.

use embedded_io::ErrorKind;
use std::collections::VecDeque;
use std::task::Poll;

/// Gives these pieces and failures in turn, and then ends.
pub struct Port<'a>(pub VecDeque<Result<&'a [u8], ErrorKind>>);

impl embedded_io::ErrorType for Port<'_> {
    type Error = ErrorKind;
}

impl embedded_io::Read for Port<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let piece = self.0.pop_front().unwrap_or(Ok(b""))?;
        let (now, later) = piece.split_at(piece.len().min(buffer.len()));
        buffer[..now.len()].copy_from_slice(now);
        if !later.is_empty() {
            self.0.push_front(Ok(later));
        }
        Ok(now.len())
    }
}

impl embedded_io_async::Read for Port<'_> {
    /// Makes its caller wait once.
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let mut polls = [Poll::Pending, Poll::Ready(())].into_iter();
        std::future::poll_fn(|_| polls.next().unwrap()).await;
        embedded_io::Read::read(self, buffer)
    }
}
