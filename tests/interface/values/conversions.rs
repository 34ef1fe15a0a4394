//! The value of an alternative that has no action.

use crate::support::fault;
use cfg_runtime::ErrorKind::Invalid;
use cfg_runtime::cfg_grammar;

#[test]
fn integers_agree_with_from_str() {
    let mut texts: Vec<String> = [
        "", "+", "-", "+-1", "-+1", "1_0", " 1", "1:", "/", "٣", "-0",
    ]
    .map(String::from)
    .into();
    for bits in [0, 7, 8, 15, 16, 31, 32, 63, 64, 127, 128] {
        let below = u128::MAX.checked_shr(128 - bits).unwrap_or(0);
        for last in 0..10 {
            for start in ["", "+", "-", "000", "-0", "1"] {
                texts.push(format!("{start}{}{last}", below / 10));
            }
        }
    }
    macro_rules! compare {
        ($($integer:ty)*) => {$({
            cfg_grammar! { grammar any { s: $integer -> [0x00..=0xff]*; } }
            for text in &texts {
                assert_eq!(any::parse(text).ok(), text.parse::<$integer>().ok(), "{text}");
            }
            assert_eq!(fault(any::parse(b"1\xff")), (Invalid, 0));
        })*};
    }
    compare!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn a_few_digits_agree_with_from_str_too() {
    macro_rules! compare {
        ($($integer:ty)*) => {$({
            cfg_grammar! {
                grammar nine { s: $integer -> ['0'..='9']{1,9}; }
                grammar ten { s: $integer -> ['0'..='9']{1,5} ['0'..='9']{0,5}; }
            }
            for text in ["0", "007", "127", "128", "255", "256", "65536", "999999999"] {
                assert_eq!(nine::parse(text).ok(), text.parse::<$integer>().ok(), "{text}");
            }
            assert_eq!(ten::parse("4294967296").ok(), "4294967296".parse::<$integer>().ok());
        })*};
    }
    compare!(u8 i8 u32 i64);
    cfg_grammar! {
        grammar empty { s: u8 -> ['0'..='9']{0,2}; }
        #[skip(blank)]
        grammar spaced { s: u8 -> "1" "2"; blank -> " "; }
    }
    assert_eq!(fault(empty::parse("")), (Invalid, 0));
    assert_eq!(fault(spaced::parse("1 2")), (Invalid, 0));
}

#[test]
fn other_types_go_through_from_str() {
    cfg_grammar! {
        grammar setting {
            s: (f32, bool, std::net::Ipv4Addr) -> a:real " " b:flag " " c:address => { (a, b, c) };
            real: f32 -> [^ ' ']+;
            flag: bool -> [^ ' ']+;
            address: std::net::Ipv4Addr -> [^ ' ']+;
        }
        grammar text { s: &'input str -> [0x00..=0xff]*; }
        grammar bytes { s: &'input [u8] -> [0x00..=0xff]*; }
    }
    assert_eq!(
        setting::parse("1.5e1 true 1.2.3.4"),
        Ok((15.0, true, [1, 2, 3, 4].into()))
    );
    assert_eq!(fault(setting::parse("1 yes 1.2.3.4")), (Invalid, 2));
    assert_eq!(fault(text::parse(b"a\xff")), (Invalid, 0));
    assert_eq!(bytes::parse(b"a\xff"), Ok(&b"a\xff"[..]));
}

#[test]
fn the_only_child_is_passed_on_if_it_has_the_same_type() {
    type Id = u8;
    cfg_grammar! {
        grammar same { s: u8 -> "#" (n | "(" s ")") | digit digit; n: u8 -> digit; digit: u8 -> ['0'..='9']; }
        grammar alias { s: Id -> "#" n; n: u8 -> ['0'..='9']; }
        grammar other { s: i16 -> "-" n; n: u8 -> ['0'..='9']; }
        grammar many { s: u8 -> n+; n: u8 -> ['0'..='9']; }
        grammar text { s: &'input str -> "-" n; n: u8 -> ['0'..='9']; }
    }
    assert_eq!(
        (same::parse("#(#7)"), same::parse("#(42)")),
        (Ok(7), Ok(42))
    );
    assert_eq!(alias::parse("#7"), Ok(7));
    assert_eq!(other::parse("-7"), Ok(-7));
    assert_eq!(many::parse("123"), Ok(123));
    assert_eq!(text::parse("-7"), Ok("-7"));
}

#[test]
fn numbers_are_read_in_every_encoding() {
    cfg_grammar! {
        grammar number {
            s: u32 -> "d" @decimal(byte*) | "x" @hex(byte*) | "b" @be(byte*) | "l" @le(byte*) | "v" @varint(byte*);
            byte -> [0x00..=0xff];
        }
    }
    for (input, value) in [
        (&b"d4_294_967_295"[..], Some(u32::MAX)),
        (b"d4294967296", None),
        (b"d", Some(0)),
        (b"x0dEaD:beef", Some(0xdead_beef)),
        (b"x100000000", None),
        (b"b\0\x01\x02\x03\x04", Some(0x0102_0304)),
        (b"b\x01\0\0\0\0", None),
        (b"l\x01\x02\x03\x04\0", Some(0x0403_0201)),
        (b"l\0\0\0\0\x01", None),
        (b"v\xac\x02", Some(300)),
        (b"v\xff\xff\xff\xff\x0f", Some(u32::MAX)),
        (b"v\x80\x80\x80\x80\x10", None),
    ] {
        let found = number::parse(input).map_err(|error| (error.kind(), error.offset()));
        assert_eq!(found, value.ok_or((Invalid, 1)), "{input:?}");
    }
}

#[test]
fn a_number_is_converted_to_its_rules_type() {
    cfg_grammar! {
        grammar small { byte: u8 -> " "* ("0x" @hex(['0'..='9' | 'a'..='f']+) | @decimal(['0'..='9']+)) " "*; }
        grammar letter { s: char -> "\\u" @hex(['0'..='9' | 'a'..='f']{4}); }
        grammar real { s: f32 -> @decimal(['0'..='9']+) ".5"; }
        grammar list { s: Vec<u32> -> (n:@decimal(['0'..='9']+) ",")* => { n.collect() }; }
    }
    assert_eq!(
        (small::parse(" 0xff "), small::parse("12")),
        (Ok(255), Ok(12))
    );
    assert_eq!(
        small::parse("0x100").unwrap_err().to_string(),
        "invalid byte at byte 0"
    );
    assert_eq!(letter::parse("\\u00e9"), Ok('é'));
    assert_eq!(fault(letter::parse("\\ud800")), (Invalid, 0));
    assert_eq!(real::parse("2.5"), Ok(2.5));
    assert_eq!(list::parse("1,20,").unwrap(), [1, 20]);
    assert_eq!(fault(list::parse("1,9999999999,")), (Invalid, 2));
}
