//! `FrameReader`, with the `embedded-io` and `embedded-io-async` features.

#![cfg(all(feature = "embedded-io", feature = "embedded-io-async"))]

mod port;

use cfg_runtime::{FrameReader, ReadError, cfg_grammar};
use embedded_io::ErrorKind::{self, TimedOut};
use port::Port;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

cfg_grammar! { grammar number { number -> "#" ['0'..='9']+; } }

type Reader<'a> = FrameReader<number::Grammar, Port<'a>, 8>;

fn reader<'a>(pieces: impl IntoIterator<Item = Result<&'a [u8], ErrorKind>>) -> Reader<'a> {
    number::Frames::new().read_from(Port(pieces.into_iter().collect()))
}

fn spell(found: Result<&[u8], ReadError<ErrorKind>>) -> String {
    match found {
        Ok(frame) => frame.escape_ascii().to_string(),
        Err(ReadError::Input(error)) => format!("{:?}", error.kind()),
        Err(error) => format!("{error:?}"),
    }
}

/// Drops its future after every other poll, as a timeout would.
fn read_impatiently(reader: &mut Reader) -> Option<String> {
    let context = &mut Context::from_waker(Waker::noop());
    loop {
        let mut future = pin!(reader.read_async());
        for _ in 0..2 {
            if let Poll::Ready(found) = future.as_mut().poll(context) {
                return found.map(spell);
            }
        }
    }
}

const WAYS_TO_READ: [fn(&mut Reader) -> Option<String>; 2] =
    [|reader| reader.read().map(spell), read_impatiently];

#[test]
fn any_division_into_reads_gives_the_same_frames() {
    let stream = "#1#23??#123456789#4".repeat(9);
    let wanted = ["#1", "#23", "UnexpectedByte", "Capacity", "#4"].repeat(9);
    for read in WAYS_TO_READ {
        for size in [1, 5, 64, 1000] {
            let mut reader = reader(stream.as_bytes().chunks(size).map(Ok));
            assert_eq!(
                Vec::from_iter(std::iter::from_fn(|| read(&mut reader))),
                wanted
            );
        }
    }
}

#[test]
fn reading_goes_on_after_a_failure_and_after_the_end() {
    for read in WAYS_TO_READ {
        let mut reader = reader([Ok(&b"#1"[..]), Err(TimedOut), Ok(b"2"), Ok(b""), Ok(b"#3")]);
        let found = [(); 5].map(|()| read(&mut reader).unwrap_or_default());
        assert_eq!(found, ["Io(TimedOut)", "#12", "", "#3", ""]);
    }
}

#[test]
fn an_idle_line_gives_up_all_that_was_read() {
    let mut reader = reader([Ok(&b"#1#2#3"[..]), Ok(b"#4")]);
    assert_eq!(reader.read(), Some(Ok(&b"#1"[..])));
    reader.reject();
    assert!(reader.finish().is_some_and(|it| it.is_err()));
    assert_eq!(reader.finish(), Some(Ok(&b"#2"[..])));
    assert_eq!(reader.finish(), Some(Ok(&b"#3"[..])));
    assert_eq!(reader.finish(), None);
    assert_eq!(reader.get_mut().0.len(), 1);
    assert_eq!(reader.read(), Some(Ok(&b"#4"[..])));
    assert!(reader.into_inner().0.is_empty());
}
