//! `prefix` and `Frames`.

use cfg_runtime::ErrorKind::{self, Capacity, Invalid, UnexpectedByte, UnexpectedEnd};
use cfg_runtime::{Frames, Grammar, cfg_grammar};
use cfg_suite::nmea;

cfg_grammar! {
    grammar number { number -> ['0'..='9']+ ("." ['0'..='9']+)?; }

    #[capacity(2)]
    grammar brackets { list -> ("[" list "]")*; }

    #[resync("\n")]
    grammar lines { reply -> ("OK" | "ERROR") "\r\n"; }

    grammar bare_lines { reply -> ("OK" | "ERROR") "\r\n"; }

    #[skip(blank)]
    grammar spaced {
        line  -> "go" "on"? "\n";
        blank -> " ";
    }

    grammar modem {
        reply -> "OK\r\n" | "+IPD," n:@decimal(['0'..='9']{1,7}) ":" byte{n};
        byte  -> [0x00..=0xff];
    }

    grammar receiver {
        frame -> "$" [' '..='#' | '%'..='~']* "\r\n"
               | 0xb5 0x62 byte{2} n:@le(byte{2}) byte{n} byte{2};
        byte  -> [0x00..=0xff];
    }
}

type Found = Result<Vec<u8>, ErrorKind>;

fn frame(bytes: impl AsRef<[u8]>) -> Found {
    Ok(bytes.as_ref().to_vec())
}

fn owned(result: Result<&[u8], cfg_runtime::Error>) -> Found {
    result.map(<[u8]>::to_vec).map_err(|error| error.kind())
}

/// All that comes of `stream`, which must be the same in chunks of any size.
fn cut<G: Grammar, const N: usize>(stream: impl AsRef<[u8]>) -> Vec<Found> {
    cut_unless::<G, N>(stream.as_ref(), |_| false)
}

fn cut_unless<G: Grammar, const N: usize>(stream: &[u8], is_bad: fn(&[u8]) -> bool) -> Vec<Found> {
    // One value serves every round, since `finish` leaves it as new.
    let mut frames = Frames::<G, N>::new();
    let [first, others @ ..] = [usize::MAX, 1, 2, 7, 64].map(|size| {
        let mut all = Vec::new();
        for mut chunk in stream.chunks(size).map(Some).chain([None]) {
            while let Some(found) = match &mut chunk {
                Some(rest) => frames.next(rest),
                None => frames.finish(),
            } {
                all.push(owned(found));
                if found.is_ok_and(is_bad) {
                    frames.reject();
                }
            }
        }
        all
    });
    others.iter().for_each(|other| assert_eq!(other, &first));
    first
}

#[test]
fn a_prefix_is_the_longest_sentence() {
    assert_eq!(number::prefix("12.5V"), Ok(4));
    assert_eq!(number::prefix("12.V"), Ok(2));
    assert_eq!(number::prefix("12."), Ok(2));
    assert_eq!(brackets::prefix("]"), Ok(0));
    for input in ["", "OK\r", "OK?"] {
        assert_eq!(lines::prefix(input).err(), lines::check(input).err());
    }
    assert_eq!(lines::prefix("OK\r").unwrap_err().kind(), UnexpectedEnd);
}

#[test]
fn past_the_capacity_a_shorter_sentence_is_no_answer() {
    let deep = "[][[[[[]]]]]";
    assert_eq!(brackets::prefix(deep).unwrap_err().kind(), Capacity);
    assert_eq!(cut::<brackets::Grammar, 32>(deep)[0], Err(Capacity));
}

#[test]
fn a_good_frame_that_cuts_into_a_broken_one_is_found() {
    assert_eq!(
        cut::<nmea::Grammar, 82>("$XXAAA,1*$XXBBB,3*1F\r\nzz$XXCCC,4*2A\r\n$XX"),
        [
            Err(UnexpectedByte),
            frame("$XXBBB,3*1F\r\n"),
            Err(UnexpectedByte),
            frame("$XXCCC,4*2A\r\n"),
            Err(UnexpectedEnd),
        ]
    );
}

#[test]
fn resync_keeps_the_end_of_a_bad_line_from_being_a_frame() {
    let stream = "SEND OK\r\nERROR\r\n";
    let [ok, error] = ["OK\r\n", "ERROR\r\n"].map(frame);
    assert_eq!(
        cut::<lines::Grammar, 8>(stream),
        [Err(UnexpectedByte), error.clone()]
    );
    assert_eq!(
        cut::<bare_lines::Grammar, 8>(stream),
        [Err(UnexpectedByte), ok, error]
    );
}

#[test]
fn a_frame_waits_only_while_something_can_extend_it() {
    let mut frames = lines::Frames::<8>::new();
    assert_eq!(frames.next(&mut &b"OK\r\n"[..]), Some(Ok(&b"OK\r\n"[..])));

    let mut frames = number::Frames::<8>::new();
    assert_eq!(frames.next(&mut &b"12"[..]), None);
    assert_eq!(frames.clone().finish(), Some(Ok(&b"12"[..])));
    frames.reset();
    assert_eq!(frames.finish(), None);
}

#[test]
fn nothing_is_skipped_after_a_prefix_or_a_frame() {
    assert!(spaced::check(" go on\n  ").is_ok());
    assert_eq!(spaced::prefix(" go on\n  "), Ok(7));
    let mut frames = spaced::Frames::<8>::new();
    assert_eq!(frames.next(&mut &b" go \n"[..]), Some(Ok(&b" go \n"[..])));
}

#[test]
fn a_frame_over_the_limit_is_never_cut_short() {
    assert_eq!(
        cut::<number::Grammar, 4>("1234 12345 1.234 5"),
        [
            frame("1234"),
            Err(UnexpectedByte),
            Err(Capacity),
            Err(Capacity),
            frame("5")
        ]
    );
}

#[test]
fn a_payload_that_spells_a_reply_is_no_frame_whether_or_not_it_fits() {
    let data = "+IPD,12:OK\r\nOK\r\nOK\r\n";
    let stream = format!("{data}+IPD,0:OK\r\n");
    let [empty, ok] = ["+IPD,0:", "OK\r\n"].map(frame);
    assert_eq!(
        cut::<modem::Grammar, 20>(&stream),
        [frame(data), empty.clone(), ok.clone()]
    );
    assert_eq!(
        cut::<modem::Grammar, 19>(&stream),
        [Err(Capacity), empty, ok.clone()]
    );
    let huge = format!("+IPD,1000000:{}OK\r\n", "OK\r\n".repeat(250_000));
    assert_eq!(cut::<modem::Grammar, 8>(huge), [Err(Capacity), ok]);
}

fn ubx(payload: &[u8]) -> Vec<u8> {
    let body = [&[0x01, 0x07, payload.len() as u8, 0], payload].concat();
    [&[0xb5, 0x62], &body[..], &fletcher(&body)].concat()
}

fn fletcher(bytes: &[u8]) -> [u8; 2] {
    bytes.iter().fold([0, 0], |[a, b], &byte| {
        let a = byte.wrapping_add(a);
        [a, a.wrapping_add(b)]
    })
}

#[test]
fn a_binary_frame_that_fails_its_checksum_gives_up_the_text_that_it_swallowed() {
    let (text, binary) = (b"$GPTXT,1\r\n", ubx(b"$FAKE\r\n\xb5\x62\0"));
    let cut_short = &ubx(&[0; 12])[..8];
    let stream = [text, &binary[..], cut_short, text, text, &binary].concat();
    let is_bad = |frame: &[u8]| match frame {
        [0xb5, 0x62, body @ .., a, b] => fletcher(body) != [*a, *b],
        _ => false,
    };
    assert_eq!(
        cut_unless::<receiver::Grammar, 32>(&stream, is_bad),
        [
            frame(text),
            frame(&binary),
            frame([cut_short, text, &text[..2]].concat()),
            Err(Invalid),
            frame(text),
            frame(text),
            frame(&binary),
        ]
    );
}

#[test]
fn frames_take_their_buffer_a_recognizer_and_at_most_32_bytes() {
    static FRAMES: nmea::Frames<81> = nmea::Frames::new();
    assert!(size_of_val(&FRAMES) <= 81 + nmea::RAM_BYTES + 32);
    assert!(size_of::<modem::Frames<256>>() <= 256 + modem::RAM_BYTES + 32);
    assert!(size_of::<brackets::Frames<1>>() <= 1 + brackets::RAM_BYTES + 32);
}
