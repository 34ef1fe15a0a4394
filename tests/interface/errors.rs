//! Each kind of error: its offset, its expected set and its text.

use crate::support::{command, fault, nested};
use cfg_runtime::{Error, ErrorKind, cfg_grammar};

#[test]
fn an_unexpected_byte_ends_the_longest_prefix_of_a_sentence() {
    let error = command::check("set gains=[1,,2]\n").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedByte);
    assert_eq!(error.offset(), 13);
    let expected = error.expected();
    assert!(expected.contains(b'[') && !expected.contains(b']'));
    assert!(expected.iter().eq(*b"-0123456789["));
    assert_eq!(expected.len(), 12);
    assert_eq!(
        error.to_string(),
        "unexpected ',' at byte 13, expected '-', '0'..'9' or '['"
    );
}

#[test]
fn an_unexpected_end_is_at_the_inputs_length() {
    assert_eq!(fault(command::check("")), (ErrorKind::UnexpectedEnd, 0));
    let outcome = command::check("set a=12345");
    assert_eq!(fault(outcome), (ErrorKind::UnexpectedEnd, 11));
    assert_eq!(
        outcome.unwrap_err().to_string(),
        r"unexpected end of input at byte 11, expected '\n' or '\r'"
    );
}

#[test]
fn after_a_whole_sentence_only_the_end_is_expected() {
    let error = command::check("set a=1\nx").unwrap_err();
    assert!(error.expected().is_empty());
    assert_eq!(
        error.to_string(),
        "unexpected 'x' at byte 8, expected end of input"
    );
}

#[test]
fn unprintable_bytes_are_escaped() {
    cfg_grammar! { grammar frame { s -> [0x00 | b'\'' | b'\\' | 0xf0..=0xff]; } }
    assert_eq!(
        frame::check("\x1b").unwrap_err().to_string(),
        r"unexpected '\x1b' at byte 0, expected '\x00', '\'', '\\' or '\xf0'..'\xff'"
    );
}

#[test]
fn capacity_is_the_same_whether_or_not_the_input_is_a_sentence() {
    let sentence = format!("set a={}\n", nested("[", "1", "]", 100));
    let error = command::check(&sentence).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Capacity);
    assert!((command::CAPACITY..106).contains(&error.offset()));
    assert_eq!(command::check(sentence.replace('1', "?")), Err(error));
    let text = format!("out of capacity at byte {}", error.offset());
    assert_eq!(error.to_string(), text);
}

#[test]
fn an_error_is_an_ordinary_value() {
    fn boxed(
        error: impl core::error::Error + Copy + Eq + Send + Sync + 'static,
    ) -> Box<dyn core::error::Error + Send + Sync> {
        Box::new(error)
    }
    let error = command::check("x").unwrap_err();
    assert_eq!(boxed(error).downcast_ref::<Error>(), Some(&error));
    assert_ne!(command::check("y"), Err(error));
}
