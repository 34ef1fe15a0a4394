//! Names in types and actions mean what they do around the macro, and our code minds no lint.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic)]

use cfg_runtime::{Error, cfg_grammar};

#[test]
fn a_users_own_names_are_not_taken_over() {
    #![allow(non_camel_case_types, dead_code)]
    #[derive(Debug, PartialEq)]
    struct Rule(usize);
    #[derive(Debug, PartialEq)]
    struct u8(usize);
    struct u32;
    struct str;
    struct Option;
    struct Result;
    struct Some;
    struct Ok;
    struct T;
    impl std::str::FromStr for u8 {
        type Err = ();
        fn from_str(text: &core::primitive::str) -> core::result::Result<Self, ()> {
            core::result::Result::Ok(Self(text.len()))
        }
    }
    fn parse(length: &u8) -> usize {
        length.0
    }
    const CAPACITY: usize = 1000;
    cfg_grammar! {
        pub grammar own {
            s: Rule -> a:n ("," b:n)* ";" c:n? =>? {
                core::result::Result::Ok(Rule(CAPACITY + parse(&a) + b.len() + c.map_or(0, |c| c.0)))
            } | "x" => { Rule(0) };
            n: u8 -> ['0'..='9']+;
        }
    }
    assert_eq!(own::parse("999,1,1;77").unwrap(), Rule(1007));
}

mod library {
    #[derive(Debug, PartialEq)]
    pub struct Name<'a>(pub &'a [u8]);

    cfg_runtime::cfg_grammar! {
        grammar name { s: Name<'input> -> "@" text:['a'..='z']+ => { Name(text) }; }
    }

    pub use name::parse;
}

#[test]
fn parse_is_an_ordinary_function() {
    cfg_grammar! { grammar number { s: u8 -> ['0'..='9']+; } }
    let pointer: fn(&str) -> Result<u8, Error> = number::parse;
    assert_eq!(pointer(&String::from("12")), Ok(12));
    assert_eq!(library::parse("@ab").unwrap().0, b"ab");
}

#[test]
fn actions_may_return_early_and_come_from_another_macro() {
    macro_rules! scaled {
        ($name:ident, $type:ty, $label:ident, $action:expr) => {
            cfg_grammar! { grammar $name { s: $type -> $label:n => $action; n: $type -> ['0'..='9']+; } }
        };
    }
    scaled!(double, core::primitive::u8, x, x * 2);
    cfg_grammar! {
        grammar ratio {
            s: u8 -> a:n "/" b:n =>? {
                if a == 0 {
                    return Ok(0);
                }
                Ok(a.checked_div(b).ok_or("division by zero")? + 1)
            };
            n: u8 -> ['0'..='9'];
        }
    }
    assert_eq!(double::parse("4"), Ok(8));
    assert_eq!((ratio::parse("0/0"), ratio::parse("6/2")), (Ok(0), Ok(4)));
    assert_eq!(
        ratio::parse("1/0").unwrap_err().message(),
        Some("division by zero")
    );
}

#[test]
fn the_actions_of_a_grammar_that_is_configured_out_go_with_it() {
    cfg_grammar! {
        #[cfg(not(test))]
        grammar either { s: Absent -> "a" => { absent() }; }
        #[cfg(test)]
        #[allow(unused_variables)]
        grammar either { s: u8 -> unused:"a" => { 1 }; }
    }
    assert_eq!(either::parse("a"), Ok(1));
}
