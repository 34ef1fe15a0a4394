//! Values together with levels, skipping, operators, counts and prefixes.

use crate::support::fault;
use cfg_runtime::ErrorKind::{Invalid, UnexpectedByte, UnexpectedEnd};
use cfg_runtime::cfg_grammar;

cfg_grammar! {
    #[skip(blank)]
    grammar expr {
        expr: i32 -> number | "(" expr ")"
            > #[right] a:expr "^" b:expr => { a.pow(b as u32) }
            > "-" a:expr                 => { -a }
            > a:expr "*" b:expr => { a * b } | a:expr "/" b:expr =>? { a.checked_div(b).ok_or("division by zero") }
            > a:expr "+" b:expr => { a + b } | a:expr "-" b:expr => { a - b };
        #[token] number: i32 -> ['0'..='9']+;
        blank -> " ";
    }
}

#[test]
fn levels_decide_how_actions_nest() {
    for (input, value) in [
        ("2+3*4", 14),
        (" ( 2 + 3 ) * 4 ", 20),
        ("7-2-1", 4),
        ("2^3^2", 512),
        ("-2^2", -4),
        ("2^--3*2", 16),
        ("1- -1", 2),
    ] {
        assert_eq!(expr::parse(input), Ok(value), "{input}");
    }
    assert_eq!(fault(expr::parse("1 +  4 / 0")), (Invalid, 5));
    assert_eq!(fault(expr::parse("  4 / 0")), (Invalid, 2));
}

#[test]
fn no_text_starts_or_ends_with_what_is_skipped() {
    cfg_grammar! {
        #[skip(blank)]
        grammar whole { s: &'input str -> "a" "b"; blank -> " "; }
        #[skip(blank)]
        grammar labels {
            s: [&'input [u8]; 3] -> "<" a:("a" "a") b:"b"? c:name ">" => { [a, b, c] };
            #[word] name -> ['c'..='z']+;
            blank -> " " | "#" n;
            n: u8 -> ['0'..='9'] =>? { Err("skipped text has no value") };
        }
    }
    assert_eq!(whole::parse("  a b "), Ok("a b"));
    assert_eq!(
        labels::parse("< a a  b#1 cd >"),
        Ok([&b"a a"[..], b"b", b"cd"])
    );
    assert_eq!(labels::parse("<aa c>"), Ok([&b"aa"[..], b"", b"c"]));
}

#[test]
fn conditions_run_no_actions() {
    cfg_grammar! {
        grammar odd {
            s: (u8, u8) -> !zero a:(n - zero) "," b:n => { (a[0] - b'0', b) };
            n: u8 -> ['0'..='9'] - "5";
            zero: u8 -> "0" =>? { Err("a condition has no value") };
        }
    }
    assert_eq!(odd::parse("1,0"), Ok((1, 0)));
    assert_eq!(fault(odd::parse("0,1")), (UnexpectedByte, 0));
}

#[test]
fn a_counted_field_is_text_and_its_count_a_number() {
    cfg_grammar! {
        grammar data {
            s: (u32, &'input [u8]) -> "+IPD," n:@decimal(digit{1,4}) ":" payload:byte{n} => { (n, payload) }
                | "#" d:@decimal(digit) n:@decimal(digit{d}) payload:byte{n * 2} "!" => { (0, payload) };
            digit -> ['0'..='9'];
            byte -> [0x00..=0xff];
        }
    }
    assert_eq!(data::parse("+IPD,4:OK\r\n"), Ok((4, &b"OK\r\n"[..])));
    assert_eq!(data::parse("+IPD,0:"), Ok((0, &b""[..])));
    assert_eq!(data::parse("#2021!34!"), Ok((0, &b"1!34"[..])));
    assert_eq!(fault(data::parse("+IPD,4:OK")), (UnexpectedEnd, 9));
    assert_eq!(
        data::parse_prefix("+IPD,1:ab"),
        Ok(((1, &b"a"[..]), &b"b"[..]))
    );
}

#[test]
fn a_prefix_gives_its_value_and_the_rest() {
    cfg_grammar! { grammar line { s: u8 -> n "\n"; n: u8 -> ['0'..='9']+; } }
    assert_eq!(line::parse_prefix("12\n3"), Ok((12, &b"3"[..])));
    assert_eq!(fault(line::parse_prefix("12")), (UnexpectedEnd, 2));
    assert_eq!(fault(line::parse_prefix("999\n?")), (Invalid, 0));
    assert_eq!(expr::parse_prefix(" 1 + 23 + ;"), Ok((24, &b" + ;"[..])));
}
