//! Counted fields, and long repetitions in the same register.

use crate::support::fault;
use cfg_runtime::ErrorKind::{Capacity, UnexpectedByte, UnexpectedEnd};
use cfg_runtime::cfg_grammar;

cfg_grammar! {
    grammar modem {
        replies     -> (ok | data)*;
        pub ok      -> "OK\r\n";
        pub data    -> ("+IPD," | "+RX,") (digit ",")? n:@decimal(digit+) ":" byte{n};
        digit       -> ['0'..='9'];
        byte        -> [0x00..=0xff];
    }
}

#[test]
fn a_decimal_count_and_then_that_many_bytes() {
    assert_eq!(modem::check("+RX,4:a\r\nb"), Ok(()));
    assert_eq!(fault(modem::check("+RX,4:abc")), (UnexpectedEnd, 9));
    assert_eq!(fault(modem::check("+RX,4:abcde")), (UnexpectedByte, 10));
    assert_eq!(modem::check("+RX,0:"), Ok(()));
    assert_eq!(modem::check("+RX,0000000000002:ab"), Ok(()));
}

#[test]
fn a_digit_may_turn_out_to_be_no_count() {
    assert_eq!(modem::check("+IPD,7,2:ab+IPD,7:abcdefg"), Ok(()));
}

#[test]
fn a_payload_that_spells_ok_is_a_payload() {
    let input = "+IPD,4:OK\r\nOK\r\n";
    let mut parser = modem::Parser::<32>::new();
    let tree = parser.parse(input).unwrap();
    let nodes = tree.root().children().map(|it| (it.rule(), it.span()));
    assert!(nodes.eq([(modem::Rule::Data, 0..11), (modem::Rule::Ok, 11..15)]));

    let mut recognizer = modem::Recognizer::new();
    let complete = (input.bytes()).filter_map(|byte| {
        recognizer.push(byte).unwrap();
        recognizer.is_complete().then(|| recognizer.offset())
    });
    assert!(complete.eq([11, 15]));
}

#[test]
fn the_expected_bytes_follow_the_count() {
    let expected = |input: &str| {
        let mut recognizer = modem::Recognizer::new();
        recognizer.feed(input.as_bytes()).unwrap();
        recognizer.expected()
    };
    assert_eq!(expected("+RX,2:a").len(), 256);
    assert!(expected("+RX,2:ab").iter().eq(*b"+O"));
    assert_eq!(expected("+RX,0:"), expected(""));
}

#[test]
fn the_largest_count_is_passed_a_chunk_at_a_time() {
    let chunk = vec![b'x'; 1 << 20];
    let mut recognizer = modem::Recognizer::new();
    recognizer.feed(b"+RX,4294967295:").unwrap();
    (1..1 << 12).for_each(|_| recognizer.feed(&chunk).unwrap());
    recognizer.feed(&chunk[2..]).unwrap();
    assert!(!recognizer.is_complete());
    recognizer.push(b'x').unwrap();
    assert!(recognizer.is_complete());
    assert_eq!(recognizer.push(b'x').unwrap_err().kind(), UnexpectedByte);
}

#[test]
fn a_larger_count_is_no_verdict() {
    assert_eq!(fault(modem::check("+RX,4294967296:x")), (Capacity, 15));
    assert_eq!(
        fault(modem::check("+RX,18446744073709551617:x")),
        (Capacity, 25)
    );
    assert_eq!(fault(modem::check("+RX,4294967296;")), (UnexpectedByte, 14));

    cfg_grammar! {
        grammar scaled { s -> n:@le([0x00..=0xff]{5}) [0x00..=0xff]{n * 2 + 1}; }
    }
    assert_eq!(scaled::check(b"\x01\0\0\0\0abc"), Ok(()));
    assert_eq!(
        fault(scaled::check(b"\xff\xff\xff\x7f\0")),
        (UnexpectedEnd, 5)
    );
    assert_eq!(fault(scaled::check(b"\0\0\0\x80\0")), (Capacity, 5));
    assert_eq!(fault(scaled::check(b"\0\0\0\0\x01a")), (Capacity, 5));
}

#[test]
fn a_negative_count_is_rejected_where_its_field_would_start() {
    cfg_grammar! { grammar segment { s -> n:@be([0x00..=0xff]{2}) ":" ['a'..='z']{n - 2} "."; } }
    assert_eq!(segment::check(b"\0\x02:."), Ok(()));
    assert_eq!(fault(segment::check(b"\0\x04:a1.")), (UnexpectedByte, 4));
    let error = segment::check(b"\0\x01:.").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (UnexpectedByte, 3));
    assert!(error.expected().is_empty());
    assert_eq!(fault(segment::check(b"\0\x01:")), (UnexpectedEnd, 3));
}

#[test]
fn ubx_among_nmea() {
    cfg_grammar! {
        grammar receiver {
            stream -> (nmea | ubx)*;
            nmea   -> "$" [' '..='~']+ "\r\n";
            ubx    -> 0xb5 0x62 byte byte n:@le(byte{2}) byte{n} byte{2};
            byte   -> [0x00..=0xff];
        }
    }
    const { assert!(receiver::RAM_BYTES <= 32) };
    let payload = b"$GP\r\n\xb5\x62".repeat(37);
    let ubx = [b"\xb5\x62\x01\x07\x03\x01", &payload[..], b"ck"].concat();
    let input = [b"$GPTXT,1*00\r\n", &ubx[..], b"$GPTXT,2*00\r\n"].concat();
    for len in [1, 2, 7, 64, 1000] {
        let mut recognizer = receiver::Recognizer::new();
        input
            .chunks(len)
            .for_each(|chunk| recognizer.feed(chunk).unwrap());
        assert_eq!(recognizer.finish(), Ok(()));
    }
    assert_eq!(
        fault(receiver::check(&ubx[..ubx.len() - 1])).0,
        UnexpectedEnd
    );
}

#[test]
fn mqtts_variable_length() {
    cfg_grammar! {
        grammar mqtt {
            packet -> byte n:@varint([0x80..=0xff]{0,3} [0x00..=0x7f]) byte{n};
            byte   -> [0x00..=0xff];
        }
    }
    let lengths: [(&[u8], usize); 5] = [
        (b"\0", 0),
        (b"\x7f", 127),
        (b"\x80\x01", 128),
        (b"\xff\x7f", 16_383),
        (b"\x80\x80\x80\x01", 2_097_152),
    ];
    for (spelt, len) in lengths {
        let packet = [b"\x30", spelt, &vec![0x80; len + 1]].concat();
        assert_eq!(mqtt::check(&packet[..packet.len() - 1]), Ok(()));
        assert_eq!(
            fault(mqtt::check(&packet)),
            (UnexpectedByte, packet.len() - 1)
        );
    }
    assert_eq!(
        fault(mqtt::check(b"\x30\x80\x80\x80\x80")),
        (UnexpectedByte, 4)
    );
}

#[test]
fn an_http_chunked_body() {
    cfg_grammar! {
        grammar chunked {
            body  -> chunk* "0"+ extra "\r\n" "\r\n";
            chunk -> n:@hex("0"* (hex - "0") hex*) extra "\r\n" [0x00..=0xff]{n} "\r\n";
            extra -> (";" ['a'..='z' | '=']+)*;
            hex   -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
        }
    }
    let body = "5\r\n0\r\n\r\n\r\n00A;x=y\r\n0123456789\r\n0\r\n\r\n";
    assert_eq!(chunked::check(body), Ok(()));
    assert_eq!(fault(chunked::check("3\r\nabcd\r\n")), (UnexpectedByte, 6));
}

#[test]
fn a_field_inside_a_number_and_two_numbers_at_once() {
    cfg_grammar! {
        grammar blocks {
            s     -> "#" d:@decimal(digit) n:@decimal(digit{d}) byte{n}
                   | "=" k:@decimal(digit) v:@decimal(digit) byte{k} "=" byte{v} "=" byte{k};
            digit -> ['0'..='9'];
            byte  -> [0x00..=0xff];
        }
    }
    for sentence in ["#0", "#13abc", "#211hello world", "=13k=val=k", "=00=="] {
        assert_eq!(blocks::check(sentence), Ok(()), "{sentence}");
    }
    assert_eq!(fault(blocks::check("#21x")), (UnexpectedByte, 3));
    assert_eq!(fault(blocks::check("=13k=va=k")), (UnexpectedByte, 8));
}

#[test]
fn a_number_whose_start_shows_only_at_its_end() {
    cfg_grammar! { grammar last_two { s -> ['0'..='9']* n:@decimal(['0'..='9']{2}) ":" ['x']{n}; } }
    assert_eq!(last_two::check("9876502:xx"), Ok(()));
    assert_eq!(fault(last_two::check("2001:xx")), (UnexpectedByte, 6));
}

#[test]
fn counts_inside_and_across_rules_that_nest() {
    cfg_grammar! {
        grammar bencode {
            value  -> string | "l" value* "e" | "d" (string value)* "e";
            string -> n:@decimal(['0'..='9']+) ":" [0x00..=0xff]{n};
        }
        grammar headed { s -> n:@decimal(['0'..='9']) head ['a'..='z']{n}; head -> "(" head* ")"; }
    }
    assert_eq!(bencode::check("d1:el2:eel0:ee3:d1:1:le"), Ok(()));
    assert_eq!(fault(bencode::check("l2:ee")), (UnexpectedEnd, 5));
    assert_eq!(headed::check("2(()(()))ab"), Ok(()));
    assert_eq!(fault(headed::check("2(()a")), (UnexpectedByte, 4));
}

#[test]
fn a_number_that_counts_nothing_costs_nothing() {
    cfg_grammar! {
        grammar with { s -> "v" @decimal(['0'..='9']+); }
        grammar without { s -> "v" ['0'..='9']+; }
    }
    assert_eq!(with::TABLE_BYTES, without::TABLE_BYTES);
    assert_eq!(with::RAM_BYTES, without::RAM_BYTES);
}

#[test]
fn long_repetitions_take_little_flash_and_little_ram() {
    cfg_grammar! {
        grammar line { s -> [^ '\n']{0,255} "\n"; }
        grammar page { s -> [0x00..=0xff]{0,65535}; }
        grammar tail { s -> [^ '\n']* "," [^ '\n']{0,80}; }
    }
    const { assert!(line::TABLE_BYTES <= 768 && page::RAM_BYTES <= 32 && tail::RAM_BYTES <= 32) };
    assert_eq!(line::check("aé€".repeat(85) + "\n"), Ok(()));
    assert_eq!(
        fault(line::check("aé€".repeat(85) + "a")),
        (UnexpectedByte, 510)
    );
    assert_eq!(page::check(vec![0; 65_535]), Ok(()));
    assert_eq!(
        fault(page::check(vec![0; 65_536])),
        (UnexpectedByte, 65_535)
    );
    let commas = |last: usize| format!(",{},{}", "é".repeat(100), "é".repeat(last));
    assert_eq!(tail::check(commas(80)), Ok(()));
    assert_eq!(fault(tail::check(commas(81))).0, UnexpectedEnd);
}
