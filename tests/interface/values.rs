//! Types, labels and actions, through the macro.

mod conversions;
mod labels;
mod limits;
mod notation;
mod scopes;

use cfg_runtime::{Error, ErrorKind, cfg_grammar};

#[derive(Debug, PartialEq)]
enum Reply<'a> {
    Ok,
    Signal { rssi: u8, ber: Option<u8> },
    Name(&'a str),
    Bands(u32),
}

cfg_grammar! {
    grammar modem {
        reply: Reply<'input> -> "OK"                    => { Reply::Ok }
            | "+CSQ: " rssi:small ("," ber:small)?      => { Reply::Signal { rssi, ber } }
            | "+NAME: \"" name:name "\""                => { Reply::Name(name) }
            | "+BAND: " bands:band ("," bands:band)*    => { Reply::Bands(bands.sum()) };
        band: u32 -> n:small =>? { 1u32.checked_shl(n.into()).ok_or("no such band") };
        small: u8 -> ['0'..='9']{1,3};
        name: &'input str -> [^ '"']*;
    }
}

#[test]
fn each_alternative_gives_its_value() {
    let signal = |rssi, ber| Ok(Reply::Signal { rssi, ber });
    assert_eq!(modem::parse("OK"), Ok(Reply::Ok));
    assert_eq!(modem::parse("+CSQ: 17"), signal(17, None));
    assert_eq!(modem::parse(b"+CSQ: 17,99"), signal(17, Some(99)));
    assert_eq!(modem::parse("+NAME: \"Télé\""), Ok(Reply::Name("Télé")));
    assert_eq!(modem::parse("+BAND: 0,3,4"), Ok(Reply::Bands(25)));
}

#[test]
fn a_match_without_a_value_is_invalid_at_its_start() {
    let error = modem::parse("+BAND: 1,40").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    assert_eq!(error.to_string(), "no such band at byte 9");
    assert_eq!(error.message(), Some("no such band"));

    let error = modem::parse("+CSQ: 1,256").unwrap_err();
    assert_eq!(format!("{error:?}"), "Invalid: invalid small at byte 8");
    assert_eq!((error.message(), error.found()), (None, None));
    assert!(error.expected().is_empty());
}

#[test]
fn a_syntax_error_anywhere_comes_first() {
    let too_many = format!("+BAND: {}x", "1,".repeat(200));
    for input in ["+BAND: 40,1,x", "+CSQ: 999,", "", "OKAY", &too_many] {
        let error = modem::check(input).unwrap_err();
        assert_eq!(modem::parse(input), Err(error));
    }
}

#[test]
fn a_message_makes_no_error_larger() {
    assert_eq!(size_of::<Error>(), 32 + 2 * size_of::<usize>());
    assert_eq!(size_of::<Result<(), Error>>(), size_of::<Error>());
}

#[test]
fn actions_run_bottom_up_and_only_for_the_chosen_tree() {
    thread_local!(static LOG: std::cell::RefCell<String> = const { std::cell::RefCell::new(String::new()) });
    fn logged(text: String) -> String {
        LOG.with_borrow_mut(|log| *log += &format!("{text} "));
        text
    }
    cfg_grammar! {
        #[allow(deprecated)]
        grammar minus {
            e: String -> a:e "-" b:e => { logged(format!("({a}-{b})")) }
                | n:letter => { logged(n.into()) };
            letter: char -> ['a'..='z'];
        }
    }
    assert_eq!(minus::parse("a-b-c").unwrap(), "((a-b)-c)");
    assert_eq!(LOG.take(), "a b (a-b) c ((a-b)-c) ");
}

#[test]
fn of_alternatives_that_match_alike_the_first_wins() {
    cfg_grammar! {
        #[allow(deprecated)]
        grammar word {
            s: u8 -> "1" => { 10 } | ['1'..='2'] | ['1'..='3'] => { 30 } | ['1'..='4'] | ['1'..='5'] => { 50 };
        }
    }
    let values = ["1", "2", "3", "4", "5"].map(|it| word::parse(it).unwrap());
    assert_eq!(values, [10, 2, 30, 4, 50]);
}

#[test]
fn a_pub_rule_takes_part_in_the_choice_of_tree() {
    cfg_grammar! {
        #[allow(deprecated)]
        grammar hidden { s: usize -> head xs:x* => { xs.len() }; head -> "x"*; x: () -> "x"; }
        #[allow(deprecated)]
        grammar shown { s: usize -> head xs:x* => { xs.len() }; pub head -> "x"*; x: () -> "x"; }
    }
    assert_eq!((hidden::parse("xxx"), shown::parse("xxx")), (Ok(3), Ok(0)));
}

#[test]
fn types_change_no_tree() {
    let mut parser = modem::Parser::<64>::new();
    let tree = parser.parse("+CSQ: 17,99").unwrap();
    assert_eq!(tree.to_string(), "reply 0..11 \"+CSQ: 17,99\"\n");
    assert!(modem::check("+CSQ: 999").is_ok());
}
