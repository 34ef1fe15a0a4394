//! The `embedded-io` and `embedded-io-async` features, held to the same cases.

mod port;

use cfg_runtime::{ReadError, cfg_grammar};
use embedded_io::ErrorKind::{self, TimedOut};
use port::Port;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

cfg_grammar! {
    #[capacity(8)]
    grammar brackets { s -> ("[" s "]")*; }
}

type Outcome = Result<(), ReadError<ErrorKind>>;

fn poll_at_most<T>(times: usize, future: impl Future<Output = T>) -> Option<T> {
    let mut future = pin!(future);
    (0..times).find_map(|_| {
        match future
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
        {
            Poll::Ready(output) => Some(output),
            Poll::Pending => None,
        }
    })
}

const WAYS_TO_READ: [fn(&mut brackets::Recognizer, &mut Port) -> Outcome; 2] = [
    |recognizer, port| recognizer.read_to_end(port),
    |recognizer, port| poll_at_most(usize::MAX, recognizer.read_to_end_async(port)).unwrap(),
];

#[test]
fn any_division_into_reads_gives_the_answer_of_check() {
    let long = "[[]]".repeat(100);
    let inputs = [
        "",
        &long,
        &format!("{long}["),
        &format!("{long}]{long}"),
        &"[".repeat(100),
    ];
    for read in WAYS_TO_READ {
        for input in inputs {
            for piece in [1, 7, 64, 65, 1000] {
                let mut port = Port(input.as_bytes().chunks(piece).map(Ok).collect());
                let outcome = read(&mut brackets::Recognizer::new(), &mut port);
                assert_eq!(outcome, brackets::check(input).map_err(ReadError::Input));
            }
        }
    }
}

#[test]
fn reading_stops_at_a_bad_byte() {
    for read in WAYS_TO_READ {
        let mut port = Port([Ok(&b"[x"[..]), Ok(b"]")].into());
        let error = read(&mut brackets::Recognizer::new(), &mut port).unwrap_err();
        assert_eq!(
            error.to_string(),
            "unexpected 'x' at byte 1, expected '[' or ']'"
        );
        assert_eq!(port.0.len(), 1);
    }
}

#[test]
fn reading_can_go_on_after_the_reader_fails() {
    for read in WAYS_TO_READ {
        let mut port = Port([Ok(&b"[["[..]), Err(TimedOut), Ok(b"]]")].into());
        let mut recognizer = brackets::Recognizer::new();
        assert_eq!(
            read(&mut recognizer, &mut port),
            Err(ReadError::Io(TimedOut))
        );
        assert_eq!(read(&mut recognizer, &mut port), Ok(()));
    }
}

#[test]
fn a_dropped_future_loses_no_bytes() {
    let mut port = Port([Ok(&b"[["[..]), Ok(b"]]")].into());
    let mut recognizer = brackets::Recognizer::new();
    assert_eq!(
        poll_at_most(2, recognizer.read_to_end_async(&mut port)),
        None
    );
    assert_eq!(port.0.len(), 1);
    assert_eq!(recognizer.read_to_end(port), Ok(()));
}

#[test]
fn events_go_on_after_a_failed_read() {
    use brackets::Rule::S;
    use cfg_runtime::Event::{Enter, Exit};
    for is_async in [false, true] {
        let port = Port([Ok(&b"["[..]), Err(TimedOut), Ok(b"]")].into());
        let mut events = brackets::Events::<0>::new().read_from(port);
        let expected = [
            Ok(Some(Enter(S))),
            Ok(Some(Enter(S))),
            Err(ReadError::Io(TimedOut)),
            Ok(Some(Exit(S))),
            Ok(Some(Exit(S))),
            Ok(None),
        ];
        for expected in expected {
            let found = match is_async {
                false => events.read(),
                true => poll_at_most(usize::MAX, events.read_async()).unwrap(),
            };
            assert_eq!(found, expected);
        }
    }
}

#[test]
fn a_leaf_may_span_many_reads() {
    cfg_grammar! { grammar line { line -> word " " word; pub word -> ['a'..='z']+; } }
    let text = format!("{} b", "a".repeat(100));
    let mut events = line::Events::<100>::new().read_from(text.as_bytes());
    assert!(events.read().is_ok());
    for word in text.split(' ') {
        assert_eq!(
            events.read(),
            Ok(Some(cfg_runtime::Event::Leaf(
                line::Rule::Word,
                word.as_bytes()
            )))
        );
    }
}
