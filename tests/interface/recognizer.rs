//! Input that arrives piece by piece.

use crate::support::{command, fault};
use cfg_runtime::ErrorKind;
use cfg_suite::equal_counts_small;
use std::sync::Mutex;

#[test]
fn it_lives_in_a_static_and_is_fed_from_another_thread() {
    static INPUT: Mutex<command::Recognizer> = Mutex::new(command::Recognizer::new());
    INPUT.lock().unwrap().feed(b"set a=[").unwrap();
    let rest = std::thread::spawn(|| INPUT.lock().unwrap().feed(b"1]\n"));
    assert_eq!(rest.join().unwrap(), Ok(()));
    assert_eq!(INPUT.lock().unwrap().finish(), Ok(()));
}

#[test]
fn a_clone_goes_its_own_way() {
    let mut first = equal_counts_small::Recognizer::default();
    first.feed(b"aab").unwrap();
    let mut second = first.clone();
    first.push(b'b').unwrap();
    second.feed(b"abb").unwrap();
    assert_eq!((first.finish(), second.finish()), (Ok(()), Ok(())));
    second.push(b'a').unwrap();
    assert_eq!(fault(second.finish()), (ErrorKind::UnexpectedEnd, 7));
    assert_eq!(first.finish(), Ok(()));
}

#[test]
fn chunks_of_any_size_give_what_check_gives() {
    for line in ["set gains=[1,[2,3]]\n", "set gains=[1,,2]\n", "set gains=["] {
        for size in 1..=line.len() {
            let mut input = command::Recognizer::new();
            let fed = line.as_bytes().chunks(size).try_for_each(|chunk| {
                input.feed(&[])?;
                input.feed(chunk)
            });
            assert_eq!(fed.and(input.finish()), command::check(line));
        }
    }
}

#[test]
fn expected_is_exactly_what_push_takes() {
    let mut input = command::Recognizer::new();
    for &next in b"set  a_b=[-12345,[],[6]]\r\n" {
        let taken = (0..=u8::MAX).filter(|&byte| input.clone().push(byte).is_ok());
        assert!(input.expected().iter().eq(taken));
        input.push(next).unwrap();
    }
    assert!(input.expected().is_empty());
}

#[test]
fn an_error_repeats_until_reset() {
    let too_deep = format!("set a={}", "[".repeat(100));
    let mut input = command::Recognizer::new();
    for (line, kind) in [
        ("set a=[[1,,", ErrorKind::UnexpectedByte),
        (&too_deep, ErrorKind::Capacity),
    ] {
        let error = input.feed(line.as_bytes()).unwrap_err();
        assert_eq!(error.kind(), kind);
        assert_eq!(input.push(b'2'), Err(error));
        assert_eq!(input.feed(b"]]\n"), Err(error));
        assert_eq!(input.feed(b""), Err(error));
        assert_eq!(input.finish(), Err(error));
        assert!(input.expected().is_empty());

        input.reset();
        assert_eq!(input.finish(), command::check(""));
        assert_eq!(input.feed(b"set a=1\n").and(input.finish()), Ok(()));
        input.reset();
    }
}

#[test]
fn pushing_goes_on_after_finish_whatever_it_said() {
    let mut input = equal_counts_small::Recognizer::new();
    let mut verdicts = vec![input.finish().is_ok()];
    for &byte in b"abbbaa" {
        input.push(byte).unwrap();
        verdicts.push(input.finish().is_ok());
    }
    assert_eq!(verdicts, [true, false, true, false, false, false, true]);
}
