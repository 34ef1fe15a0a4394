//! The items of a grammar's module.

use crate::support::command;
use cfg_runtime::{Grammar, Parser, Recognizer, Rule, cfg_grammar};

#[test]
fn check_takes_text_or_bytes_owned_or_borrowed() {
    let line = "set gains=[1,[2,3]]\n";
    assert_eq!(command::check(line), Ok(()));
    assert_eq!(command::check(String::from(line)), Ok(()));
    assert_eq!(command::check(Vec::from(line)), Ok(()));
    assert_eq!(command::check(b"SeT  a_b=-12345\r\n"), Ok(()));
}

#[test]
fn the_constants_are_fit_for_const_assertions() {
    cfg_grammar! { grammar plain { s -> "a"; } }
    const {
        assert!(command::CAPACITY == 32 && plain::CAPACITY == 64);
        assert!(command::RAM_BYTES == size_of::<command::Recognizer>());
        assert!(plain::TABLE_BYTES < command::TABLE_BYTES);
        assert!(command::slots_for(8) < command::slots_for(80));
    }
}

#[test]
fn rule_has_exactly_the_start_rule_and_the_pub_rules() {
    cfg_grammar! {
        grammar setting {
            whole_line    -> key_value | hidden;
            hidden        -> "#";
            pub key_value -> "a=1";
        }
    }
    // With no wildcard, this compiles only if there is no other variant.
    let spell = |rule| match rule {
        setting::Rule::WholeLine => "whole_line",
        setting::Rule::KeyValue => "key_value",
    };
    for rule in [setting::Rule::WholeLine, setting::Rule::KeyValue] {
        assert_eq!(rule.name(), spell(rule));
    }
}

#[test]
fn code_can_be_generic_over_grammars() {
    fn last_rule<G: Grammar>(input: &str) -> &'static str {
        assert_eq!(G::check(input), Ok(()));
        let mut recognizer = Recognizer::<G>::new();
        recognizer.feed(input.as_bytes()).unwrap();
        assert_eq!(recognizer.finish(), Ok(()));
        let mut parser = Parser::<G, 256>::new();
        let root = parser.parse(input).unwrap().root();
        root.descendants().last().unwrap().rule().name()
    }
    fn sizes<G: Grammar>() -> [usize; 3] {
        [G::CAPACITY, G::RAM_BYTES, G::TABLE_BYTES]
    }
    assert_eq!(last_rule::<command::Grammar>("set a=1\n"), "value");
    assert_eq!(last_rule::<cfg_suite::json::Grammar>("[null]"), "null");
    let stated = [command::CAPACITY, command::RAM_BYTES, command::TABLE_BYTES];
    assert_eq!(sizes::<command::Grammar>(), stated);
}
