//! JSON as a stream of events through picojson, which also unescapes strings and reads integers.

pub use picojson::Event;
use picojson::{ChunkReader, PullParser, StreamParser};

/// Hands `read` each event, taking the input `chunk` bytes at a time.
pub fn events(input: &[u8], chunk: usize, mut read: impl FnMut(&Event)) -> bool {
    let mut buffer = [0; 128];
    let mut parser = StreamParser::new(ChunkReader::new(input, chunk), &mut buffer);
    loop {
        match parser.next_event() {
            Ok(Event::EndDocument) => return true,
            Ok(event) => read(&event),
            Err(_) => return false,
        }
    }
}
