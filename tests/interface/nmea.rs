//! NMEA sentences: a grammar that does not nest.

use crate::support::{corpus, fault};
use cfg_runtime::ErrorKind;
use cfg_suite::nmea;

const _: () = assert!(nmea::RAM_BYTES <= 32);

#[test]
fn any_length_gets_a_verdict() {
    let body = format!("$GPTXT{},{}", ",1,,".repeat(200_000), "x".repeat(200_000));
    assert_eq!(nmea::check(format!("{body}*00\r\n")), Ok(()));
    let outcome = nmea::check(format!("{body}*0\r\n"));
    assert_eq!(fault(outcome), (ErrorKind::UnexpectedByte, body.len() + 2));
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn real_logs_have_one_malformed_line_and_the_rest_split_into_their_fields() {
    let mut parser = nmea::Parser::<{ nmea::slots_for(160) }>::new();
    let (mut accepted, mut rejected) = (0, Vec::new());
    for (file, log) in corpus("nmea", "log") {
        for (line, number) in log.split_inclusive(|&byte| byte == b'\n').zip(1..) {
            if let Err(error) = nmea::check(line) {
                rejected.push((format!("{file}:{number}"), error.kind()));
                continue;
            }
            let parts = line[1..]
                .trim_ascii_end()
                .split(|byte| b",*".contains(byte));
            let nodes = parser.parse(line).unwrap().root().children();
            assert!(nodes.map(|node| node.bytes()).eq(parts), "{file}:{number}");
            accepted += 1;
        }
    }
    let malformed = ("garmin48.log:70".to_owned(), ErrorKind::UnexpectedByte);
    assert_eq!((accepted, rejected), (1230, vec![malformed]));
}
